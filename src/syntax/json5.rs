//! JSON with comments, trailing commas, single quotes and bare keys, to a tree with spans.

use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions, ast};

use super::error::{MAX_DEPTH, SyntaxError};
use super::json_error;
use super::node::{Member, Node, Value};
use crate::span::Span;

/// Blank text is null.
pub fn parse(text: &str) -> Result<Node<'_>, SyntaxError> {
    let options = ParseOptions { allow_missing_commas: false, ..ParseOptions::default() };
    let parsed = jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &options)
        .map_err(|error| json_error::relaxed(text, &error))?;
    parsed.value.map_or(Ok(Node::new(Span::default(), Value::Null)), |value| node(value, 0))
}

fn node(value: ast::Value<'_>, depth: usize) -> Result<Node<'_>, SyntaxError> {
    let span = Span::new(value.start(), value.end());
    let value = match value {
        ast::Value::NullKeyword(_) => Value::Null,
        ast::Value::BooleanLit(flag) => Value::Bool(flag.value),
        ast::Value::NumberLit(number) => Value::Number(number.value.into()),
        ast::Value::StringLit(string) => Value::String(string.value),
        _ if depth >= MAX_DEPTH => return Err(SyntaxError::too_deep(span)),
        ast::Value::Array(array) => {
            let items = array.elements.into_iter().map(|item| node(item, depth + 1));
            Value::List(items.collect::<Result<_, _>>()?)
        }
        ast::Value::Object(object) => {
            let members = object.properties.into_iter().map(|property| {
                let key_span = Span::new(property.name.start(), property.name.end());
                let node = node(property.value, depth + 1)?;
                let key = match property.name {
                    ast::ObjectPropName::String(name) => name.value,
                    ast::ObjectPropName::Word(name) => name.value.into(),
                };
                Ok(Member { key, key_span, node })
            });
            Value::Map(members.collect::<Result<_, _>>()?)
        }
    };
    Ok(Node::new(span, value))
}
