//! What the config can say about one rule: a severity, and the rule's own options.
//!
//! Each rule defines its options type. The config does not know those types, so it stores them erased.

use std::any::Any;
use std::fmt::{self, Debug};

use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeOwned, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::decode::decode;
use super::error::Fault;
use super::severity::Severity;
use crate::syntax::Node;

/// The options of one rule. Each is an `Option`, because a setting may give only some of them.
pub trait RuleOptions: DeserializeOwned + Any + Debug + Send + Sync {
    const KEYS: &[&str];

    /// Combines the options of a config with those of a `later` one that extends it.
    fn followed_by(self, later: Self) -> Self;

    /// Checks what the type alone cannot.
    fn validate(_setting: &Node) -> Result<(), Fault> {
        Ok(())
    }
}

/// Describes a type of [`RuleOptions`].
#[derive(Clone, Copy, Debug)]
pub struct OptionsType {
    pub(super) keys: &'static [&'static str],
    pub(super) decode: fn(&Node) -> Result<Box<dyn ErasedOptions>, Fault>,
    #[cfg(test)]
    pub(super) schema: fn(&mut schemars::SchemaGenerator) -> schemars::Schema,
}

impl OptionsType {
    pub const fn of<T: RuleOptions + HasSchema>() -> Self {
        Self {
            keys: T::KEYS,
            decode: decode_erased::<T>,
            #[cfg(test)]
            schema: T::json_schema,
        }
    }
}

// Only the test that generates the JSON Schema needs schemars.
#[cfg(test)]
pub use schemars::JsonSchema as HasSchema;
#[cfg(not(test))]
pub use std::any::Any as HasSchema;

pub(super) trait ErasedOptions: Any + Debug + Send + Sync {
    fn followed_by_erased(self: Box<Self>, later: Box<dyn ErasedOptions>)
    -> Box<dyn ErasedOptions>;
}

impl<T: RuleOptions> ErasedOptions for T {
    fn followed_by_erased(
        self: Box<Self>,
        later: Box<dyn ErasedOptions>,
    ) -> Box<dyn ErasedOptions> {
        let later = (later as Box<dyn Any>).downcast::<T>();
        debug_assert!(later.is_ok(), "the settings of one rule have one type");
        match later {
            Ok(later) => Box::new(self.followed_by(*later)),
            Err(_) => self,
        }
    }
}

fn decode_erased<T: RuleOptions>(setting: &Node) -> Result<Box<dyn ErasedOptions>, Fault> {
    T::validate(setting)?;
    Ok(Box::new(decode::<T>(setting)?))
}

/// A severity, or an object with a severity and options.
#[derive(Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "()"))]
pub(super) struct RuleSetting {
    pub severity: Option<Severity>,
    /// Decoded in a second step, once the rule is known.
    pub options: Option<Box<dyn ErasedOptions>>,
}

impl RuleSetting {
    pub fn followed_by(self, later: Self) -> Self {
        Self {
            severity: later.severity.or(self.severity),
            options: joined(self.options, later.options, ErasedOptions::followed_by_erased),
        }
    }

    pub fn options<T: RuleOptions>(&self) -> Option<&T> {
        (self.options.as_deref()? as &dyn Any).downcast_ref()
    }
}

/// Calls `join` if both values are there, and otherwise returns the one that is.
pub fn joined<T>(first: Option<T>, second: Option<T>, join: fn(T, T) -> T) -> Option<T> {
    match (first, second) {
        (Some(first), Some(second)) => Some(join(first, second)),
        (first, second) => first.or(second),
    }
}

impl<'de> Deserialize<'de> for RuleSetting {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let severity = deserializer.deserialize_any(SeverityVisitor)?;
        Ok(Self { severity, options: None })
    }
}

struct SeverityVisitor;

impl<'de> Visitor<'de> for SeverityVisitor {
    type Value = Option<Severity>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"off\", \"info\", \"warning\", \"error\" or an object with options")
    }

    fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<Self::Value, E> {
        Severity::deserialize(text.into_deserializer()).map(Some)
    }

    fn visit_map<M: MapAccess<'de>>(self, map: M) -> Result<Self::Value, M::Error> {
        #[derive(Deserialize)]
        struct WithSeverity {
            severity: Option<Severity>,
        }
        Ok(WithSeverity::deserialize(MapAccessDeserializer::new(map))?.severity)
    }
}
