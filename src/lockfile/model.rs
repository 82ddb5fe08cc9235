//! What every lockfile holds, whatever its format.

use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::integrity::Integrity;
use super::member_fields::MemberFields;
use crate::semver::Version;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LockFormat {
    /// Version 1 of package-lock.json, which does not record the manifests.
    OldNpm,
    Npm,
    Pnpm,
    YarnClassic,
    YarnBerry,
    Bun,
    Deno,
}

/// The contents of a lockfile: importers and packages are the nodes, and dependencies the edges.
///
/// Edges refer to the text of the file, so a graph is read through a [`super::Lockfile`].
#[derive(Debug)]
pub struct Graph {
    pub format: LockFormat,
    /// `None` if the file does not state one.
    pub version: Option<FormatVersion>,
    pub importers: Vec<Importer>,
    /// The recorded catalogs by name. The default catalog has the empty name.
    pub catalogs: BTreeMap<Box<str>, Importer>,
    /// False if only the importers were read.
    pub has_packages: bool,
    /// Whether a package without the mark for an install script is known to have none.
    pub records_install_scripts: bool,
    pub settings: RecordedSettings,
    pub flaws: Vec<Flaw>,
    pub(super) packages: Vec<Package>,
    pub(super) edges: Vec<StoredEdge>,
    /// Strings that the file has only in escaped form. Their offsets continue after the file's end.
    pub(super) unescaped: String,
    pub(super) importers_by_folder: HashMap<Box<str>, usize>,
    /// The slots of each requested name, sorted by qualifier.
    pub(super) slots: HashMap<Box<str>, Vec<Slot>>,
}

/// The major version of a lockfile's format.
#[derive(Clone, Copy, Debug)]
pub struct FormatVersion {
    pub major: u32,
    pub span: Span,
}

/// The position of a package in its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PackageId(NonZeroU32);

/// One way to request a package under some name.
#[derive(Debug)]
pub struct Slot {
    /// What distinguishes the packages of one name: the parent folder, a version or a range.
    pub qualifier: Box<str>,
    pub package: PackageId,
}

/// The record of one of the project's own manifests.
#[derive(Debug, Default)]
pub struct Importer {
    /// Relative to the lockfile's project, so the root's is empty.
    pub folder: Box<str>,
    pub name: Option<Box<str>>,
    /// Where the search for its dependencies starts, in a format that is a tree of folders.
    pub location: Box<str>,
    pub span: Span,
    pub fields: Option<Box<MemberFields>>,
    pub edges: Range<usize>,
    pub(super) edges_by_name: OnceLock<Vec<usize>>,
}

/// One installed copy of a package. A name and version can have several: one per folder for npm and
/// Bun, and one per set of peers for pnpm and Deno.
#[derive(Clone, Debug, Default)]
pub struct Package {
    /// The real name, even if the package is installed under an alias.
    pub name: Box<str>,
    pub version: Option<Version>,
    pub origin: Origin,
    /// Where the package is downloaded from, if the file records that.
    pub url: Option<(Box<str>, Span)>,
    pub integrity: Integrity,
    /// The hashes as they are written.
    pub hash: Excerpt,
    /// The publisher's notice, which is empty if the format records only the fact.
    pub deprecation: Option<Excerpt>,
    /// `engines.node`. It is empty if the package has none, or if the format does not record it.
    pub node_range: Excerpt,
    pub has_install_script: bool,
    /// The package is optional, and only for some operating systems or processors.
    pub is_platform_specific: bool,
    /// Deno installs the package from JSR, whose names are independent of an npm registry's.
    pub is_from_jsr: bool,
    /// The package's folder in a format that is a tree. Under Yarn 2+, its `resolution`.
    pub location: Box<str>,
    pub span: Span,
    /// The integrity of npm's patch for the package.
    pub patch: Option<Box<str>>,
    /// The package ships its dependencies, in a bundle or through a lockfile of its own.
    pub is_self_contained: bool,
    /// Set if npm installs the package on every platform although it supports only some.
    pub required_platform: Option<Box<Platform>>,
    pub edges: Range<usize>,
    /// pnpm lists the ranges of a package's peers apart from its edges. These have no targets.
    pub(super) separate_peers: Range<usize>,
}

/// A string of the file, which [`super::Lockfile::excerpt`] returns.
#[derive(Clone, Copy, Debug, Default)]
pub struct Excerpt(pub(super) Span);

/// The `os` and `cpu` lists of a package. An empty list allows everything.
#[derive(Clone, Debug)]
pub struct Platform {
    pub os: Vec<Box<str>>,
    pub cpu: Vec<Box<str>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Registry,
    Git,
    /// A link to the importer in this folder.
    Link(Box<str>),
    /// A path, a URL, a patch, or part of another package's tarball.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeKind {
    Prod,
    Dev,
    Optional,
    Peer,
    OptionalPeer,
    /// From Deno's `imports`.
    Import,
}

/// One dependency of an importer or a package.
#[derive(Clone, Copy, Debug)]
pub struct Edge<'l> {
    pub name: &'l str,
    /// Empty if the format does not record it.
    pub specifier: &'l str,
    /// What the dependency resolved to, if the format records that on the edge.
    pub reference: &'l str,
    pub kind: EdgeKind,
    pub span: Span,
    /// `None` if the lockfile has no entry for the dependency.
    pub target: Option<PackageId>,
}

/// A large lockfile has millions of edges, so their strings stay in the file's text.
#[derive(Clone, Copy, Debug)]
pub(super) struct StoredEdge {
    pub name: Span,
    pub specifier: Span,
    pub reference: Span,
    pub kind: EdgeKind,
    pub target: Option<PackageId>,
}

/// The project's configuration at the time that the file was written.
#[derive(Debug, Default)]
pub struct RecordedSettings {
    pub overrides: Vec<Setting>,
    /// The hash of each patch, by its key.
    pub patches: Vec<Setting>,
    /// The entries of pnpm's `settings`.
    pub options: Vec<Setting>,
    /// The patterns of pnpm's `ignoredOptionalDependencies`, as keys.
    pub ignored_optional: Vec<Setting>,
    pub extensions_checksum: Option<Setting>,
    pub pnpmfile_checksum: Option<Setting>,
    /// The version of pnpm itself.
    pub manager_version: Option<Setting>,
    /// Yarn's `cacheKey`.
    pub cache_key: Option<Setting>,
    /// The file has Bun's `configVersion`.
    pub has_config_version: bool,
}

#[derive(Debug)]
pub struct Setting {
    pub key: Box<str>,
    /// Empty if the value is not a scalar.
    pub value: Box<str>,
    pub span: Span,
}

/// Something in a readable file that its package manager would not have written.
#[derive(Debug)]
pub struct Flaw {
    pub kind: FlawKind,
    /// The key or the entry that has the flaw.
    pub subject: Box<str>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlawKind {
    DuplicateKey,
    /// The file ends before the section that is the subject.
    Truncated,
    /// npm: the package has a `version` that is not a version.
    MalformedVersion(PackageId),
    /// pnpm: the package is under `snapshots`, but not under `packages`.
    MissingMetadata(PackageId),
    /// Deno: a key of `specifiers` refers to a package that has no entry.
    DanglingSpecifier,
    /// Yarn 2+: an earlier entry has the same `resolution`.
    RepeatedResolution,
    /// Yarn 4: a checksum does not start with a cache key.
    ChecksumWithoutKey,
    /// Yarn 2+: the entry sorts before the one above it.
    Unsorted,
    /// Yarn 2+: Yarn writes this part of the file differently.
    Formatting,
}

impl PackageId {
    pub(super) fn new(index: usize) -> Self {
        // The limit on file size keeps the number of packages far below 2^32.
        Self(NonZeroU32::MIN.saturating_add(u32::try_from(index).unwrap_or(u32::MAX)))
    }

    /// An index for tables that have one item per package.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

impl EdgeKind {
    pub const FIELDS: [(&str, Self); 4] = [
        ("dependencies", Self::Prod),
        ("devDependencies", Self::Dev),
        ("optionalDependencies", Self::Optional),
        ("peerDependencies", Self::Peer),
    ];

    pub fn is_peer(self) -> bool {
        matches!(self, Self::Peer | Self::OptionalPeer)
    }

    pub fn is_optional(self) -> bool {
        matches!(self, Self::Optional | Self::OptionalPeer)
    }

    pub fn field(self) -> &'static str {
        match self {
            Self::Prod => "dependencies",
            Self::Dev => "devDependencies",
            Self::Optional => "optionalDependencies",
            Self::Peer | Self::OptionalPeer => "peerDependencies",
            Self::Import => "imports",
        }
    }
}

impl Edge<'_> {
    /// True for pnpm's link to a folder, which has no entry.
    pub fn is_link(self) -> bool {
        self.reference.starts_with("link:")
    }
}

impl Origin {
    /// Infers the origin from the URL, for a format that records nothing else.
    pub fn of_url(url: &str) -> Self {
        let Some((scheme, _)) = url.split_once(':') else {
            return Self::Other;
        };
        match scheme {
            "http" | "https" if url.contains("://codeload.github.com/") => Self::Git,
            "http" | "https" if url.contains(".git#") => Self::Git,
            "http" | "https" => Self::Registry,
            _ if scheme.starts_with("git") || scheme == "ssh" => Self::Git,
            _ => Self::Other,
        }
    }
}

impl Package {
    /// `name@version`
    pub fn title(&self) -> String {
        match &self.version {
            Some(version) => format!("{}@{version}", self.name),
            None => self.name.to_string(),
        }
    }

    pub fn is_link(&self) -> bool {
        matches!(self.origin, Origin::Link(_))
    }
}

impl Platform {
    pub fn supports(&self, os: &str, cpu: &str) -> bool {
        list_allows(&self.os, os) && list_allows(&self.cpu, cpu)
    }
}

/// A list names either what is allowed, or with `!` what is not.
fn list_allows(list: &[Box<str>], value: &str) -> bool {
    if list.iter().any(|item| item.strip_prefix('!') == Some(value)) {
        return false;
    }
    list.iter().all(|item| item.starts_with('!'))
        || list.iter().any(|item| **item == *value || &**item == "any")
}
