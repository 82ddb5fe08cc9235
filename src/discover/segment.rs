//! One part of a workspace pattern, between two slashes.

use std::ffi::OsStr;

use super::name_glob::NameGlob;
use crate::manager::Globbing;

pub(super) enum Segment {
    Literal(String),
    /// `*`
    Any,
    /// `**`
    AnyDepth,
    Glob(NameGlob),
}

impl Segment {
    pub fn new(text: &str, globbing: Globbing) -> Self {
        match text {
            _ if globbing.wildcards.is_empty() => Self::Literal(text.to_owned()),
            "*" => Self::Any,
            "**" => Self::AnyDepth,
            _ => match NameGlob::parse(text, globbing) {
                Some(glob) => Self::Glob(glob),
                None => Self::Literal(text.to_owned()),
            },
        }
    }

    pub fn matches(&self, name: &OsStr) -> bool {
        match self {
            Self::Literal(literal) => name == literal.as_str(),
            Self::Any | Self::AnyDepth => true,
            Self::Glob(glob) => glob.matches(&name.to_string_lossy()),
        }
    }

    /// What every matching name starts with.
    pub fn prefix(&self) -> &str {
        match self {
            Self::Glob(glob) => glob.prefix(),
            _ => "",
        }
    }

    /// A wildcard skips names that start with a dot, unless the pattern starts with one.
    pub fn takes_hidden(&self) -> bool {
        matches!(self, Self::Glob(glob) if glob.starts_with_dot())
    }
}
