//! Lets serde read a tree with spans, so that every config error has a position.

use foldhash::HashSet;
use serde::de::value::StrDeserializer;
use serde::de::{
    DeserializeOwned, DeserializeSeed, Error, MapAccess, SeqAccess, Unexpected, Visitor,
};
use serde::{Deserializer, forward_to_deserialize_any};

use super::error::Fault;
use crate::phrase::quoted;
use crate::syntax::{Member, Node, Value};

pub(super) fn decode<T: DeserializeOwned>(node: &Node) -> Result<T, Fault> {
    within(node, std::marker::PhantomData)
}

fn within<'de, S: DeserializeSeed<'de>>(node: &Node, seed: S) -> Result<S::Value, Fault> {
    seed.deserialize(NodeDeserializer(node)).map_err(|fault| fault.at(node.span))
}

struct NodeDeserializer<'n>(&'n Node<'n>);

impl<'de> Deserializer<'de> for NodeDeserializer<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match &self.0.value {
            Value::String(text) => visitor.visit_str(text),
            Value::Bool(flag) => visitor.visit_bool(*flag),
            Value::List(items) => visitor.visit_seq(ItemAccess(items.iter())),
            Value::Map(members) => {
                visitor.visit_map(MemberAccess { members, next: 0, seen: HashSet::default() })
            }
            _ => Err(Fault::invalid_type(Unexpected::Unit, &visitor)),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let text = self.0.as_text().ok_or_else(|| Fault::new("expected a string"))?;
        visitor.visit_enum(StrDeserializer::new(text))
    }

    /// By default, serde would also accept a list as a struct.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if self.0.is_map() {
            self.deserialize_any(visitor)
        } else {
            Err(Fault::new("expected an object"))
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map identifier
    }
}

struct ItemAccess<'n>(std::slice::Iter<'n, Node<'n>>);

impl<'de> SeqAccess<'de> for ItemAccess<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        self.0.next().map(|item| within(item, seed)).transpose()
    }
}

struct MemberAccess<'n> {
    members: &'n [Member<'n>],
    next: usize,
    seen: HashSet<&'n str>,
}

impl<'de> MapAccess<'de> for MemberAccess<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some(member) = self.members.get(self.next) else { return Ok(None) };
        let key = if !self.seen.insert(&member.key) {
            Err(Fault::new(format!("duplicate key {}", quoted(&member.key)))
                .help("merge the two entries"))
        } else {
            seed.deserialize(StrDeserializer::new(&member.key))
        };
        key.map(Some).map_err(|fault| fault.at(member.key_span))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let member = self.members.get(self.next).ok_or_else(|| Fault::new("expected a value"))?;
        self.next += 1;
        within(&member.node, seed)
    }
}
