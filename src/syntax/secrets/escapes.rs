//! Decodes JSON's escapes, and the percent-encoding of Yarn's `patch:`.

/// The text with its escapes undone, and for each of its offsets the offset in `text`.
pub(super) fn undo(text: &str, undo_percent: bool) -> (String, Vec<usize>) {
    let mut plain = String::new();
    let mut origins = Vec::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let (c, width) = match text.as_bytes()[at..] {
            [b'\\', b'/', ..] => ('/', 2),
            // An escaped quote belongs to the string, so it must not end a URL.
            [b'\\', b'"' | b'\\', ..] => ('_', 2),
            [b'\\', b'u', ..] => {
                graphic_byte(text.get(at + 2..at + 6)).map_or((first, 1), |byte| (byte.into(), 6))
            }
            [b'%', ..] if undo_percent => match graphic_byte(text.get(at + 1..at + 3)) {
                Some(byte @ (b':' | b'/' | b'@' | b'?' | b'=' | b'&')) => (byte.into(), 3),
                _ => (first, 1),
            },
            _ => (first, first.len_utf8()),
        };
        plain.push(c);
        origins.resize(plain.len(), at);
        at += width;
    }
    origins.push(text.len());
    (plain, origins)
}

fn graphic_byte(hex_digits: Option<&str>) -> Option<u8> {
    u8::from_str_radix(hex_digits?, 16).ok().filter(u8::is_ascii_graphic)
}
