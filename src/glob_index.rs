//! Narrows thousands of globs to the few that could match a text, by the plain text at their ends.

use std::collections::BTreeSet;

use foldhash::HashMap;

const SPECIAL: [char; 10] = ['*', '?', '[', ']', '{', '}', '(', ')', '\\', '!'];

/// Globs, each identified by a number. One with no plain start or end is a candidate for every
/// text.
#[derive(Clone, Debug, Default)]
pub struct GlobIndex {
    whole: HashMap<Box<str>, Vec<usize>>,
    starts: Affixes,
    ends: Affixes,
}

#[derive(Clone, Debug, Default)]
struct Affixes {
    numbers: HashMap<Box<str>, Vec<usize>>,
    lengths: BTreeSet<usize>,
}

impl GlobIndex {
    pub fn insert(&mut self, glob: &str, number: usize) {
        let Some((first, last)) = glob.find(SPECIAL).zip(glob.rfind(SPECIAL)) else {
            return self.whole.entry(glob.into()).or_default().push(number);
        };
        // `a/**` matches `a`, `**/a` does too, and `@(a|b)` starts before its bracket.
        let start = glob[..first].trim_end_matches(['/', '@', '+']);
        let end = glob[last + 1..].trim_start_matches('/');
        let (affixes, affix) = if start.len() >= end.len() {
            (&mut self.starts, start)
        } else {
            (&mut self.ends, end)
        };
        affixes.numbers.entry(affix.into()).or_default().push(number);
        affixes.lengths.insert(affix.len());
    }

    /// The numbers of the globs that may match `text`, in no order and perhaps with repeats.
    pub fn candidates<'i>(&'i self, text: &'i str) -> impl Iterator<Item = usize> {
        let starts = self.starts.lengths.range(..=text.len());
        let starts = starts.filter_map(|&length| self.starts.numbers.get(text.get(..length)?));
        let ends = self.ends.lengths.range(..=text.len());
        let ends =
            ends.filter_map(|&length| self.ends.numbers.get(text.get(text.len() - length..)?));
        self.whole.get(text).into_iter().chain(starts).chain(ends).flatten().copied()
    }
}

impl<'g> FromIterator<&'g str> for GlobIndex {
    /// Numbers them in order.
    fn from_iter<Globs: IntoIterator<Item = &'g str>>(globs: Globs) -> Self {
        let mut index = Self::default();
        globs.into_iter().enumerate().for_each(|(number, glob)| index.insert(glob, number));
        index
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_glob_that_could_match_is_a_candidate() {
        let index: GlobIndex =
            ["a/b", "a/**", "**/b", "*", "c*", "*c", "a/@(b|c)", "a"].into_iter().collect();
        let candidates = |text| index.candidates(text).collect::<BTreeSet<_>>();
        assert_eq!(candidates("a/b"), [0, 1, 2, 3, 6].into());
        assert_eq!(candidates("a"), [1, 3, 6, 7].into());
        assert_eq!(candidates("é"), [3].into());
    }
}
