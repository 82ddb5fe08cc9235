//! `patchedDependencies` and `packageExtensions`: changes to third-party packages.

use std::ops::Range;

use super::{Dependency, Document, Mention, Workspace};
use crate::span::Span;
use crate::specifier::split_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AmendmentKind {
    Patch,
    Extension,
}

/// One `patchedDependencies` or `packageExtensions` setting in one file.
#[derive(Debug)]
pub struct Amendments {
    pub kind: AmendmentKind,
    /// As reports name it, such as `pnpm.patchedDependencies`.
    pub name: &'static str,
    pub key: Span,
    /// Why the manager never reads it. It then has no entries.
    pub unread_because: Option<Box<str>>,
    pub entries: Vec<Amendment>,
    /// The checksum that pnpm 10 and later record for a list of extensions.
    pub pnpm_checksum: Option<Box<str>>,
}

#[derive(Debug)]
pub struct Amendment {
    /// `name` or `name@range`.
    pub key: Mention,
    /// A patch's path, from the folder of the file that lists it.
    pub file: Option<Mention>,
    /// The sections of the file that hold what an extension adds.
    pub sections: Range<usize>,
}

impl AmendmentKind {
    pub const ALL: [Self; 2] = [Self::Patch, Self::Extension];

    pub fn setting(self) -> &'static str {
        match self {
            Self::Patch => "patchedDependencies",
            Self::Extension => "packageExtensions",
        }
    }

    /// The setting's name inside the `pnpm` field of package.json.
    pub fn pnpm_setting(self) -> &'static str {
        match self {
            Self::Patch => "pnpm.patchedDependencies",
            Self::Extension => "pnpm.packageExtensions",
        }
    }
}

impl Workspace {
    /// Each patch or extension that is in force, with the file that lists it.
    pub fn amendments(&self, kind: AmendmentKind) -> impl Iterator<Item = (&Document, &Amendment)> {
        self.root_documents().iter().flat_map(move |document| {
            let lists = document.amendments.iter().filter(move |list| list.kind == kind);
            lists.flat_map(|list| &list.entries).map(move |entry| (document, entry))
        })
    }

    /// The dependencies and peers that an extension adds.
    pub fn added_by<'w>(
        &'w self,
        holder: &'w Document,
        extension: &Amendment,
    ) -> impl Iterator<Item = Dependency<'w>> + use<'w> {
        let sections = holder.sections[extension.sections.clone()].iter();
        sections.flat_map(move |section| self.dependencies_in(holder, section))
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
