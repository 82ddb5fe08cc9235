//! The part of a specifier that picks versions: a range or a dist-tag.

use std::borrow::Cow;

use super::choice::Choice;
use super::dialect::Grammar;
use super::misreading::Misreading;
use super::name::is_url_safe;
use crate::semver::{self, Range};
use crate::span::Span;

#[derive(Clone, Debug)]
pub struct Selector {
    pub choice: Choice,
    /// Within the specifier. Empty where the range is implied, as in `npm:a`.
    pub span: Span,
    /// Percent-encoded or tied to a patch, so that it cannot be edited in place.
    pub is_encoded: bool,
    /// A simpler spelling of the range. Like `misreading`, it is computed once for all uses.
    pub simpler: Option<Box<str>>,
    pub misreading: Option<Misreading>,
}

impl Selector {
    pub(super) fn parse(text: &str, span: Span, grammar: Grammar) -> Result<Self, String> {
        let respelled = respell(text, grammar);
        let choice = match respelled.parse::<Range>() {
            Ok(range) if !grammar.is_strict || range.is_strict() => Choice::Range(range),
            _ if is_url_safe(semver::trim(text)) => Choice::Tag(semver::trim(text).into()),
            Ok(_) => {
                return Err("Yarn reads ranges strictly, and this is not a strict range".into());
            }
            Err(error) if error.is_over_limit() => return Err(error.to_string()),
            Err(_) => return Err("it is neither a version range nor a valid dist-tag".into()),
        };
        let simpler = match &choice {
            Choice::Range(_) if grammar.has_revisions && names_a_revision(text) => None,
            Choice::Range(range) => {
                range.simpler_spelling().or((respelled != text).then(|| respelled.into()))
            }
            Choice::Tag(_) => None,
        };
        let misreading = Misreading::of(&choice);
        Ok(Self { choice, span, is_encoded: false, simpler: simpler.map(Into::into), misreading })
    }

    /// Like `parse`, for places where a tag is not allowed.
    pub(super) fn parse_range(text: &str, span: Span, grammar: Grammar) -> Option<Self> {
        Self::parse(text, span, grammar)
            .ok()
            .filter(|selector| matches!(selector.choice, Choice::Range(_)))
    }
}

/// How another manager's parser reads `text`, in npm's spelling.
fn respell(text: &str, grammar: Grammar) -> Cow<'_, str> {
    let mut text = Cow::from(text);
    if grammar.takes_lone_caret && text.trim() == "^" {
        return "*".into();
    }
    if grammar.takes_number_after_wildcard && text.contains(['x', 'X', '*']) {
        text =
            text.split(' ').map(without_number_after_wildcard).collect::<Vec<_>>().join(" ").into();
    }
    if grammar.comma_means_and && text.contains(',') {
        text = text.replace(", ", " ").replace(',', " ").trim().to_owned().into();
    }
    if grammar.bar_means_or && text.contains('|') {
        let parts: Vec<&str> = text.split('|').filter(|part| !part.trim().is_empty()).collect();
        text = parts.join("||").trim().to_owned().into();
    }
    if grammar.drops_trailing_or
        && let Some(rest) = text.trim_end().strip_suffix("||")
    {
        return rest.trim_end().to_owned().into();
    }
    text
}

fn names_a_revision(text: &str) -> bool {
    text.split("+r").skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

fn without_number_after_wildcard(word: &str) -> &str {
    match word.rsplit_once('.') {
        Some((head, last))
            if last.parse::<u64>().is_ok()
                && head.matches('.').count() == 1
                && [".x", ".X", ".*"].iter().any(|wild| head.ends_with(wild)) =>
        {
            head
        }
        _ => word,
    }
}
