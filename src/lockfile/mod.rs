//! Lockfiles as one graph of importers, packages and edges. There is one reader per format, and no
//! I/O.
//!
//! A reader records what is wrong inside a file, but gives no verdict: whether a flaw fails an
//! install depends on the package manager and its release.

mod builder;
mod bun;
mod deno;
mod duplicates;
mod hashes;
mod integrity;
mod member_fields;
mod model;
mod npm;
mod pnpm;
pub mod pnpm_checksum;
mod pnpm_key;
mod view;
mod yarn_berry;
mod yarn_berry_layout;
mod yarn_classic;
pub mod yarn_keys;

pub use duplicates::{Duplicated, LockedCopy};
pub use hashes::{HashChange, RecordedHashes};
pub use integrity::Integrity;
pub use member_fields::{MemberFields, MetaKey, Spanned};
pub use model::{
    Edge, EdgeKind, Flaw, FlawKind, Graph, Importer, LockFormat, Origin, Package, PackageId,
    Setting, Slot,
};
pub use view::{Locked, Lockfile, PackageSet};

use crate::manager::files::{BUN_BINARY_LOCK, BUN_LOCK, DENO_LOCK, PNPM_LOCK, YARN_LOCK};
use crate::span::Span;
use crate::syntax::SyntaxError;

/// Why a file gives no graph.
#[derive(Debug)]
pub enum Unreadable {
    /// A merge conflict, a syntax error, or a missing part.
    Broken(SyntaxError),
    /// The file has this version of its format, which is newer than the supported ones.
    TooNew(Box<str>, Span),
    /// The file may be valid, but there is no reader for it.
    Unsupported(Unsupported),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsupported {
    Binary,
    ObsoleteFormat,
    /// The file locks only pnpm itself and its config dependencies.
    NoProject,
}

impl From<SyntaxError> for Unreadable {
    fn from(error: SyntaxError) -> Self {
        Self::Broken(error)
    }
}

pub fn read(file_name: &str, text: &str) -> Result<Graph, Unreadable> {
    if file_name == BUN_BINARY_LOCK {
        return Err(Unreadable::Unsupported(Unsupported::Binary));
    }
    if let Some(conflict) = SyntaxError::merge_conflict(text) {
        return Err(conflict.into());
    }
    match file_name {
        YARN_LOCK if yarn_berry::recognizes(text) => yarn_berry::read(text),
        YARN_LOCK => yarn_classic::read(text),
        _ if text.trim_start().is_empty() => {
            Err(builder::broken(Span::default(), "the file is empty"))
        }
        PNPM_LOCK => pnpm::read(text),
        BUN_LOCK => bun::read(text),
        DENO_LOCK => deno::read(text),
        _ => npm::read(text),
    }
}
