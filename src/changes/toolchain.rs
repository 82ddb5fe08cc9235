//! Changes of the package manager, and of the versions of Node.js that a package supports.

use super::is_unchanged;
use crate::lint::{FilePair, WorkspaceFile};
use crate::workspace::{Document, Field, Role};

pub(super) struct ToolchainChange<'w> {
    pub document: &'w Document,
    /// `packageManager` or `engines.node`
    pub setting: &'static str,
    pub before: Option<String>,
    pub after: Option<String>,
}

/// Only for a manifest that is on both sides: everything about a new package is new.
pub(super) fn changes<'w>(pair: &FilePair<'w>) -> Vec<ToolchainChange<'w>> {
    let (Some(before), Some(after)) = (pair.before, pair.after) else {
        return Vec::new();
    };
    let document = after.document;
    let mut changes = Vec::new();
    // Without `packageManager`, only the lockfile identifies the manager, and the manifest may be
    // unchanged.
    if document.role == Role::Root {
        let setting = "packageManager";
        changes.push(ToolchainChange {
            document,
            setting,
            before: manager(before),
            after: manager(after),
        });
    }
    if document.is_manifest() && !is_unchanged(pair) {
        let setting = "engines.node";
        changes.push(ToolchainChange {
            document,
            setting,
            before: node(before),
            after: node(after),
        });
    }
    changes.retain(|change| change.before != change.after);
    changes
}

/// The pinned manager without its hash, or else the one that the files show.
fn manager(file: WorkspaceFile) -> Option<String> {
    match &file.document.package.toolchain {
        Some(toolchain) => toolchain.pinned.text.split('+').next().map(str::to_owned),
        None => Some(file.workspace.manager.tool?.profile().title.to_owned()),
    }
}

fn node(file: WorkspaceFile) -> Option<String> {
    let mut named = file.workspace.dependencies_named(file.document, "node");
    Some(named.find(|entry| entry.field() == Field::Engines)?.text().to_owned())
}
