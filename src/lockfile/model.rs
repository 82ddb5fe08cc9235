//! What every lockfile holds, whatever its format.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use crate::semver::Version;
use crate::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Version 1, which records nothing of the manifests.
    OldNpm,
    Npm,
    Pnpm,
    YarnClassic,
    YarnBerry,
    Bun,
    Deno,
}

/// What a lockfile holds. Its edges are places in the file's text, so it is read through a
/// [`super::Lockfile`].
#[derive(Debug)]
pub struct Model {
    pub format: Format,
    pub importers: Vec<Importer>,
    /// The recorded catalogs, each with its name as `folder`. The default one's name is empty.
    pub catalogs: Vec<Importer>,
    pub packages: Vec<Package>,
    /// False where only the importers were read.
    pub has_packages: bool,
    pub settings: Vec<Setting>,
    pub(super) edges: Vec<StoredEdge>,
    /// The strings that the file has only in an escaped form. Their offsets go on from its end.
    pub(super) unescaped: String,
    pub(super) by_folder: HashMap<Box<str>, usize>,
    /// For each name that is asked for, its packages by qualifier, sorted. A qualifier is what
    /// tells them apart in this format: the folder above, a version, or a range.
    pub(super) slots: HashMap<Box<str>, Vec<(Box<str>, usize)>>,
}

/// The record of one of the project's own manifests.
#[derive(Debug, Default)]
pub struct Importer {
    /// Relative to the lockfile's project, and so empty for the root.
    pub folder: Box<str>,
    pub name: Option<Box<str>>,
    /// Where its search for a package starts, in a format that is a tree.
    pub location: Box<str>,
    pub span: Span,
    /// pnpm's copy of `publishConfig.directory`.
    pub publish_directory: Option<Box<str>>,
    /// The names that pnpm has as `injected`.
    pub injected: Vec<Box<str>>,
    pub edges: Range<usize>,
    pub(super) edges_by_name: OnceLock<Vec<usize>>,
}

#[derive(Debug, Default)]
pub struct Package {
    /// The package's own name, whatever alias it goes by.
    pub name: Box<str>,
    pub version: Option<Version>,
    pub origin: Origin,
    /// Where it is fetched from, if the file says.
    pub url: Option<(Box<str>, Span)>,
    pub integrity: Integrity,
    /// Where the package lies, in a format that is a tree of folders.
    pub location: Box<str>,
    pub span: Span,
    /// The integrity of npm's patch for it.
    pub patch: Option<Box<str>>,
    /// The package brings what it needs along, in a bundle or a lockfile of its own.
    pub is_self_contained: bool,
    pub edges: Range<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Registry,
    Git,
    /// A link to the importer in this folder.
    Link(Box<str>),
    /// A path, a URL, a patch, or the inside of another package's tarball.
    Other,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Integrity {
    #[default]
    Missing,
    Sha1,
    /// A stronger hash, or a package that the format has none for.
    Sound,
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
    /// Empty where the format does not keep it.
    pub specifier: &'l str,
    /// What it resolved to, where the format says so on the edge.
    pub reference: &'l str,
    pub kind: EdgeKind,
    pub span: Span,
}

/// There are millions, so the strings stay where they are.
#[derive(Clone, Copy, Debug)]
pub(super) struct StoredEdge {
    pub name: Span,
    pub specifier: Span,
    pub reference: Span,
    pub kind: EdgeKind,
}

/// Something of the project's configuration, as it was when the file was written.
#[derive(Debug)]
pub struct Setting {
    /// The top-level key, such as `overrides`.
    pub group: &'static str,
    pub key: Box<str>,
    pub value: Box<str>,
    pub span: Span,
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

impl Integrity {
    pub(super) fn of(hashes: Option<&str>) -> Self {
        match hashes.map(str::trim) {
            None | Some("") => Self::Missing,
            Some(hashes) if hashes.split_whitespace().all(|hash| hash.starts_with("sha1-")) => {
                Self::Sha1
            }
            Some(_) => Self::Sound,
        }
    }
}

impl Origin {
    /// Tells the origin from the address, for a format that records nothing else.
    pub(super) fn of_url(url: &str) -> Self {
        match url.split_once(':').map(|(scheme, _)| scheme) {
            Some("http" | "https")
                if url.contains("://codeload.github.com/") || url.contains(".git#") =>
            {
                Self::Git
            }
            Some("http" | "https") => Self::Registry,
            Some(scheme) if scheme.starts_with("git") || scheme == "ssh" => Self::Git,
            _ => Self::Other,
        }
    }
}

impl Package {
    /// `name@version`
    pub fn title(&self) -> String {
        self.version
            .as_ref()
            .map_or(self.name.to_string(), |version| format!("{}@{version}", self.name))
    }
}
