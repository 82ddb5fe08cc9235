//! Decodes JSON's escapes, and the percent-encoding of Yarn's `patch:`.

use crate::span::Span;

/// A text without its escapes.
pub(super) struct Decoded {
    pub text: String,
    escapes: Vec<EscapeEnd>,
}

/// The offset just after an escape, in each of the two texts.
struct EscapeEnd {
    decoded: usize,
    original: usize,
}

impl Decoded {
    pub fn new(original: &str, decodes_percent: bool) -> Self {
        let mut text = String::with_capacity(original.len());
        let mut escapes = Vec::new();
        let mut copied = 0;
        for at in memchr::memchr2_iter(b'\\', b'%', original.as_bytes()) {
            if at >= copied
                && let Some((byte, width)) = leading_escape(&original[at..], decodes_percent)
            {
                text.push_str(&original[copied..at]);
                text.push(byte.into());
                copied = at + width;
                escapes.push(EscapeEnd { decoded: text.len(), original: copied });
            }
        }
        text.push_str(&original[copied..]);
        Self { text, escapes }
    }

    pub fn original_span(&self, span: Span) -> Span {
        Span::new(self.original_offset(span.start()), self.original_offset(span.end()))
    }

    fn original_offset(&self, offset: usize) -> usize {
        let passed = self.escapes.partition_point(|escape| escape.decoded <= offset);
        match self.escapes[..passed].last() {
            Some(escape) => escape.original + (offset - escape.decoded),
            None => offset,
        }
    }
}

/// The ASCII character of the escape at the start of `text`, and the length of that escape.
fn leading_escape(text: &str, decodes_percent: bool) -> Option<(u8, usize)> {
    match text.as_bytes() {
        [b'\\', b'/', ..] => Some((b'/', 2)),
        // An escaped quote belongs to the string, so it must not end a URL.
        [b'\\', b'"' | b'\\', ..] => Some((b'_', 2)),
        [b'\\', b'u', ..] => Some((graphic_byte(text.get(2..6)?)?, 6)),
        [b'%', ..] if decodes_percent => match graphic_byte(text.get(1..3)?)? {
            byte @ (b':' | b'/' | b'@' | b'?' | b'=' | b'&') => Some((byte, 3)),
            _ => None,
        },
        _ => None,
    }
}

fn graphic_byte(hex_digits: &str) -> Option<u8> {
    u8::from_str_radix(hex_digits, 16).ok().filter(u8::is_ascii_graphic)
}
