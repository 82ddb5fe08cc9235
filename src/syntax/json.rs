//! JSON to a tree with spans: strictly and fast, or with the comforts of JSON5.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions};
use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::error::{MAX_DEPTH, SyntaxError};
use super::json_error;
use super::node::{Member, Node, Value};
use crate::span::Span;

/// Strict JSON. All of it is checked, but only the `wanted` top-level keys are kept.
pub fn parse(text: &str, wanted: fn(&str) -> bool) -> Result<Node<'_>, SyntaxError> {
    let too_deep = Cell::new(None);
    let reader = Reader { text, start: skip_space(text, 0), wanted, depth: 0, too_deep: &too_deep };
    let mut parser = serde_json::Deserializer::from_str(text);
    let node = reader.deserialize(&mut parser).and_then(|node| parser.end().map(|()| node));
    node.map_err(|error| {
        too_deep.get().map_or_else(|| json_error::strict(text, &error), SyntaxError::too_deep)
    })
}

/// Reads the value at `start`. Raw keys and scalars are slices of `text`, which gives their spans;
/// only white space and one mark of punctuation lie between one of them and the next value.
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

    /// The span of the list or object whose last value ends at `end`.
    fn closed(self, end: usize) -> Span {
        Span::new(self.start, skip_space(self.text, end.max(self.start + 1)) + 1)
    }
}

impl<'a> DeserializeSeed<'a> for Reader<'a, '_> {
    type Value = Node<'a>;

    fn deserialize<D: Deserializer<'a>>(self, parser: D) -> Result<Node<'a>, D::Error> {
        if let Some(b'{' | b'[') = self.text.as_bytes().get(self.start) {
            if self.depth >= MAX_DEPTH {
                self.too_deep.set(Some(Span::new(self.start, self.start + 1)));
                return Err(D::Error::custom("too deep"));
            }
            return parser.deserialize_any(self);
        }
        let raw = <&RawValue>::deserialize(parser)?.get();
        let value = match raw.as_bytes().first() {
            Some(b'"') => Value::String(string(raw)),
            Some(b'n') => Value::Null,
            Some(b't' | b'f') => Value::Bool(raw == "true"),
            _ => Value::Number(raw.into()),
        };
        Ok(Node::new(Span::of(raw, self.text), value))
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
        while let Some(raw_key) = map.next_key::<&RawValue>()? {
            let (key, key_span) = (string(raw_key.get()), Span::of(raw_key.get(), self.text));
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

/// A lone surrogate is valid JSON but no Rust string, so such a string stays escaped.
fn string(raw: &str) -> Cow<'_, str> {
    let inner = raw.get(1..raw.len() - 1).unwrap_or_default();
    // No early exit, which lets the compiler test many bytes at once.
    if inner.bytes().fold(false, |found, byte| found | (byte == b'\\')) {
        serde_json::from_str(raw).map_or(inner.into(), Cow::Owned)
    } else {
        inner.into()
    }
}

/// JSON with comments, trailing commas, single quotes and bare keys. Blank text is null.
pub fn parse_relaxed(text: &str) -> Result<Node<'_>, SyntaxError> {
    let options = ParseOptions { allow_missing_commas: false, ..ParseOptions::default() };
    let parsed = jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &options)
        .map_err(|error| json_error::relaxed(text, &error))?;
    parsed.value.map_or(Ok(Node::new(Span::default(), Value::Null)), |value| relaxed_node(value, 0))
}

fn relaxed_node(value: ast::Value<'_>, depth: usize) -> Result<Node<'_>, SyntaxError> {
    let span = Span::new(value.start(), value.end());
    let value = match value {
        ast::Value::NullKeyword(_) => Value::Null,
        ast::Value::BooleanLit(flag) => Value::Bool(flag.value),
        ast::Value::NumberLit(number) => Value::Number(number.value.into()),
        ast::Value::StringLit(string) => Value::String(string.value),
        _ if depth >= MAX_DEPTH => return Err(SyntaxError::too_deep(span)),
        ast::Value::Array(array) => {
            let items = array.elements.into_iter().map(|item| relaxed_node(item, depth + 1));
            Value::List(items.collect::<Result<_, _>>()?)
        }
        ast::Value::Object(object) => {
            let members = object.properties.into_iter().map(|property| {
                let key_span = Span::new(property.name.start(), property.name.end());
                let node = relaxed_node(property.value, depth + 1)?;
                Ok(Member { key: property.name.into_string().into(), key_span, node })
            });
            Value::Map(members.collect::<Result<_, _>>()?)
        }
    };
    Ok(Node::new(span, value))
}
