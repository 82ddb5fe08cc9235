//! Strict JSON to a tree with spans, in one pass.
//!
//! serde_json reports no positions, so the punctuation and plain strings are read here. It still
//! judges numbers and escapes, and says what is wrong with a text that does not parse.

use std::borrow::Cow;

use serde::de::IgnoredAny;

use super::error::{MAX_DEPTH, SyntaxError};
use super::json_error;
use super::node::{Member, Node, Take, Value};
use crate::span::Span;

/// Whether a top-level key is kept.
type Wanted<'w> = &'w dyn Fn(&str) -> bool;

/// All of it is checked, but only the `wanted` top-level keys are kept.
pub fn parse(text: &str, wanted: fn(&str) -> bool) -> Result<Node<'_>, SyntaxError> {
    stream(text, &wanted, &mut |_, _| false)
}

/// Like `parse`, without the entries that `take` took as they were read.
pub fn stream<'a>(
    text: &'a str,
    wanted: Wanted,
    take: Take<'a, '_>,
) -> Result<Node<'a>, SyntaxError> {
    let mut parser = Parser { text, at: 0, wanted, take };
    let node = parser.value::<true>(0, "").filter(|_| parser.peek().is_none());
    node.ok_or_else(|| match serde_json::from_str::<IgnoredAny>(text) {
        Err(error) => json_error::strict(text, &error),
        Ok(_) => SyntaxError::too_deep(Span::new(parser.at, parser.at + 1)),
    })
}

struct Parser<'a, 'r> {
    text: &'a str,
    at: usize,
    wanted: Wanted<'r>,
    take: Take<'a, 'r>,
}

impl<'a> Parser<'a, '_> {
    /// The next byte after any white space.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at)? {
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                &byte => return Some(byte),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.peek() == Some(byte);
        self.at += usize::from(is_there);
        is_there
    }

    /// Unless it `KEEPS`, the value is only checked. `section` is the top-level key that it is under.
    fn value<const KEEPS: bool>(&mut self, depth: usize, section: &str) -> Option<Node<'a>> {
        let (first, start) = (self.peek()?, self.at);
        let value = match first {
            b'"' => Value::String(self.string()?),
            b'{' if depth < MAX_DEPTH => Value::Map(self.members::<KEEPS>(depth, section)?),
            b'[' if depth < MAX_DEPTH => Value::List(self.items::<KEEPS>(depth)?),
            b'{' | b'[' if KEEPS => return None,
            _ => match self.checked_by_serde()? {
                "null" => Value::Null,
                flag @ ("true" | "false") => Value::Bool(flag == "true"),
                number => Value::Number(number.into()),
            },
        };
        Some(Node::new(Span::new(start, self.at), value))
    }

    fn members<const KEEPS: bool>(
        &mut self,
        depth: usize,
        section: &str,
    ) -> Option<Vec<Member<'a>>> {
        let mut members = Vec::with_capacity(if KEEPS && depth < 4 { 16 } else { 0 });
        self.separated(b'}', |parser| {
            let start = parser.peek().filter(|&byte| byte == b'"').map(|_| parser.at)?;
            let (key, key_span) = (parser.string()?, Span::new(start, parser.at));
            parser.eat(b':').then_some(())?;
            if !KEEPS || (depth == 0 && !(parser.wanted)(&key)) {
                return parser.value::<false>(depth + 1, "").map(drop);
            }
            let member = Member { node: parser.value::<true>(depth + 1, &key)?, key, key_span };
            if !(depth == 1 && (parser.take)(section, &member)) {
                members.push(member);
            }
            Some(())
        })?;
        Some(members)
    }

    fn items<const KEEPS: bool>(&mut self, depth: usize) -> Option<Vec<Node<'a>>> {
        let mut items = Vec::new();
        self.separated(b']', |parser| {
            let item = parser.value::<KEEPS>(depth + 1, "")?;
            items.extend(KEEPS.then_some(item));
            Some(())
        })?;
        Some(items)
    }

    /// Reads from an opening bracket to `close`, with `read` for what stands between the commas.
    fn separated(
        &mut self,
        close: u8,
        mut read: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.at += 1;
        if self.eat(close) {
            return Some(());
        }
        loop {
            read(self)?;
            if !self.eat(b',') {
                return self.eat(close).then_some(());
            }
        }
    }

    fn string(&mut self) -> Option<Cow<'a, str>> {
        let rest = self.text.get(self.at + 1..)?;
        let length = plain_length(rest.as_bytes());
        if rest.as_bytes().get(length) != Some(&b'"') {
            return self.checked_by_serde().map(unquoted);
        }
        self.at += length + 2;
        rest.get(..length).map(Cow::Borrowed)
    }

    /// The next value, as it is written.
    fn checked_by_serde(&mut self) -> Option<&'a str> {
        let rest = self.text.get(self.at..)?;
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<IgnoredAny>();
        values.next()?.ok()?;
        self.at += values.byte_offset();
        rest.get(..values.byte_offset())
    }
}

/// How many bytes come before a quote, a backslash or a control character. It tests eight at once.
fn plain_length(bytes: &[u8]) -> usize {
    const EACH: u64 = u64::MAX / 0xFF;
    let below = |word: u64, limit: u64| word.wrapping_sub(EACH * limit) & !word & (EACH * 0x80);
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().map(|word| u64::from_le_bytes(*word)).enumerate() {
        let equal = |byte: u8| below(word ^ (EACH * u64::from(byte)), 1);
        let found = equal(b'"') | equal(b'\\') | below(word, 0x20);
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    words.len() * 8
        + rest.iter().take_while(|&&byte| !matches!(byte, b'"' | b'\\' | ..0x20)).count()
}

/// The value of a string that the parser has checked. Half a surrogate pair is valid JSON and no
/// character, so it becomes U+FFFD.
fn unquoted(raw: &str) -> Cow<'_, str> {
    let inner = raw.get(1..raw.len().saturating_sub(1)).unwrap_or_default();
    if !inner.as_bytes().contains(&b'\\') {
        return inner.into();
    }
    let (mut units, mut rest) = (Vec::<u16>::new(), inner);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (unit, width) = match escape.bytes().next().unwrap_or_default() {
            b'u' => (
                escape
                    .get(1..5)
                    .and_then(|digits| u16::from_str_radix(digits, 16).ok())
                    .unwrap_or(0xFFFD),
                5,
            ),
            b'b' => (0x08, 1),
            b'f' => (0x0C, 1),
            b'n' => (0x0A, 1),
            b'r' => (0x0D, 1),
            b't' => (0x09, 1),
            itself => (itself.into(), 1),
        };
        units.extend(plain.encode_utf16().chain([unit]));
        rest = escape.get(width..).unwrap_or_default();
    }
    (String::from_utf16_lossy(&units) + rest).into()
}
