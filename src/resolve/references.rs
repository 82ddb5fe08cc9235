//! Follows `$name` and `catalog:` to the entry that defines a dependency's specifier.

use super::catalogs;
use crate::manager::Feature;
use crate::workspace::{Dependency, Field};

/// The fields in which `$name` is looked up, in order.
const REFERENCE_ORDER: [Field; 4] = [Field::Dev, Field::Optional, Field::Dependencies, Field::Peer];

/// The entry that says what is wanted: `dependency` itself, unless it refers to another.
pub fn definition(dependency: Dependency<'_>) -> Dependency<'_> {
    let declared = referent(dependency).unwrap_or(dependency);
    catalogs::entry(declared).unwrap_or(declared)
}

/// The root's dependency that an override's `$name` refers to.
pub fn referent(value: Dependency<'_>) -> Option<Dependency<'_>> {
    let name = value.reference()?;
    let workspace = value.workspace;
    if workspace.manager.lacks(Feature::References) {
        return None;
    }
    let root = workspace.root_manifest()?;
    for field in REFERENCE_ORDER {
        if field == Field::Peer && workspace.manager.lacks(Feature::ReferenceToPeer) {
            continue;
        }
        if let Some(found) =
            workspace.dependencies_named(root, name).find(|entry| entry.field() == field)
        {
            return Some(found);
        }
    }
    None
}
