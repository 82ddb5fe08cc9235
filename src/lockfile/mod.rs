//! Lockfiles as one model: importers, packages, and the edges between them. One reader a format,
//! and no I/O.

mod builder;
mod bun;
mod deno;
mod duplicates;
mod model;
mod npm;
mod pnpm;
mod resolve;
mod yarn_berry;
mod yarn_classic;

pub use duplicates::{Duplicated, LockedCopy};
pub use model::{Edge, EdgeKind, Format, Importer, Integrity, Model, Origin, Package, Setting};
pub use resolve::{Locked, Lockfile};

use crate::span::Span;
use crate::syntax::SyntaxError;

/// Why a file gives no model.
#[derive(Debug)]
pub enum Unreadable {
    /// A merge conflict, a syntax error, or a part that is missing.
    Broken(SyntaxError),
    /// The file is in this version of its format, which came after those that we know.
    TooNew(Box<str>, Span),
    /// The file is binary, obsolete or empty on purpose. There is nothing to say about it.
    Opaque,
}

impl From<SyntaxError> for Unreadable {
    fn from(error: SyntaxError) -> Self {
        Self::Broken(error)
    }
}

pub fn read(file_name: &str, text: &str) -> Result<Model, Unreadable> {
    if file_name == "bun.lockb" {
        return Err(Unreadable::Opaque);
    }
    if let Some(conflict) = SyntaxError::merge_conflict(text) {
        return Err(conflict.into());
    }
    match file_name {
        // An empty one marks a folder as a project of its own.
        "yarn.lock" if text.trim().is_empty() => Err(Unreadable::Opaque),
        _ if text.trim_start().is_empty() => {
            Err(builder::incomplete(Span::default(), "it is empty"))
        }
        "yarn.lock" if yarn_berry::recognizes(text) => yarn_berry::read(text),
        "yarn.lock" => yarn_classic::read(text),
        "pnpm-lock.yaml" => pnpm::read(text),
        "bun.lock" => bun::read(text),
        "deno.lock" => deno::read(text),
        _ => npm::read(text),
    }
}
