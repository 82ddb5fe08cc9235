//! Strict JSON to a tree with spans, in one pass.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::error::{MAX_DEPTH, SyntaxError};
use super::json_error;
use super::node::{Member, Node, Take, Value};
use super::scalar::quoted_prefix;
use crate::span::Span;

/// All of it is checked, but only the `wanted` top-level keys are kept.
pub fn parse(text: &str, wanted: fn(&str) -> bool) -> Result<Node<'_>, SyntaxError> {
    read(text, wanted, None)
}

/// The tree, without the entries that `take` took as they were read.
pub fn stream<'a>(text: &'a str, take: Take<'a, '_>) -> Result<Node<'a>, SyntaxError> {
    read(text, |_| true, Some(take))
}

fn read<'a>(
    text: &'a str,
    wanted: fn(&str) -> bool,
    take: Option<Take<'a, '_>>,
) -> Result<Node<'a>, SyntaxError> {
    let shared = Shared {
        take,
        has_unicode_escapes: text.contains("\\u"),
        section: Cell::new(""),
        too_deep: Cell::new(None),
    };
    let reader = Reader { text, start: skip_space(text, 0), wanted, depth: 0, shared: &shared };
    let mut parser = serde_json::Deserializer::from_str(text);
    let node = reader.deserialize(&mut parser).and_then(|node| parser.end().map(|()| node));
    node.map_err(|error| {
        shared
            .too_deep
            .get()
            .map_or_else(|| json_error::strict(text, &error), SyntaxError::too_deep)
    })
}

struct Shared<'a, 'r> {
    take: Option<Take<'a, 'r>>,
    /// The text has a `\u`, which may be one that serde_json refuses to decode.
    has_unicode_escapes: bool,
    /// The top-level key that is being read, as written.
    section: Cell<&'a str>,
    too_deep: Cell<Option<Span>>,
}

/// Reads the value at `start`. serde_json reports no positions, but each follows from the last:
/// only white space and one mark of punctuation lie between one key or value and the next.
#[derive(Clone, Copy)]
struct Reader<'a, 'r> {
    text: &'a str,
    start: usize,
    wanted: fn(&str) -> bool,
    depth: usize,
    shared: &'r Shared<'a, 'r>,
}

impl Reader<'_, '_> {
    /// The reader of the value after the `[`, `,` or `:` that follows `end`.
    fn inner(self, end: usize) -> Self {
        let start = skip_space(self.text, skip_space(self.text, end) + 1);
        Self { start, wanted: |_| true, depth: self.depth + 1, ..self }
    }

    /// The span of the list or object whose last value ends at `end`.
    fn closed(self, end: usize) -> Span {
        Span::new(self.start, skip_space(self.text, end.max(self.start + 1)) + 1)
    }
}

impl<'a> DeserializeSeed<'a> for Reader<'a, '_> {
    type Value = Node<'a>;

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<Node<'a>, D::Error> {
        match self.text.as_bytes().get(self.start) {
            Some(b'{' | b'[') if self.depth >= MAX_DEPTH => {
                self.shared.too_deep.set(Some(Span::new(self.start, self.start + 1)));
                Err(D::Error::custom("too deep"))
            }
            Some(b'{' | b'[') => parser.deserialize_any(self),
            Some(b'"') => {
                let (text, span) = Quoted(self).deserialize(parser)?;
                Ok(Node::new(span, Value::String(text)))
            }
            _ => {
                let raw = <&RawValue>::deserialize(parser)?.get();
                let value = match raw {
                    "null" => Value::Null,
                    "true" | "false" => Value::Bool(raw == "true"),
                    number => Value::Number(number.into()),
                };
                Ok(Node::new(Span::of(raw, self.text), value))
            }
        }
    }
}

impl<'a> Visitor<'a> for Reader<'a, '_> {
    type Value = Node<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or an object")
    }

    fn visit_seq<S: SeqAccess<'a>>(self, mut list: S) -> Result<Node<'a>, S::Error> {
        let (mut items, mut end) = (Vec::new(), self.start);
        while let Some(item) = list.next_element_seed(self.inner(end))? {
            end = item.span.end();
            items.push(item);
        }
        Ok(Node::new(self.closed(end), Value::List(items)))
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Node<'a>, M::Error> {
        let (mut members, mut end) =
            (Vec::with_capacity(if self.depth < 4 { 16 } else { 0 }), self.start);
        while let Some((key, key_span)) =
            map.next_key_seed(Quoted(Reader { start: end + 1, ..self }))?
        {
            if (self.wanted)(&key) {
                if self.depth == 0 {
                    self.shared.section.set(key_span.text(self.text).trim_matches('"'));
                }
                let node = map.next_value_seed(self.inner(key_span.end()))?;
                end = node.span.end();
                let (member, take) = (Member { key, key_span, node }, self.shared.take);
                if !(self.depth == 1
                    && take.is_some_and(|take| take(self.shared.section.get(), &member)))
                {
                    members.push(member);
                }
            } else {
                end = Span::of(map.next_value::<&RawValue>()?.get(), self.text).end();
            }
        }
        Ok(Node::new(self.closed(end), Value::Map(members)))
    }
}

/// Reads the first string from its reader's start on, with the span of its quotes.
struct Quoted<'a, 'r>(Reader<'a, 'r>);

impl<'a> DeserializeSeed<'a> for Quoted<'a, '_> {
    type Value = (Cow<'a, str>, Span);

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<Self::Value, D::Error> {
        if !self.0.shared.has_unicode_escapes {
            return parser.deserialize_str(self);
        }
        let raw = <&RawValue>::deserialize(parser)?.get();
        Ok((unquoted(raw), Span::of(raw, self.0.text)))
    }
}

impl<'a> Visitor<'a> for Quoted<'a, '_> {
    type Value = (Cow<'a, str>, Span);

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_str<E>(self, value: &'a str) -> Result<Self::Value, E> {
        let inside = Span::of(value, self.0.text);
        Ok((value.into(), Span::new(inside.start().saturating_sub(1), inside.end() + 1)))
    }

    fn visit_str<E>(self, value: &str) -> Result<Self::Value, E> {
        let rest = self.0.text.get(self.0.start..).unwrap_or_default();
        let quoted = quoted_prefix(rest.trim_start_matches(|c| c != '"'));
        Ok((value.to_owned().into(), Span::of(quoted, self.0.text)))
    }
}

fn skip_space(text: &str, from: usize) -> usize {
    let rest = text.as_bytes().get(from..).unwrap_or_default();
    from + rest.iter().take_while(|byte| byte.is_ascii_whitespace()).count()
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
                escape.get(1..5).and_then(|it| u16::from_str_radix(it, 16).ok()).unwrap_or(0xFFFD),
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
