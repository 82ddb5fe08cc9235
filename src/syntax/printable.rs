//! Text from files, made fit for a terminal.

use std::borrow::Cow;

use super::encoding::stray_byte;
use super::secrets::mask;

/// Longer than any name or specifier that a person would want to read in a sentence.
const MAX_CHARACTERS: usize = 100;

/// Secrets masked, and nothing left that a terminal would obey.
pub fn printable(text: &str) -> Cow<'_, str> {
    let masked = mask(text);
    if masked.chars().all(|c| printable_char(c).is_none()) {
        return masked;
    }
    masked.chars().map(|c| printable_char(c).unwrap_or_else(|| c.into())).collect()
}

/// What to show in place of a control character, or of one that hides or reorders text.
pub fn printable_char(c: char) -> Option<String> {
    let is_invisible = matches!(
        c,
        '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
    );
    if c.is_control() || is_invisible {
        Some(c.escape_default().collect())
    } else {
        stray_byte(c).map(|_| char::REPLACEMENT_CHARACTER.into())
    }
}

/// Masked first, because half a URL is no longer recognisable as holding a secret.
pub fn shorten(text: &str) -> Cow<'_, str> {
    let masked = mask(text);
    match masked.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &masked[..end]).into(),
        None => masked,
    }
}
