//! An error in a config, with its position.

use std::fmt::Display;

use serde::de::{Expected, Unexpected};

use crate::phrase::{listed, nearest, quoted};
use crate::span::Span;
use crate::syntax::Source;

#[derive(Debug, thiserror::Error)]
#[error("{}: {fault}", file.name)]
pub struct ConfigError {
    pub file: Box<Source>,
    pub fault: Fault,
}

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Fault {
    pub message: String,
    pub help: Option<String>,
    pub span: Option<Span>,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, span: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The innermost position is set first, and is not replaced.
    pub fn at(self, span: Span) -> Self {
        Self { span: self.span.or(Some(span)), ..self }
    }

    pub(super) fn unknown(what: &str, word: &str, known: &[&str]) -> Self {
        let choices = format!("write {}", listed(known.iter().map(|name| quoted(name)), "or"));
        Self::mistyped(what, word, nearest(word, known.iter().copied()), choices)
    }

    pub fn unknown_rule<'k>(id: &str, known: impl Iterator<Item = &'k str>) -> Self {
        Self::mistyped(
            "rule",
            id,
            nearest(id, known),
            "run `rangelint rule` to list the rules".to_owned(),
        )
    }

    fn mistyped(what: &str, word: &str, meant: Option<&str>, otherwise: String) -> Self {
        let help = meant.map_or(otherwise, |meant| format!("did you mean `{meant}`?"));
        Self::new(format!("unknown {what} {}", quoted(word))).help(help)
    }
}

impl serde::de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message.to_string())
    }

    fn invalid_type(_: Unexpected, expected: &dyn Expected) -> Self {
        let expected = match expected.to_string().as_str() {
            "a sequence" => "a list".to_owned(),
            other if other == "a map" || other.starts_with("struct ") => "an object".to_owned(),
            other => other.to_owned(),
        };
        Self::new(format!("expected {expected}"))
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("key", key, known)
    }

    fn unknown_variant(value: &str, known: &'static [&'static str]) -> Self {
        Self::unknown("value", value, known)
    }

    fn missing_field(key: &'static str) -> Self {
        Self::new(format!("the key `{key}` is missing"))
            .help(format!("add \"{key}\" to this entry"))
    }
}
