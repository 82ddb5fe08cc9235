//! What a manifest says about its own package.

use crate::lockfile::MemberFields;
use crate::semver::Version;
use crate::span::Span;

/// A string and its place in the file.
#[derive(Clone, Debug)]
pub struct Mention {
    pub text: Box<str>,
    pub span: Span,
}

/// The fields of a manifest, apart from its dependency maps.
#[derive(Debug, Default)]
pub struct PackageFields {
    pub name: Option<Mention>,
    pub version: Option<Version>,
    pub version_span: Option<Span>,
    pub is_private: bool,
    /// The package never reaches npm's registry: Rush is not told to publish it, it is Deno's, or it
    /// is an Electron application.
    pub is_marked_unpublished: bool,
    /// Lerna lists the package, and the package manager does not.
    pub is_lerna_only: bool,
    /// The manifest has the keys that npm once added on installing, so it is a copy of a package.
    pub is_vendored: bool,
    pub bundles_everything: bool,
    pub bundled: Vec<Mention>,
    /// The keys of `peerDependenciesMeta`, each with whether it is optional.
    pub peer_notes: Vec<(Mention, bool)>,
    /// The siblings that Rush is told to take from the registry.
    pub decoupled: Vec<Box<str>>,
    pub toolchain: Option<Box<Toolchain>>,
    pub locked_fields: Option<Box<MemberFields>>,
    /// The registry packages that a deno.json requests outside `imports`.
    pub other_requests: Vec<Box<str>>,
    /// A deno.json takes its imports from another file.
    pub has_import_map: bool,
}

/// What a root manifest says about the package manager to use.
#[derive(Debug)]
pub struct Toolchain {
    /// The value of `packageManager`.
    pub pinned: Mention,
    /// The alternatives under `devEngines`: each a name, and perhaps a range.
    pub required: Vec<(Mention, Option<Mention>)>,
}
