//! Text that a manager accepts silently, but not as intended.

use super::choice::Choice;
use super::repair::evident_meaning;
use crate::semver::{Range, Version};
use crate::span::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Misreading {
    /// A word, at this place in the range, is thrown away.
    DroppedWord(Span),
    /// `^1.0.0 ||`: the blank side means "anything".
    BlankAlternative,
    /// `1.0.0-2.0.0`, or `1.2.33.4`: read as this prerelease.
    AccidentalPrerelease(Version),
    /// `1.2.3.4`: no range, so a dist-tag.
    AccidentalTag,
}

impl Misreading {
    pub(super) fn of(choice: &Choice) -> Option<Self> {
        match choice {
            Choice::Range(range) => Self::of_range(range),
            Choice::Tag(tag) => resembles_range(tag).then_some(Self::AccidentalTag),
        }
    }

    pub fn of_range(range: &Range) -> Option<Self> {
        if let Some(&word) = range.dropped().first() {
            // `>=1 && <2` loses a word and still means what it says.
            return (meant(range).as_ref() != Some(range)).then_some(Self::DroppedWord(word));
        }
        let alternatives = range.alternatives();
        if alternatives.len() > 1
            && alternatives.iter().any(|alternative| alternative.terms.is_empty())
        {
            return Some(Self::BlankAlternative);
        }
        range.split_patch().or_else(|| glued_hyphen(range)).map(Self::AccidentalPrerelease)
    }
}

/// The prerelease that results when a hyphen range lacks its spaces.
fn glued_hyphen(range: &Range) -> Option<Version> {
    let version = range.set().prereleases().first()?;
    meant(range).filter(|meant| meant != range).map(|_| version.low.clone())
}

fn meant(range: &Range) -> Option<Range> {
    evident_meaning(range.text())?.parse::<Range>().ok()
}

/// Real tags such as `ts4.9`, `v2-latest`, `4.x-lts` and `0.85-stable` do not.
fn resembles_range(tag: &str) -> bool {
    let mut parts = tag.trim_start_matches(['v', 'V']).split('.');
    let is_dotted = parts.next().is_some_and(is_number)
        && parts.next().is_none_or(|minor| {
            matches!(minor, "" | "x" | "X" | "*") || minor.starts_with(|c: char| c.is_ascii_digit())
        });
    (is_dotted && !names_a_release_line(tag)) || tag.starts_with(['~', '*'])
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())
}

/// `0.85-stable`, as opposed to `1.2-beta`, which is a prerelease with a number missing.
fn names_a_release_line(tag: &str) -> bool {
    tag.split_once('-').is_some_and(|(line, word)| {
        line.matches('.').count() == 1
            && word.starts_with(|c: char| c.is_ascii_alphabetic())
            && word.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-')
            && !["alpha", "beta", "pre", "rc"].contains(&word)
    })
}
