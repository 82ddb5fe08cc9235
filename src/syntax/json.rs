//! Strict JSON to a tree with spans, in one pass.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::error::{MAX_DEPTH, SyntaxError};
use super::json_error;
use super::node::{Member, Node, Value};
use super::scalar::quoted_prefix;
use crate::span::Span;

/// All of it is checked, but only the `wanted` top-level keys are kept.
pub fn parse(text: &str, wanted: fn(&str) -> bool) -> Result<Node<'_>, SyntaxError> {
    let too_deep = Cell::new(None);
    let reader = Reader { text, start: skip_space(text, 0), wanted, depth: 0, too_deep: &too_deep };
    let mut parser = serde_json::Deserializer::from_str(text);
    let node = reader.deserialize(&mut parser).and_then(|node| parser.end().map(|()| node));
    node.map_err(|error| {
        too_deep.get().map_or_else(|| json_error::strict(text, &error), SyntaxError::too_deep)
    })
}

/// Reads the value at `start`. serde_json reports no positions, but each follows from the last:
/// only white space and one mark of punctuation lie between one key or value and the next.
#[derive(Clone, Copy)]
struct Reader<'a, 'r> {
    text: &'a str,
    start: usize,
    wanted: fn(&str) -> bool,
    depth: usize,
    too_deep: &'r Cell<Option<Span>>,
}

impl Reader<'_, '_> {
    /// The reader of the value after the `[`, `,` or `:` that follows `end`.
    fn inner(self, end: usize) -> Self {
        let start = skip_space(self.text, skip_space(self.text, end) + 1);
        Self { start, wanted: |_| true, depth: self.depth + 1, ..self }
    }

    /// The span of the string here, which is as long as its value unless it has escapes.
    #[expect(clippy::ptr_arg, reason = "whether it is borrowed is the point")]
    fn span_of(self, value: &Cow<str>) -> Span {
        let length = match value {
            Cow::Borrowed(inner) => inner.len() + 2,
            Cow::Owned(_) => quoted_prefix(self.text.get(self.start..).unwrap_or_default()).len(),
        };
        Span::new(self.start, self.start + length)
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
            Some(b'"') => {
                let string = parser.deserialize_str(Text)?;
                Ok(Node::new(self.span_of(&string), Value::String(string)))
            }
            Some(b'{' | b'[') if self.depth >= MAX_DEPTH => {
                self.too_deep.set(Some(Span::new(self.start, self.start + 1)));
                Err(D::Error::custom("too deep"))
            }
            Some(b'{' | b'[') => parser.deserialize_any(self),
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
            (Vec::with_capacity(if self.depth < 2 { 16 } else { 0 }), self.start);
        while let Some(key) = map.next_key_seed(Text)? {
            let key_span = match &key {
                Cow::Borrowed(inner) => Span::of(inner, self.text).widened(1),
                Cow::Owned(_) => self.inner(end).span_of(&key),
            };
            if (self.wanted)(&key) {
                let node = map.next_value_seed(self.inner(key_span.end()))?;
                end = node.span.end();
                members.push(Member { key, key_span, node });
            } else {
                end = Span::of(map.next_value::<&RawValue>()?.get(), self.text).end();
            }
        }
        Ok(Node::new(self.closed(end), Value::Map(members)))
    }
}

fn skip_space(text: &str, from: usize) -> usize {
    let rest = text.as_bytes().get(from..).unwrap_or_default();
    from + rest.iter().take_while(|byte| byte.is_ascii_whitespace()).count()
}

/// A string, borrowed from the text unless it has escapes.
struct Text;

impl<'a> DeserializeSeed<'a> for Text {
    type Value = Cow<'a, str>;

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<Self::Value, D::Error> {
        parser.deserialize_str(self)
    }
}

impl<'a> Visitor<'a> for Text {
    type Value = Cow<'a, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_str<E: Error>(self, text: &'a str) -> Result<Self::Value, E> {
        Ok(text.into())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(text.to_owned().into())
    }
}
