//! Rewrites the errors of the JSON parsers in plain words.

use jsonc_parser::errors::{ParseError, ParseErrorKind};

use super::error::{SyntaxError, character_at};
use crate::span::Span;

pub(super) fn strict(text: &str, error: &serde_json::Error) -> SyntaxError {
    if let Some(conflict) = SyntaxError::merge_conflict(text) {
        return conflict;
    }
    if error.is_eof() {
        return unfinished(text);
    }
    let lines_before = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = (lines_before.map(str::len).sum::<usize>() + error.column()).saturating_sub(1);
    let span = character_at(text, offset);
    let complaint = error.to_string();
    let before = text[..span.start()].trim_end();
    let rest = &text[span.start()..];
    let previous = character_at(text, before.len().saturating_sub(1));

    let (span, cause, help) = match rest.chars().next() {
        // The parser stops on the character or just before it.
        _ if complaint.starts_with("control character") => (
            character_at(text, span.start() + rest.find(|c| c < ' ').unwrap_or(0)),
            "a string contains a line break, tab or other control character",
            "close the string, or write the character as an escape such as \\n",
        ),
        _ if complaint.contains("escape") => {
            (span, "invalid escape sequence", "write \\\\ for a backslash, or / in a path")
        }
        Some('/' | '#') => (
            Span::of(rest.lines().next().unwrap_or(rest), text),
            "unexpected comment",
            "remove the comment, or move it to a top-level \"//\" key",
        ),
        Some('}' | ']') if before.ends_with(',') => {
            (previous, "unexpected trailing comma", "remove the comma")
        }
        Some('`') => (span, "unexpected Markdown code fence", "remove the lines of backticks"),
        Some('\'') => (span, "unexpected single quotes", "use double quotes"),
        Some('“' | '”' | '‘' | '’') => {
            (span, "unexpected typographic quotes", "use straight double quotes")
        }
        Some(c) if c.is_whitespace() && !c.is_ascii() || matches!(c, '\u{200b}' | '\u{feff}') => {
            (span, "unexpected invisible character", "replace it with a plain space")
        }
        Some('"' | '{' | '[') if complaint.starts_with("expected `,`") => {
            (previous, "expected a comma", "add a comma after this value")
        }
        _ if complaint.starts_with("expected `,`") => {
            (span, "expected a comma or a closing bracket", "check the quotes and brackets")
        }
        _ if complaint.starts_with("expected `:`") => {
            (span, "expected a colon", "add a colon after the key")
        }
        Some(',') => (span, "unexpected comma", "remove the comma"),
        _ if complaint.starts_with("key must be") => {
            (span, "expected a key in double quotes", "put it in double quotes")
        }
        _ if complaint.starts_with("trailing characters") => (
            span,
            "unexpected text after the closing brace",
            "remove it, or look for a brace that closes too early",
        ),
        _ if complaint.starts_with("invalid number") => {
            (span, "invalid number", "put a version in double quotes")
        }
        _ => (span, "expected a value", "put text in double quotes"),
    };
    SyntaxError::new(span, cause, help)
}

pub(super) fn relaxed(text: &str, error: &ParseError) -> SyntaxError {
    let span = character_at(text, error.range().start);
    SyntaxError::merge_conflict(text).unwrap_or_else(|| match error.kind() {
        ParseErrorKind::NestingDepthExceeded => SyntaxError::too_deep(span),
        ParseErrorKind::UnterminatedArray | ParseErrorKind::UnterminatedObject => unfinished(text),
        ParseErrorKind::ExpectedComma => SyntaxError::new(span, "expected a comma", "add a comma"),
        other => {
            let help = "check the quotes, commas and brackets around this place";
            SyntaxError::new(span, other.to_string().to_lowercase(), help)
        }
    })
}

fn unfinished(text: &str) -> SyntaxError {
    match text.trim_end().len().checked_sub(1) {
        None => SyntaxError::new(Span::default(), "the file is empty", "write at least {}"),
        Some(last) => SyntaxError::new(
            character_at(text, last),
            "unexpected end of file",
            "add the missing quote, bracket or brace",
        ),
    }
}
