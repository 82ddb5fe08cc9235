//! A version within a range: it may be partial (`1.2`), have a wildcard (`1.x`) or be loose
//! (`01.2.3b`).

use std::fmt;

use super::identifier::{is_identifier_byte, is_padded, without_padding};
use super::version::Version;

/// Far above what npm accepts, and far enough below `u64::MAX` that bounds can be stepped up.
const HUGE: u64 = 1 << 62;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    Absent,
    Wild(char),
    Number { value: u64, padded: bool },
}

/// What comes before the first number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prefix {
    None,
    V,
    /// Any other run of `v` and `=`.
    Odd,
    /// A run with a space in it.
    Spaced,
}

#[derive(Clone, Debug)]
pub struct Partial {
    parts: [Part; 3],
    prerelease: Box<str>,
    pub(super) prefix: Prefix,
    /// Only npm's loose mode accepts these numbers or this prerelease.
    pub(super) sloppy: bool,
    /// `1.2.33.4`: the prerelease was made by taking a digit from the patch number.
    pub(super) split_patch: bool,
}

impl Partial {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut rest = text.trim_start_matches(['v', '=', ' ']);
        let prefix = match &text[..text.len() - rest.len()] {
            "" => Prefix::None,
            "v" => Prefix::V,
            run if run.contains(' ') => Prefix::Spaced,
            _ => Prefix::Odd,
        };
        let mut parts = [Part::Absent; 3];
        let mut split_patch = false;
        for (index, part) in parts.iter_mut().enumerate() {
            if index > 0 {
                if rest.is_empty() {
                    break;
                }
                rest = rest.strip_prefix('.')?;
            }
            let mut digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            split_patch = index == 2 && digits > 1 && rest[digits..].starts_with('.');
            digits -= usize::from(split_patch);
            (*part, rest) = read_part(rest, digits)?;
        }
        let (prerelease, sloppy_prerelease) = read_prerelease(rest)?;
        let padded = parts.iter().any(|part| matches!(part, Part::Number { padded: true, .. }));
        Some(Self { parts, prerelease, prefix, sloppy: padded || sloppy_prerelease, split_patch })
    }

    /// How many numbers come before the first wildcard or the end.
    pub fn depth(&self) -> usize {
        self.parts.iter().take_while(|part| matches!(part, Part::Number { .. })).count()
    }

    pub fn is_full(&self) -> bool {
        self.depth() == 3
    }

    pub(super) fn is_strict_version(&self) -> bool {
        !self.sloppy && matches!(self.prefix, Prefix::None | Prefix::V)
    }

    /// Whether it is written like `1.x.3`.
    pub(super) fn has_number_after_wildcard(&self) -> bool {
        self.parts[self.depth()..].iter().any(|part| matches!(part, Part::Number { .. }))
    }

    /// npm tests for zero by text, so `^00.1.0` floats like a stable version.
    pub(super) fn is_plain_zero(&self, index: usize) -> bool {
        self.parts[index] == Part::Number { value: 0, padded: false }
    }

    /// The version with zeros for whatever is missing.
    pub fn lower_bound(&self) -> Version {
        let [major, minor, patch] = [0, 1, 2].map(|index| match self.parts[index] {
            Part::Number { value, .. } if index < self.depth() => value,
            _ => 0,
        });
        let release = Version::new(major, minor, patch);
        if self.is_full() { release.with_prerelease(&self.prerelease) } else { release }
    }

    /// The first release that no longer begins with the first `depth` numbers.
    pub(super) fn upper_bound(&self, depth: usize) -> Version {
        match depth {
            0 | 1 => self.lower_bound().next_major(),
            2 => self.lower_bound().next_minor(),
            _ => self.lower_bound().next_patch(),
        }
    }
}

fn read_part(text: &str, digits: usize) -> Option<(Part, &str)> {
    if digits == 0 {
        let wild = text.chars().next().filter(|first| matches!(first, 'x' | 'X' | '*'))?;
        return Some((Part::Wild(wild), &text[1..]));
    }
    let (number, rest) = text.split_at(digits);
    let value = number.parse().unwrap_or(HUGE).min(HUGE);
    Some((Part::Number { value, padded: is_padded(number) }, rest))
}

/// The prerelease in its normal spelling, and whether only loose mode accepts it as written.
fn read_prerelease(text: &str) -> Option<(Box<str>, bool)> {
    if text.is_empty() {
        return Some((Box::default(), false));
    }
    let ids = match text.strip_prefix('-') {
        Some(ids) if are_identifiers(ids) => ids,
        _ if are_identifiers(text) => text,
        _ => return None,
    };
    let normal: Vec<&str> = ids.split('.').map(without_padding).collect();
    let sloppy = ids.len() == text.len() || ids.split('.').any(is_padded);
    Some((normal.join(".").into(), sloppy))
}

fn are_identifiers(ids: &str) -> bool {
    ids.split('.').all(|id| !id.is_empty() && id.bytes().all(is_identifier_byte))
}

/// The plain spelling: no prefix, no padding, wildcards as written.
impl fmt::Display for Partial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_full() {
            return self.lower_bound().fmt(f);
        }
        for (index, part) in self.parts.iter().enumerate() {
            let dot = if index > 0 { "." } else { "" };
            match part {
                Part::Absent => break,
                Part::Wild(wild) => write!(f, "{dot}{wild}")?,
                Part::Number { value, .. } => write!(f, "{dot}{value}")?,
            }
        }
        Ok(())
    }
}
