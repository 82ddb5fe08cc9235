//! Lookup tables over a whole workspace. `resolve` builds them once, and is their main reader.

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::{DependencyId, DocumentId, NameId, OverrideId, SectionId};
use crate::semver::Range;

#[derive(Debug, Default)]
pub struct WorkspaceIndex {
    /// Every dependency name, at the position of its [`NameId`].
    pub names: IndexSet<Box<str>, RandomState>,
    /// The packages that can be linked, by name.
    pub siblings: HashMap<Box<str>, Vec<DocumentId>>,
    /// The sections of each catalog. The default catalog has the empty name.
    pub catalogs: HashMap<Box<str>, Vec<(DocumentId, SectionId)>>,
    /// The dependencies that refer to each catalog entry.
    pub catalog_users: HashMap<DependencyId, Vec<DependencyId>>,
    pub overrides: HashMap<NameId, OverridesOfName>,
}

/// The overrides that set one name. There can be thousands, so they are grouped by what must match.
#[derive(Debug, Default)]
pub struct OverridesOfName {
    pub all: Vec<OverrideId>,
    pub by_parent: HashMap<Box<str>, Vec<OverrideId>>,
    pub by_text: HashMap<Box<str>, Vec<OverrideId>>,
    pub by_range: Vec<(Range, OverrideId)>,
    pub unconditional: Vec<OverrideId>,
}
