//! The plainest spelling that allows the same versions.

use super::alternative::Alternative;
use super::range::Range;
use super::words::trim;

/// Comparing every alternative with every other is only worth it for ranges that people write.
const MAX_COMPARED: usize = 64;

impl Range {
    /// `None` if the range has no simpler spelling, apart from spaces.
    pub(crate) fn simpler_spelling(&self) -> Option<String> {
        let written = self.alternatives();
        if written.len() > MAX_COMPARED
            || written.iter().any(|alternative| alternative.terms.is_empty())
        {
            return None;
        }
        // Nearly every range is one term that is spelled as it would be.
        if self.sole_term().is_some_and(|term| term.to_string() == self.text()) {
            return None;
        }
        let all = self.in_force();
        let needed = (0..all.len()).filter(|&index| !is_redundant(all, index));
        let plain = needed.map(|index| spell(&all[index])).collect::<Vec<_>>().join(" || ");
        let differs = trim(self.text()) != self.text()
            || without_optional_spaces(&plain) != without_optional_spaces(self.text());
        (differs && plain.parse().is_ok_and(|range: Self| range == *self)).then_some(plain)
    }

    /// `1.2.3 - 2.3`, whose end is often misread as 2.3.0.
    pub(crate) fn has_partial_hyphen(&self) -> bool {
        self.alternatives().iter().any(is_partial_hyphen)
    }
}

fn is_partial_hyphen(alternative: &Alternative) -> bool {
    alternative.is_hyphen && alternative.terms.iter().any(|term| !term.partial.is_full())
}

fn is_redundant(all: &[Alternative], index: usize) -> bool {
    let set = &all[index].set;
    all.iter().enumerate().any(|(other_index, other)| {
        set.is_subset_of(&other.set) && (other_index < index || *set != other.set)
    })
}

fn spell(alternative: &Alternative) -> String {
    let set = &alternative.set;
    match (alternative.terms.as_slice(), set.style().zip(set.lowest()), set.releases()) {
        ([term], ..) => term.to_string(),
        (_, Some((style, lowest)), _) => style.write(lowest),
        (_, _, [run]) if is_partial_hyphen(alternative) => {
            let low = set.lowest().unwrap_or(&run.low);
            let high = run.high.as_ref().map(|high| format!(" <{high}")).unwrap_or_default();
            format!(">={low}{high}")
        }
        ([from, to], ..) if alternative.is_hyphen => format!("{} - {}", from.partial, to.partial),
        (terms, ..) => terms.iter().map(|term| term.to_string()).collect::<Vec<_>>().join(" "),
    }
}

/// Drops the optional spaces: all except those after `^` and `~`.
fn without_optional_spaces(text: &str) -> String {
    text.replace("^ ", "^_").replace("~ ", "~_").split_whitespace().collect()
}
