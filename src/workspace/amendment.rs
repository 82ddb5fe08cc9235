//! `patchedDependencies` and `packageExtensions`: changes to other people's packages.

use super::Mention;
use crate::span::Span;
use crate::specifier::split_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AmendmentKind {
    Patch,
    Extension,
}

/// One such setting in one file.
#[derive(Debug)]
pub struct Amendments {
    pub kind: AmendmentKind,
    /// As reports name it, such as `pnpm.patchedDependencies`.
    pub name: &'static str,
    pub key: Span,
    /// Why the manager never reads it. It then has no entries.
    pub unread_because: Option<Box<str>>,
    pub entries: Vec<Amendment>,
}

#[derive(Debug)]
pub struct Amendment {
    /// `name` or `name@range`.
    pub key: Mention,
    /// A patch's path, from the folder of the file that lists it.
    pub file: Option<Mention>,
}

impl AmendmentKind {
    pub const ALL: [Self; 2] = [Self::Patch, Self::Extension];

    pub fn setting(self) -> &'static str {
        match self {
            Self::Patch => "patchedDependencies",
            Self::Extension => "packageExtensions",
        }
    }

    /// Its place inside the `pnpm` field of package.json.
    pub fn pnpm_setting(self) -> &'static str {
        match self {
            Self::Patch => "pnpm.patchedDependencies",
            Self::Extension => "pnpm.packageExtensions",
        }
    }
}

impl Amendment {
    pub fn name(&self) -> &str {
        split_name(&self.key.text).0
    }

    /// The `range` of `name@range`.
    pub fn selector(&self) -> Option<&str> {
        split_name(&self.key.text).1
    }
}
