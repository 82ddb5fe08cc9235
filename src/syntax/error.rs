//! Text that does not parse.

use crate::span::Span;

/// Real files nest under ten levels deep.
pub(super) const MAX_DEPTH: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub span: Span,
    /// What is wrong, as a clause: "expected a comma".
    pub cause: String,
    pub help: &'static str,
}

impl SyntaxError {
    pub fn new(span: Span, cause: impl Into<String>, help: &'static str) -> Self {
        Self { span, cause: cause.into(), help }
    }

    pub(super) fn too_deep(span: Span) -> Self {
        let cause = format!("it is nested deeper than rangelint's limit of {MAX_DEPTH} levels");
        Self::new(span, cause, "flatten it")
    }

    /// Git's markers explain any error in the file better than a parser can.
    pub fn merge_conflict(text: &str) -> Option<Self> {
        let mut starts = memchr::memmem::find_iter(text.as_bytes(), "<<<<<<<");
        let start = starts.find(|&at| at == 0 || text.as_bytes()[at - 1] == b'\n')?;
        let marker = text[start..].lines().next()?;
        let help = "finish the merge: keep one side and delete the marker lines";
        Some(Self::new(Span::of(marker, text), "it contains a merge conflict", help))
    }
}

/// The character at `offset`, or the empty span at the end of the text.
pub(super) fn character_at(text: &str, offset: usize) -> Span {
    let start = text.floor_char_boundary(offset);
    Span::new(start, text.ceil_char_boundary((start + 1).min(text.len())))
}
