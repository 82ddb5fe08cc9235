//! The tree that JSON and YAML both parse to, so that one reader serves both.

use std::borrow::Cow;

use foldhash::HashSet;

use crate::span::Span;

#[derive(Clone, Debug)]
pub struct Node<'a> {
    /// The span of a string includes its quotes.
    pub span: Span,
    pub value: Value<'a>,
    /// Changing this text would change more than this value: a YAML anchor, alias or block.
    pub is_shared: bool,
}

#[derive(Clone, Debug)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(Cow<'a, str>),
    String(Cow<'a, str>),
    List(Vec<Node<'a>>),
    /// In the order written, duplicates included.
    Map(Vec<Member<'a>>),
}

#[derive(Clone, Debug)]
pub struct Member<'a> {
    pub key: Cow<'a, str>,
    pub key_span: Span,
    pub node: Node<'a>,
}

/// Receives each entry of each top-level map, with that map's key, and returns whether it consumed
/// the entry. In this way, a large file can be read without its whole tree in memory.
pub type Take<'a, 't> = &'t mut dyn FnMut(&str, &Member<'a>) -> bool;

impl<'a> Node<'a> {
    /// Offers `take` the entries of a tree that was read whole.
    pub fn streamed(mut self, take: Take<'a, '_>) -> Self {
        if let Value::Map(sections) = &mut self.value {
            for Member { key, node, .. } in sections {
                if let Value::Map(entries) = &mut node.value {
                    entries.retain(|entry| !take(key, entry));
                }
            }
        }
        self
    }

    /// Moves every span by `offset`, for a tree that was read from a part of a text.
    pub fn shift(&mut self, offset: usize) {
        self.span = self.span.shifted(offset);
        match &mut self.value {
            Value::List(items) => items.iter_mut().for_each(|item| item.shift(offset)),
            Value::Map(members) => members.iter_mut().for_each(|member| {
                member.key_span = member.key_span.shifted(offset);
                member.node.shift(offset);
            }),
            _ => {}
        }
    }

    pub(super) fn new(span: Span, value: Value<'a>) -> Self {
        Self { span, value, is_shared: false }
    }

    pub fn as_str(&self) -> Option<&str> {
        match &self.value {
            Value::String(text) => Some(text),
            _ => None,
        }
    }

    /// A string, or a number as it was written.
    pub fn as_text(&self) -> Option<&str> {
        match &self.value {
            Value::String(text) | Value::Number(text) => Some(text),
            _ => None,
        }
    }

    /// A string, a number or a boolean, as text.
    pub fn as_scalar(&self) -> Option<&str> {
        match self.value {
            Value::Bool(true) => Some("true"),
            Value::Bool(false) => Some("false"),
            _ => self.as_text(),
        }
    }

    /// `true` or `false`, quoted or not.
    pub fn as_flag(&self) -> Option<bool> {
        match &self.value {
            Value::Bool(flag) => Some(*flag),
            _ => self.as_str()?.parse().ok(),
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub fn is_map(&self) -> bool {
        matches!(self.value, Value::Map(_))
    }

    /// Empty for anything but a list.
    pub fn items(&self) -> &[Node<'a>] {
        match &self.value {
            Value::List(items) => items,
            _ => &[],
        }
    }

    /// The strings of a setting that takes either one string or a list of them.
    pub fn strings(&self) -> impl Iterator<Item = &str> {
        self.items().iter().chain([self]).filter_map(Node::as_str)
    }

    /// The values of a setting that takes either one scalar or a list of them, as text.
    pub fn scalars_at(&self, key: &str) -> impl Iterator<Item = &str> + use<'_, 'a> {
        let nodes = self.get(key).into_iter().flat_map(|node| node.items().iter().chain([node]));
        nodes.filter_map(Node::as_scalar)
    }

    /// Empty for anything but a map.
    pub fn members(&self) -> &[Member<'a>] {
        match &self.value {
            Value::Map(members) => members,
            _ => &[],
        }
    }

    /// The members whose key repeats that of an earlier member.
    pub fn duplicate_members(&self) -> Vec<&Member<'a>> {
        /// Up to this size, comparing every pair is faster than building a set.
        const SMALL_MAP: usize = 8;
        let members = self.members();
        let mut duplicates = Vec::new();
        if members.len() <= SMALL_MAP {
            for (index, member) in members.iter().enumerate() {
                if members[..index].iter().any(|earlier| earlier.key == member.key) {
                    duplicates.push(member);
                }
            }
        } else if !members.is_sorted_by(|a, b| a.key < b.key) {
            let mut seen = HashSet::default();
            duplicates.extend(members.iter().filter(|member| !seen.insert(&*member.key)));
        }
        duplicates
    }

    /// The last member with this key, as `JSON.parse` has it.
    pub fn member(&self, key: &str) -> Option<&Member<'a>> {
        self.members().iter().rfind(|member| member.key == key)
    }

    pub fn get(&self, key: &str) -> Option<&Node<'a>> {
        self.member(key).map(|member| &member.node)
    }

    /// The string or number under `key`.
    pub fn text_at(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_text()
    }

    /// The members of the map under `key`. Empty if there is no such map.
    pub fn members_at(&self, key: &str) -> &[Member<'a>] {
        self.get(key).map(Node::members).unwrap_or_default()
    }

    /// Whether the value under `key` is `true`, quoted or not.
    pub fn is_on(&self, key: &str) -> bool {
        self.get(key).and_then(Node::as_flag) == Some(true)
    }

    /// The type as a message names it, such as "a list".
    pub fn type_name(&self) -> &'static str {
        match self.value {
            Value::Null => "null",
            Value::Bool(_) => "a boolean",
            Value::Number(_) => "a number",
            Value::String(_) => "a string",
            Value::List(_) => "a list",
            Value::Map(_) => "an object",
        }
    }
}
