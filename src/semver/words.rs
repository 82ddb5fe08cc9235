//! Cuts one `||` alternative into words as npm does, remembering where each came from.

use super::identifier::is_identifier_byte;
use crate::span::Span;

/// White space as JavaScript defines it, which differs from Rust in two characters.
fn is_space(c: char) -> bool {
    c == '\u{feff}' || (c.is_whitespace() && c != '\u{85}')
}

/// Trims as JavaScript's `trim` does.
pub fn trim(text: &str) -> &str {
    text.trim_matches(is_space)
}

/// The length of the build metadata (`+a.b`) at the start of `text`, or 0.
pub(super) fn build_length(text: &str) -> usize {
    let Some(ids) = text.strip_prefix('+') else { return 0 };
    let mut length = 0;
    for id in ids.split_inclusive('.') {
        let valid = id.bytes().take_while(|&byte| is_identifier_byte(byte)).count();
        if valid > 0 {
            length += 1 + valid;
        }
        if valid == 0 || &id[valid..] != "." {
            break;
        }
    }
    length
}

/// An alternative with each run of white space made one space, and then no build metadata.
pub(super) struct Words {
    text: String,
    /// For each byte of `text`, its offset in the range as written.
    origins: Vec<usize>,
}

impl Words {
    /// `written` starts at `offset` in the whole range.
    pub fn new(written: &str, offset: usize) -> Self {
        let mut words = Self::with_capacity(written.len());
        let mut resume = 0;
        for (at, c) in written.char_indices() {
            if c == '+' && at >= resume {
                resume = at + build_length(&written[at..]);
            }
            let c = if is_space(c) { ' ' } else { c };
            if at >= resume && !(c == ' ' && written[..at].ends_with(is_space)) {
                words.push(c, offset + at);
            }
        }
        words
    }

    fn with_capacity(bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), origins: Vec::with_capacity(bytes) }
    }

    fn push(&mut self, c: char, origin: usize) {
        self.text.push(c);
        self.origins.extend(origin..origin + c.len_utf8());
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Closes the gap in `>= 1.2.3`, `~ 1.2` and `^ 1`.
    pub fn with_operators_joined(&self) -> Self {
        let mut joined = Self::with_capacity(self.text.len());
        for (at, c) in self.text.char_indices() {
            if c == ' ' {
                let before = &self.text[..at];
                let after = &self.text[at + 1..];
                if ends_in_comparison(before) && starts_with_version(after) {
                    continue;
                }
                if before.ends_with("~>") {
                    joined.text.pop();
                    joined.origins.pop();
                    continue;
                }
                if before.ends_with(['~', '^']) {
                    continue;
                }
            }
            joined.push(c, self.origins[at]);
        }
        joined
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Span)> {
        self.text.split(' ').map(|word| {
            let within = Span::of(word, &self.text);
            let span = match &self.origins[within.start()..within.end()] {
                [] => Span::default(),
                [first, .., last] | [first @ last] => Span::new(*first, last + 1),
            };
            (word, span)
        })
    }
}

/// An `=` counts only when it is not part of a version's `v=` prefix or of a longer operator.
fn ends_in_comparison(text: &str) -> bool {
    let Some(before) = text.strip_suffix('=') else { return text.ends_with(['<', '>']) };
    if before.ends_with(['<', '>']) {
        return true;
    }
    let before = before.strip_suffix(' ').unwrap_or(before);
    let last_word = before.rsplit(' ').next().unwrap_or_default();
    let ends_in_prerelease = last_word.ends_with('v') && last_word.matches('.').count() > 1;
    ends_in_prerelease || !before.ends_with(['v', '=', '<', '>'])
}

fn starts_with_version(text: &str) -> bool {
    text.trim_start_matches(['v', '=', ' '])
        .starts_with(|c: char| c.is_ascii_digit() || matches!(c, 'x' | 'X' | '*'))
}
