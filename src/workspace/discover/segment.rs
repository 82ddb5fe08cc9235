//! One part of a workspace pattern, between two slashes.

use std::ffi::OsStr;

use glob::MatchOptions;

use crate::manager::Globbing;

pub(super) enum Segment {
    Literal(String),
    /// `*`
    Any,
    /// `**`
    AnyDepth,
    Glob {
        matcher: glob::Pattern,
        is_case_sensitive: bool,
    },
    /// `!(a|b)`
    NoneOf(Vec<Segment>),
}

impl Segment {
    pub fn new(text: &str, globbing: Globbing) -> Self {
        let excluded = text.strip_prefix("!(").and_then(|rest| rest.strip_suffix(')'));
        match (text, excluded) {
            _ if globbing.wildcards.is_empty() => Self::Literal(text.to_owned()),
            ("*", _) => Self::Any,
            ("**", _) => Self::AnyDepth,
            (_, Some(names)) if !names.contains('(') => {
                Self::NoneOf(names.split('|').map(|name| Self::new(name, globbing)).collect())
            }
            _ if !text.contains(globbing.wildcards) => Self::Literal(text.to_owned()),
            _ => {
                // Within a name, `**` is just `*`.
                let mut characters: Vec<char> = text.replace("[^", "[!").chars().collect();
                characters.dedup_by(|next, kept| (*kept, *next) == ('*', '*'));
                match glob::Pattern::new(&String::from_iter(characters)) {
                    Ok(matcher) => {
                        Self::Glob { matcher, is_case_sensitive: globbing.is_case_sensitive }
                    }
                    Err(_) => Self::Literal(text.to_owned()),
                }
            }
        }
    }

    pub fn matches(&self, name: &OsStr) -> bool {
        match self {
            Self::Literal(literal) => name == literal.as_str(),
            Self::Any | Self::AnyDepth => true,
            Self::Glob { matcher, is_case_sensitive } => {
                let options =
                    MatchOptions { case_sensitive: *is_case_sensitive, ..MatchOptions::new() };
                matcher.matches_with(&name.to_string_lossy(), options)
            }
            Self::NoneOf(excluded) => !excluded.iter().any(|segment| segment.matches(name)),
        }
    }

    /// What every name that it matches starts with.
    pub fn prefix(&self) -> &str {
        match self {
            Self::Glob { matcher, is_case_sensitive: true } => {
                matcher.as_str().split(['*', '?', '[']).next().unwrap_or_default()
            }
            _ => "",
        }
    }

    /// A wildcard passes over a name that starts with a dot.
    pub fn takes_hidden(&self) -> bool {
        matches!(self, Self::Glob { matcher, .. } if matcher.as_str().starts_with('.'))
    }
}
