//! What was read from one file.

use super::{
    Amendments, Damage, Defect, DocumentId, Duplicate, Entry, EntryId, LockId, MemberList,
    Misspelling, NameId, Override, PackageFields, PolicySetting, Section, SectionId,
};
use crate::manager::files::DENO_MANIFESTS;
use crate::semver::Version;
use crate::span::Span;
use crate::syntax::Source;

/// A manifest, a lockfile, or a settings file that may hold catalogs, overrides or member patterns.
#[derive(Debug)]
pub struct Document {
    /// Set when the workspace is assembled. A lockfile has none of its own.
    pub id: DocumentId,
    pub source: Source,
    pub role: Role,
    pub scope: Scope,
    /// Empty for a settings file.
    pub package: PackageFields,
    pub sections: Vec<Section>,
    pub entries: Vec<Entry>,
    /// The entries, sorted by name.
    pub by_name: Vec<NamedEntry>,
    /// Some name has several entries.
    pub repeats_a_name: bool,
    pub overrides: Vec<Override>,
    pub amendments: Vec<Amendments>,
    pub member_list: Option<MemberList>,
    pub policy: Vec<PolicySetting>,
    pub defects: Vec<Defect>,
    pub duplicates: Vec<Duplicate>,
    pub misspellings: Vec<Misspelling>,
    /// The Rush subspace that the file belongs to, unless that is the default one.
    pub subspace: Option<Box<str>>,
    /// The package only shows or tests something. This depends on the config, so it is set after
    /// reading.
    pub is_sample: bool,
    /// The lockfile that the package is installed from.
    pub lock: Option<LockId>,
    /// The number of the batch that the file was read in.
    pub batch: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Root,
    Settings,
    Member,
    Lockfile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The user requested this file.
    Selected,
    /// The file is read so that the selection can be checked.
    Context,
    /// The package is still a sibling, but is neither checked nor compared.
    Excluded,
}

/// A name and an entry that has it. Both are packed into one word, so that they sort fast.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NamedEntry(u64);

impl NamedEntry {
    pub fn new(name: NameId, entry: EntryId) -> Self {
        Self((name.index() as u64) << 32 | entry.index() as u64)
    }

    pub fn name(self) -> NameId {
        NameId::new((self.0 >> 32) as usize)
    }

    pub fn entry(self) -> EntryId {
        EntryId::new(self.0 as u32 as usize)
    }
}

impl Document {
    pub fn new(source: Source, role: Role) -> Self {
        Self {
            id: DocumentId::default(),
            source,
            role,
            scope: Scope::Context,
            package: PackageFields::default(),
            sections: Vec::new(),
            entries: Vec::new(),
            by_name: Vec::new(),
            repeats_a_name: false,
            overrides: Vec::new(),
            amendments: Vec::new(),
            member_list: None,
            policy: Vec::new(),
            defects: Vec::new(),
            duplicates: Vec::new(),
            misspellings: Vec::new(),
            subspace: None,
            is_sample: false,
            lock: None,
            batch: 0,
        }
    }

    pub fn section(&self, id: SectionId) -> &Section {
        &self.sections[id.index()]
    }

    pub fn is_complete(&self) -> bool {
        self.defects.iter().all(|defect| defect.damage == Damage::Nothing)
    }

    /// The defect that kept the whole file from being read.
    pub fn fatal_defect(&self) -> Option<&Defect> {
        self.defects.iter().find(|defect| defect.damage == Damage::Everything)
    }

    pub fn is_manifest(&self) -> bool {
        matches!(self.role, Role::Root | Role::Member)
    }

    pub fn is_deno_json(&self) -> bool {
        DENO_MANIFESTS.contains(&self.source.file_name())
    }

    pub fn is_selected(&self) -> bool {
        self.scope == Scope::Selected
    }

    pub fn package_name(&self) -> Option<&str> {
        self.package.name.as_ref().map(|name| &*name.text)
    }

    /// The package's name, or else the file's.
    pub fn title(&self) -> &str {
        self.package_name().unwrap_or(&self.source.name)
    }

    /// The package has a name and a version, and is neither private nor a sample.
    pub fn is_published(&self) -> bool {
        let package = &self.package;
        package.name.is_some()
            && package.version_span.is_some()
            && !package.is_private
            && !package.is_marked_unpublished
            && !self.is_sample
    }

    /// The package's version, unless that is a `0.0.0-…` which a release will replace.
    pub fn released_version(&self) -> Option<&Version> {
        let version = self.package.version.as_ref()?;
        let is_placeholder = version.numbers() == (0, 0, 0) && version.is_prerelease();
        if is_placeholder { None } else { Some(version) }
    }

    /// Where to point when the subject is the package as a whole.
    pub fn identity_span(&self) -> Span {
        let name = self.package.name.as_ref().map(|name| name.span);
        self.package.version_span.or(name).unwrap_or_default()
    }
}
