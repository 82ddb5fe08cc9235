//! JSON to a tree with spans: strictly and fast, or with the comforts of JSON5.

use std::borrow::Cow;
use std::fmt;

use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions};
use serde::Deserializer as _;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use super::error::{MAX_DEPTH, SyntaxError};
use super::json_error;
use super::node::{Member, Node, Value};
use crate::span::Span;

/// Strict JSON. All of it is checked, but only the `wanted` top-level keys are kept.
pub fn parse(text: &str, wanted: fn(&str) -> bool) -> Result<Node<'_>, SyntaxError> {
    let body = text.trim_matches([' ', '\t', '\r', '\n']);
    if body.starts_with('{') {
        let members = members(text, text, wanted, 0)?;
        return Ok(Node::new(Span::of(body, text), Value::Map(members)));
    }
    let raw: &RawValue = serde_json::from_str(text).map_err(|e| json_error::strict(text, &e))?;
    node(text, raw.get(), 0)
}

/// Raw values are slices of `text`, which is where the spans come from.
fn node<'a>(text: &'a str, raw: &'a str, depth: usize) -> Result<Node<'a>, SyntaxError> {
    let span = Span::of(raw, text);
    let value = match raw.as_bytes().first() {
        Some(b'"') => Value::String(string(raw)),
        Some(b'{' | b'[') if depth >= MAX_DEPTH => return Err(SyntaxError::too_deep(span)),
        Some(b'{') => Value::Map(members(text, raw, |_| true, depth)?),
        Some(b'[') => {
            let items: Vec<&RawValue> =
                serde_json::from_str(raw).map_err(|e| json_error::strict(text, &e))?;
            let items = items.into_iter().map(|item| node(text, item.get(), depth + 1));
            Value::List(items.collect::<Result<_, _>>()?)
        }
        Some(b'n') => Value::Null,
        Some(b't' | b'f') => Value::Bool(raw == "true"),
        _ => Value::Number(raw.into()),
    };
    Ok(Node::new(span, value))
}

fn members<'a>(
    text: &'a str,
    raw: &'a str,
    wanted: fn(&str) -> bool,
    depth: usize,
) -> Result<Vec<Member<'a>>, SyntaxError> {
    let mut parser = serde_json::Deserializer::from_str(raw);
    let members = parser.deserialize_map(Members { text, wanted, depth });
    members
        .and_then(|members| parser.end().map(|()| members))
        .map_err(|error| json_error::strict(text, &error))?
}

struct Members<'a> {
    text: &'a str,
    wanted: fn(&str) -> bool,
    depth: usize,
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Result<Vec<Member<'a>>, SyntaxError>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let (mut members, mut failure) = (Vec::new(), None);
        while let Some((raw_key, raw)) = map.next_entry::<&RawValue, &RawValue>()? {
            let (key, key_span) = (string(raw_key.get()), Span::of(raw_key.get(), self.text));
            if failure.is_none() && (self.wanted)(&key) {
                match node(self.text, raw.get(), self.depth + 1) {
                    Ok(node) => members.push(Member { key, key_span, node }),
                    Err(error) => failure = Some(error),
                }
            }
        }
        Ok(failure.map_or(Ok(members), Err))
    }
}

/// A lone surrogate is valid JSON but no Rust string, so such a string stays escaped.
fn string(raw: &str) -> Cow<'_, str> {
    let inner = raw.get(1..raw.len() - 1).unwrap_or_default();
    if inner.bytes().any(|byte| byte == b'\\') {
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
