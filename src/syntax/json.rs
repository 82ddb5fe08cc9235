//! Parses strict JSON to a tree with spans, in one pass of serde_json's visitor API.
//!
//! serde_json reports no positions. But it lends each key and scalar as a slice of the text, which
//! gives its span, and a bracket is the first token after the last known position.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::error::{MAX_DEPTH, SyntaxError};
use super::json_error;
use super::node::{Member, Node, Take, Value};
use crate::span::Span;

/// Tells whether to keep a top-level key.
type Wanted<'w> = &'w dyn Fn(&str) -> bool;

/// Checks the whole text, but keeps only the `wanted` top-level keys.
pub fn parse(text: &str, wanted: fn(&str) -> bool) -> Result<Node<'_>, SyntaxError> {
    stream(text, &wanted, &mut |_, _| false)
}

/// Like `parse`, but leaves out the entries that `take` accepted as they were read.
pub fn stream<'t>(
    text: &'t str,
    wanted: Wanted,
    take: Take<'t, '_>,
) -> Result<Node<'t>, SyntaxError> {
    let has_escapes = memchr::memchr(b'\\', text.as_bytes()).is_some();
    let mut cursor = TextFollower { text, has_escapes, position: 0, wanted, take };
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let top =
        NodeSeed { cursor: &mut cursor, depth: 0, section: "" }.deserialize(&mut deserializer);
    if let Ok(top) = top
        && deserializer.end().is_ok()
    {
        return Ok(top);
    }
    // A second pass gives the same error for a fault, whether or not its key is wanted.
    match serde_json::from_str::<IgnoredAny>(text) {
        Err(error) => Err(json_error::strict(text, &error)),
        Ok(_) => Err(SyntaxError::too_deep(Span::new(cursor.position, cursor.position + 1))),
    }
}

/// Follows serde_json through the text.
struct TextFollower<'t, 'c> {
    text: &'t str,
    /// Without escapes, every string can be borrowed from the text, which is faster.
    has_escapes: bool,
    /// The end of the last token that was seen.
    position: usize,
    wanted: Wanted<'c>,
    take: Take<'t, 'c>,
}

impl<'t> TextFollower<'t, '_> {
    /// Moves past white space and separators, and returns the first byte of the next token.
    fn next_token(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.position)? {
                b' ' | b'\n' | b'\r' | b'\t' | b',' | b':' => self.position += 1,
                &byte => return Some(byte),
            }
        }
    }

    /// Moves past `raw`, and returns its span.
    fn pass(&mut self, raw: &RawValue) -> Span {
        let span = Span::of(raw.get(), self.text);
        self.position = span.end();
        span
    }

    /// Reads a string, and moves past it. The span includes the quotes.
    fn string<D: Deserializer<'t>>(
        &mut self,
        deserializer: D,
    ) -> Result<(Cow<'t, str>, Span), D::Error> {
        if self.has_escapes {
            let raw = <&RawValue>::deserialize(deserializer)?;
            return Ok((unquote(raw.get()), self.pass(raw)));
        }
        let string = <&str>::deserialize(deserializer)?;
        let inner = Span::of(string, self.text);
        self.position = inner.end() + 1;
        Ok((string.into(), Span::new(inner.start().saturating_sub(1), self.position)))
    }
}

/// Reads the key of a member.
struct KeySeed<'s, 't, 'c>(&'s mut TextFollower<'t, 'c>);

impl<'t> DeserializeSeed<'t> for KeySeed<'_, 't, '_> {
    type Value = (Cow<'t, str>, Span);

    fn deserialize<D: Deserializer<'t>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        self.0.string(deserializer)
    }
}

/// Reads one value of any type.
struct NodeSeed<'s, 't, 'c> {
    cursor: &'s mut TextFollower<'t, 'c>,
    depth: usize,
    /// The key that the value belongs to.
    section: &'s str,
}

impl<'t> DeserializeSeed<'t> for NodeSeed<'_, 't, '_> {
    type Value = Node<'t>;

    fn deserialize<D: Deserializer<'t>>(self, deserializer: D) -> Result<Node<'t>, D::Error> {
        let token = self.cursor.next_token();
        if token == Some(b'"') {
            let (string, span) = self.cursor.string(deserializer)?;
            return Ok(Node::new(span, Value::String(string)));
        }
        if !matches!(token, Some(b'{' | b'[')) {
            let raw = <&RawValue>::deserialize(deserializer)?;
            return Ok(Node::new(self.cursor.pass(raw), scalar(raw.get())));
        }
        if self.depth >= MAX_DEPTH {
            return Err(D::Error::custom("too deep"));
        }
        let start = self.cursor.position;
        self.cursor.position += 1;
        let value = deserializer.deserialize_any(NodeSeed { cursor: &mut *self.cursor, ..self })?;
        self.cursor.next_token();
        self.cursor.position += 1;
        Ok(Node::new(Span::new(start, self.cursor.position), value))
    }
}

impl<'t> Visitor<'t> for NodeSeed<'_, 't, '_> {
    type Value = Value<'t>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object or an array")
    }

    fn visit_map<M: MapAccess<'t>>(self, mut map: M) -> Result<Value<'t>, M::Error> {
        let Self { cursor, depth, section } = self;
        // Most maps near the top have about this many members.
        let mut members = Vec::with_capacity(if depth < 4 { 16 } else { 0 });
        while let Some((key, key_span)) = map.next_key_seed(KeySeed(cursor))? {
            if depth == 0 && !(cursor.wanted)(&key) {
                cursor.pass(map.next_value()?);
                continue;
            }
            let node = map.next_value_seed(NodeSeed { cursor, depth: depth + 1, section: &key })?;
            let member = Member { key, key_span, node };
            let is_taken = depth == 1 && (cursor.take)(section, &member);
            if !is_taken {
                members.push(member);
            }
        }
        Ok(Value::Map(members))
    }

    fn visit_seq<S: SeqAccess<'t>>(self, mut list: S) -> Result<Value<'t>, S::Error> {
        let Self { cursor, depth, .. } = self;
        let mut items = Vec::new();
        while let Some(item) =
            list.next_element_seed(NodeSeed { cursor, depth: depth + 1, section: "" })?
        {
            items.push(item);
        }
        Ok(Value::List(items))
    }
}

/// `raw` is a valid JSON number or literal.
fn scalar(raw: &str) -> Value<'_> {
    match raw {
        "null" => Value::Null,
        "true" => Value::Bool(true),
        "false" => Value::Bool(false),
        _ => Value::Number(raw.into()),
    }
}

/// `raw` is a valid JSON string.
fn unquote(raw: &str) -> Cow<'_, str> {
    let inner = raw.get(1..raw.len().saturating_sub(1)).unwrap_or_default();
    if !inner.as_bytes().contains(&b'\\') {
        return inner.into();
    }
    let mut deserializer = serde_json::Deserializer::from_str(raw);
    deserializer.deserialize_bytes(LossyString).unwrap_or_default().into()
}

/// Half of a surrogate pair is valid JSON, but is not a character. serde_json accepts it only in
/// bytes, and this turns it into U+FFFD.
struct LossyString;

impl Visitor<'_> for LossyString {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a string")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<String, E> {
        const SURROGATE_START: u8 = 0xED;
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            if chunk.invalid().first() == Some(&SURROGATE_START) {
                text.push(char::REPLACEMENT_CHARACTER);
            }
        }
        Ok(text)
    }
}
