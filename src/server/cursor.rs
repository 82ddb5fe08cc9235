//! Where the cursor is in a manifest that is still being typed, and so may not parse.

use crate::span::Span;
use crate::workspace::Field;

/// A place in one of the dependency maps.
#[derive(Debug, PartialEq)]
pub(super) struct Cursor<'t> {
    /// The dependency whose specifier is being typed. `None` while its name is.
    pub name: Option<&'t str>,
    /// What a completion replaces.
    pub span: Span,
    pub is_in_quotes: bool,
}

impl<'t> Cursor<'t> {
    pub fn at(text: &'t str, offset: usize) -> Option<Self> {
        // For each open bracket, the key whose value is being read.
        let mut keys: Vec<Option<&str>> = Vec::new();
        let mut opened = None;
        let mut last = "";
        let mut is_escaped = false;
        for (at, byte) in text.bytes().enumerate().take(offset) {
            match (opened, byte, keys.last_mut()) {
                // A string that is left open ends with its line.
                (Some(start), b'"' | b'\n', _) if !is_escaped => {
                    (opened, last) = (None, &text[start..at])
                }
                (Some(_), ..) => is_escaped = byte == b'\\' && !is_escaped,
                (None, b'"', _) => opened = Some(at + 1),
                (None, b'{' | b'[', _) => keys.push(None),
                (None, b'}' | b']', _) => drop(keys.pop()),
                (None, b':', Some(key)) => *key = Some(last),
                (None, b',', Some(key)) => *key = None,
                _ => {}
            }
        }
        let [Some(field), name] = keys[..] else { return None };
        Field::OF_PACKAGES.iter().find(|other| other.name() == field)?;
        let (before, after) = text.split_at_checked(offset)?;
        let span = match opened {
            Some(start) => {
                let end = after
                    .find(['"', ',', '}', '\r', '\n'])
                    .filter(|&at| after[at..].starts_with('"'));
                Span::new(start, offset + end.unwrap_or(0))
            }
            None if before.trim_end().ends_with(['{', ',', ':']) => Span::new(offset, offset),
            None => return None,
        };
        Some(Self { name, span, is_in_quotes: opened.is_some() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cursor_is_found_in_half_typed_text() {
        for (marked, expected) in [
            (r#"{ "dependencies": { "@s|/a" } }"#, Some((None, "@s/a"))),
            (r#"{ "dependencies": { "a\"": "1", "b": "^1|.0", "c": "#, Some((Some("b"), "^1.0"))),
            ("{ \"devDependencies\": {\n\"b\": \"work|\n} }", Some((Some("b"), "work"))),
            (r#"{ "files": ["{"], "dependencies": { "b": | } }"#, Some((Some("b"), ""))),
            (r#"{ "dependencies": { "b": "1"| } }"#, None),
            (r#"{ "scripts": { "|" } }"#, None),
            (r#"{ "dependencies": {}, "|" }"#, None),
        ] {
            let text = marked.replace('|', "");
            let cursor = Cursor::at(&text, marked.find('|').unwrap());
            assert_eq!(
                cursor.map(|cursor| (cursor.name, cursor.span.text(&text))),
                expected,
                "{marked}"
            );
        }
    }
}
