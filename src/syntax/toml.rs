//! Parses TOML to a tree with spans.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::error::SyntaxError;
use super::node::{Member, Node, Value};
use crate::span::Span;

pub fn parse(text: &str) -> Result<Node<'_>, SyntaxError> {
    match DeTable::parse(text) {
        Ok(table) => Ok(Node::new(Span::new(0, text.len()), map(table.into_inner()))),
        Err(error) => {
            let range = error.span().unwrap_or_default();
            Err(SyntaxError::new(
                Span::new(range.start, range.end),
                error.message(),
                "correct this line",
            ))
        }
    }
}

fn map(table: DeTable<'_>) -> Value<'_> {
    let mut members = Vec::new();
    for (key, value) in table {
        members.push(Member { key_span: span_of(&key), key: key.into_inner(), node: node(value) });
    }
    Value::Map(members)
}

fn node(value: Spanned<DeValue<'_>>) -> Node<'_> {
    let span = span_of(&value);
    let value = match value.into_inner() {
        DeValue::String(text) => Value::String(text),
        DeValue::Boolean(flag) => Value::Bool(flag),
        DeValue::Integer(number) => match i64::from_str_radix(number.as_str(), number.radix()) {
            Ok(decimal) => Value::Number(decimal.to_string().into()),
            Err(_) => Value::Number(number.to_string().into()),
        },
        DeValue::Float(number) => Value::Number(number.to_string().into()),
        DeValue::Datetime(time) => Value::String(time.to_string().into()),
        DeValue::Array(items) => Value::List(items.into_iter().map(node).collect()),
        DeValue::Table(table) => map(table),
    };
    Node::new(span, value)
}

fn span_of<T>(spanned: &Spanned<T>) -> Span {
    Span::new(spanned.span().start, spanned.span().end)
}
