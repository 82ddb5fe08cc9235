//! The INI dialect of .npmrc, and the similar one of Yarn 1's .yarnrc.
//!
//! Both give a flat map of strings. An invalid line is skipped, as the managers do.

use std::borrow::Cow;

use super::node::{Member, Node, Value};
use crate::span::Span;

/// A key without `=` has the value `true`.
pub fn parse(text: &str) -> Node<'_> {
    let mut members = Vec::new();
    for line in text.split(['\n', '\r']).map(str::trim) {
        if line.is_empty() || line.starts_with([';', '#', '[']) {
            continue;
        }
        members.push(match line.split_once('=') {
            Some((key, value)) => member(text, key.trim(), value.trim(), unquote),
            None => {
                let node = Node::new(Span::of(line, text), Value::String("true".into()));
                Member { key: unquote(line), key_span: node.span, node }
            }
        });
    }
    Node::new(Span::new(0, text.len()), Value::Map(members))
}

/// .yarnrc has a space in place of `=`.
pub fn parse_yarnrc(text: &str) -> Node<'_> {
    let mut members = Vec::new();
    for (key, value) in text.lines().filter_map(|line| line.trim().split_once(' ')) {
        members.push(member(text, key, value.trim(), |written| written.trim_matches('"').into()));
    }
    Node::new(Span::new(0, text.len()), Value::Map(members))
}

fn member<'t>(
    text: &str,
    key: &'t str,
    value: &'t str,
    decode: fn(&str) -> Cow<str>,
) -> Member<'t> {
    let node = Node::new(Span::of(value, text), Value::String(decode(value)));
    Member { key: decode(key), key_span: Span::of(key, text), node }
}

fn unquote(text: &str) -> Cow<'_, str> {
    if let Some(inner) = between(text, '"') {
        return serde_json::from_str::<String>(text).map_or(inner.into(), Cow::Owned);
    }
    if let Some(inner) = between(text, '\'') {
        return inner.into();
    }
    let value = without_comment(text).trim();
    if text.contains('\\') {
        value.replace("\\;", ";").replace("\\#", "#").into()
    } else {
        value.trim_matches(['"', '\'']).into()
    }
}

fn between(text: &str, quote: char) -> Option<&str> {
    text.strip_prefix(quote)?.strip_suffix(quote)
}

/// `;` or `#` starts a comment, unless a backslash comes before it.
fn without_comment(text: &str) -> &str {
    for (index, _) in text.match_indices([';', '#']) {
        if !text[..index].ends_with('\\') {
            return &text[..index];
        }
    }
    text
}
