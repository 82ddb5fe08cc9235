//! An entry in a list of approvals or exceptions: a name or a glob, perhaps with versions.

use crate::manager::policy::{NameSyntax, Support};
use crate::semver::{Range, Version};
use crate::specifier::split_name;

pub struct Pattern<'t> {
    pub name: &'t str,
    pub selector: Selector,
    has_prefix: bool,
}

pub enum Selector {
    AnyVersion,
    /// `1.0.0`, or `1.0.0 || 1.1.0`
    Versions(Vec<Version>),
    Range(Range),
    Tag,
    /// Git, a URL or a path.
    Source,
}

impl<'t> Pattern<'t> {
    pub fn parse(text: &'t str) -> Self {
        let rest = text.strip_prefix("npm:").or(text.strip_prefix("jsr:"));
        let text = rest.unwrap_or(text);
        let (name, selector) = split_name(text);
        let is_source = text.contains(':') || (!name.starts_with('@') && name.contains('/'));
        let selector = match selector {
            _ if is_source => Selector::Source,
            None => Selector::AnyVersion,
            Some(text) => Selector::parse(text),
        };
        Self { name, selector, has_prefix: rest.is_some() }
    }

    pub fn is_glob(&self) -> bool {
        self.name.contains('*') || self.name.starts_with('!')
    }

    /// What a manager with this syntax does with the entry, and the name of the form that decides.
    pub fn support(&self, syntax: NameSyntax) -> (Support, &'static str) {
        if !self.has_prefix && syntax.unprefixed != Support::Works {
            return (syntax.unprefixed, "a name without a protocol");
        }
        match (&self.selector, self.is_glob()) {
            (Selector::Source, _) | (Selector::AnyVersion, false) => (Support::Works, "a name"),
            (Selector::AnyVersion, true) => (syntax.glob, "a glob"),
            (_, true) if syntax.glob == Support::Works => (syntax.range, "a glob with a version"),
            (_, true) => (syntax.glob, "a glob"),
            (Selector::Versions(_), false) => (syntax.version, "a version"),
            // `a@*` is a name with no limit.
            (Selector::Range(range), false)
                if range.text() == "*" && syntax.range != Support::Fails =>
            {
                (syntax.version, "a range")
            }
            (Selector::Range(_), false) => (syntax.range, "a range"),
            (Selector::Tag, false) => (syntax.range, "a tag"),
        }
    }

    pub fn accepts(&self, version: &Version) -> bool {
        match &self.selector {
            Selector::AnyVersion => true,
            Selector::Versions(versions) => versions.contains(version),
            Selector::Range(range) => range.contains(version),
            Selector::Tag | Selector::Source => false,
        }
    }
}

impl Selector {
    fn parse(text: &str) -> Self {
        let versions: Result<Vec<Version>, _> =
            text.split("||").map(|part| Version::parse_loose(part.trim())).collect();
        match versions {
            Ok(versions) => Self::Versions(versions),
            Err(_) => text.parse().map_or(Self::Tag, Self::Range),
        }
    }
}
