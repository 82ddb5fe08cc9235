//! A setting that protects the install, as it is written. `resolve::policy` decides whether it is read.

use super::Mention;
use crate::manager::policy::{Home, Purpose};
use crate::span::Span;

#[derive(Debug)]
pub struct PolicySetting {
    pub home: Home,
    pub purpose: Purpose,
    pub key: Mention,
    /// The whole value. In .npmrc, a list can also have other lines.
    pub value_span: Span,
    pub value: PolicyValue,
    /// The text is also another value's, through a YAML anchor, so a fix leaves it alone.
    pub is_shared: bool,
}

#[derive(Debug)]
pub enum PolicyValue {
    Empty,
    /// A string, a number or a boolean, without quotes.
    Scalar(Box<str>),
    List(Vec<PolicyEntry>),
    Map(Vec<PolicyEntry>),
}

/// One package in a list or a map.
#[derive(Debug)]
pub struct PolicyEntry {
    pub name: Mention,
    /// The item, or the key with its value.
    pub span: Span,
    pub decision: Decision,
}

#[derive(Debug)]
pub enum Decision {
    /// It is `true`, or an item of a list.
    Yes,
    No,
    /// The value is not a boolean.
    Unclear(Mention),
}

impl PolicySetting {
    pub fn scalar(&self) -> Option<&str> {
        if let PolicyValue::Scalar(text) = &self.value { Some(text) } else { None }
    }

    pub fn flag(&self) -> Option<bool> {
        self.scalar()?.parse().ok()
    }

    pub fn entries(&self) -> &[PolicyEntry] {
        match &self.value {
            PolicyValue::List(entries) | PolicyValue::Map(entries) => entries,
            PolicyValue::Empty | PolicyValue::Scalar(_) => &[],
        }
    }

    /// Whether the value takes something from the environment, and so is not known.
    pub fn has_variable(&self) -> bool {
        self.scalar().is_some_and(|text| text.contains('$'))
    }
}
