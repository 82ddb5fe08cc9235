//! What was read from one file.

use std::borrow::Cow;
use std::ops::Range;

use super::request::NamedEntry;
use super::{Amendments, Damage, Defect, Duplicate, Field, Misspelling, Toolchain};
use crate::lockfile::MemberFields;
use crate::semver::Version;
use crate::span::Span;
use crate::syntax::Source;

/// A manifest, or a settings file that may hold catalogs, overrides or member patterns.
#[derive(Debug)]
pub struct Document {
    pub source: Source,
    pub role: Role,
    pub scope: Scope,
    /// Empty for a settings file.
    pub package: Package,
    pub sections: Vec<Section>,
    pub overrides: Vec<Override>,
    pub amendments: Vec<Amendments>,
    pub member_list: Option<MemberList>,
    pub defects: Vec<Defect>,
    pub duplicates: Vec<Duplicate>,
    pub misspellings: Vec<Misspelling>,
    /// The Rush subspace that it belongs to, unless that is the default one.
    pub subspace: Option<Box<str>>,
    /// The package only shows or tests something. The config has a say, so this is set after
    /// reading.
    pub is_sample: bool,
    /// The index of the lockfile that it is installed by.
    pub lock: Option<usize>,
    /// The batch that it was read in.
    pub(super) batch: usize,
    pub(super) entries: Vec<Entry>,
    /// The entries' indices, sorted by name.
    pub(super) by_name: Vec<NamedEntry>,
    /// Some name has several entries.
    pub repeats_a_name: bool,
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
    /// The user asked for this file.
    Selected,
    /// Read so that the selection can be judged.
    Context,
    /// Still a sibling, but neither judged nor compared.
    Excluded,
}

#[derive(Debug, Default)]
pub struct Package {
    pub name: Option<Mention>,
    pub version: Option<Version>,
    pub version_span: Option<Span>,
    pub is_private: bool,
    /// The package never reaches npm's registry: Rush is not told to publish it, or it is Deno's.
    pub is_marked_unpublished: bool,
    /// Lerna lists it, and the package manager does not.
    pub is_lerna_only: bool,
    /// The manifest has the keys that npm once added on installing, so it is a copy of a package.
    pub is_vendored: bool,
    pub bundles_everything: bool,
    pub bundled: Vec<Mention>,
    /// The keys of `peerDependenciesMeta`, each with whether it is optional.
    pub peer_notes: Vec<(Mention, bool)>,
    /// Siblings that Rush is told to take from the registry.
    pub decoupled: Vec<Box<str>>,
    pub toolchain: Option<Box<Toolchain>>,
    pub locked_fields: Option<Box<MemberFields>>,
    /// The registry packages that a deno.json requests outside `imports`.
    pub other_requests: Vec<Box<str>>,
    /// A deno.json takes its imports from another file.
    pub has_import_map: bool,
}

/// A string and where it stands.
#[derive(Clone, Debug)]
pub struct Mention {
    pub text: Box<str>,
    pub span: Span,
}

/// One map from names to specifiers.
#[derive(Debug)]
pub struct Section {
    pub field: Field,
    /// As reports name it: `devDependencies`, `pnpm.overrides`, `catalogs.old`.
    pub name: Cow<'static, str>,
    pub key: Span,
    pub body: Span,
    /// Why the manager never reads it. It then has no entries.
    pub unread_because: Option<Box<str>>,
    /// If it is unread, the names that it would take from a catalog.
    pub catalog_names: Vec<Box<str>>,
    pub(super) entries: Range<usize>,
}

/// One name and specifier in a section. There are millions, so it is kept small.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub request: u32,
    pub section: u32,
    pub key: Span,
    pub value: Span,
    pub field: Field,
    pub is_shared: bool,
    /// `$name` or `-` in an override: an instruction, not a specifier.
    pub is_directive: bool,
}

/// The key of an override, taken apart.
#[derive(Debug)]
pub struct Override {
    /// The key as written, after those that enclose it.
    pub path: Box<str>,
    pub name: Box<str>,
    /// The `range` of `name@range`.
    pub selector: Option<Box<str>>,
    /// The one field that pnpm's `name:prod` is for.
    pub group: Option<Field>,
    /// The override applies only below some other package.
    pub is_nested: bool,
    /// The parent as written, where the override names one direct parent.
    pub parent: Option<Box<str>>,
    pub key: Span,
    pub fault: Option<KeyFault>,
    /// False for a key at fault, and for one that only holds other keys.
    pub has_value: bool,
    pub(super) section: usize,
    /// The index of its value among the entries, or else of the next value.
    pub(super) entry: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum KeyFault {
    /// The install fails. Holds what to write instead.
    Refused(String),
    /// The install goes on without it. Holds what to write instead.
    Ignored(String),
}

/// `workspaces`, `packages` or Rush's `projects`.
#[derive(Debug)]
pub struct MemberList {
    pub key: Span,
    pub patterns: Vec<Mention>,
    /// What stands in the list's place is not a list.
    pub is_broken: bool,
    /// The parts of it that achieve nothing.
    pub idle: Vec<(Mention, UnmatchedReason)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnmatchedReason {
    MatchesNothing,
    /// The pattern names one folder, where there is no package.
    MissingFolder,
    NegationIgnored,
    /// The whole list: pnpm reads its own file instead.
    ListIgnored,
    /// The whole list: it stands in a member.
    ListInMember,
}

impl Document {
    pub fn new(source: Source, role: Role) -> Self {
        Self {
            source,
            role,
            scope: Scope::Context,
            package: Package::default(),
            sections: Vec::new(),
            overrides: Vec::new(),
            amendments: Vec::new(),
            member_list: None,
            defects: Vec::new(),
            duplicates: Vec::new(),
            misspellings: Vec::new(),
            subspace: None,
            is_sample: false,
            lock: None,
            batch: 0,
            entries: Vec::new(),
            by_name: Vec::new(),
            repeats_a_name: false,
        }
    }

    pub fn is_complete(&self) -> bool {
        self.defects.iter().all(|defect| defect.damage == Damage::Nothing)
    }

    /// The defect that kept all of it from being read.
    pub fn fatal_defect(&self) -> Option<&Defect> {
        self.defects.iter().find(|defect| defect.damage == Damage::Everything)
    }

    pub fn is_manifest(&self) -> bool {
        matches!(self.role, Role::Root | Role::Member)
    }

    pub fn is_deno_json(&self) -> bool {
        is_deno_json(&self.source)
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

    /// Named, versioned, not private and no sample.
    pub fn is_published(&self) -> bool {
        let package = &self.package;
        package.name.is_some()
            && package.version_span.is_some()
            && !package.is_private
            && !package.is_marked_unpublished
            && !self.is_sample
    }

    /// The package's version, unless that is a `0.0.0-…` that stands in until a release sets the
    /// real one.
    pub fn released_version(&self) -> Option<&Version> {
        self.package
            .version
            .as_ref()
            .filter(|version| version.numbers() != (0, 0, 0) || !version.is_prerelease())
    }

    /// Where to point when the subject is the package as a whole.
    pub fn identity_span(&self) -> Span {
        let name = self.package.name.as_ref().map(|name| name.span);
        self.package.version_span.or(name).unwrap_or_default()
    }
}

/// The names of Deno's manifest, in order of precedence.
pub(super) const DENO_FILES: [&str; 2] = ["deno.json", "deno.jsonc"];

pub(super) fn is_deno_json(source: &Source) -> bool {
    DENO_FILES.contains(&source.file_name())
}

impl MemberList {
    pub(super) fn new(key: Span, patterns: Vec<Mention>) -> Self {
        Self { key, patterns, is_broken: false, idle: Vec::new() }
    }
}

impl Section {
    /// Deno's map, whose keys are what the code imports and need not be package names.
    pub const IMPORTS: &str = "imports";

    /// `old` for `catalogs.old`, and the empty name for `catalog`.
    pub fn catalog_name(&self) -> Option<&str> {
        (self.field == Field::Catalog).then(|| self.name.strip_prefix("catalogs.").unwrap_or(""))
    }
}

impl Override {
    /// The key at the top level that holds this one, or else this key itself.
    pub fn outermost(&self) -> &str {
        self.path.split(" > ").next().unwrap_or(&self.path)
    }

    pub fn section<'d>(&self, document: &'d Document) -> &'d Section {
        &document.sections[self.section]
    }
}
