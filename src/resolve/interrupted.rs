//! Recognises a dependency whose fix is already in the lockfile.
//!
//! `--fix` writes the lockfile before the manifests. If it stops in between, the lockfile has the new
//! specifier and the manifest the old one, and the next run has to make the same fix.

use super::{catalogs, locked};
use crate::lockfile::{LockFormat, Locked};
use crate::semver::{Range, Version};
use crate::workspace::Dependency;

struct Record {
    version: Option<Version>,
}

/// Whether the lockfile has `version` for the dependency, under `range` in place of its own range.
pub fn is_locked_as(dependency: Dependency, range: &str, version: &Version) -> bool {
    let Some(text) = dependency.specifier().with_range(range) else {
        return false;
    };
    lookup(dependency, &text, range).is_some_and(|record| record.version.as_ref() == Some(version))
}

/// The commit that the lockfile has for a git dependency, under the specifier that `pin` makes of it.
pub fn pinned_commit<'w>(
    dependency: Dependency<'w>,
    pin: impl Fn(&str) -> Option<String>,
) -> Option<&'w str> {
    const MAX_COMMITS: usize = 50;
    let lockfile = dependency.workspace.lock_of(dependency.document)?.lockfile()?;
    let slots = lockfile.slots_of(dependency.name()).iter().take(MAX_COMMITS);
    let mut commits = slots.filter_map(|slot| locked::commit_of(lockfile, slot.package));
    commits.find(|commit| pin(commit).is_some_and(|text| lookup(dependency, &text, "").is_some()))
}

/// What the lockfile has for the dependency under the specifier `text`. Deno records only its `range`.
fn lookup(dependency: Dependency, text: &str, range: &str) -> Option<Record> {
    if !dependency.field().holds_packages() || locked::is_unrecorded(dependency) {
        return None;
    }
    let workspace = dependency.workspace;
    let lock = workspace.lock_of(dependency.document)?;
    let lockfile = lock.lockfile()?;
    let name = dependency.name();
    let holder = match dependency.section().catalog_name() {
        Some(catalog) => lockfile.graph.catalogs.get(catalogs::key(workspace.manager, catalog)),
        None => lockfile.importer(&workspace.importer_key(lock, dependency.document)),
    };
    let Some(holder) = holder else {
        // Yarn 1 records no manifests, and Yarn 2+ no catalogs.
        let is_yarn = matches!(lockfile.format, LockFormat::YarnClassic | LockFormat::YarnBerry);
        let id = if is_yarn { lockfile.by_descriptor(name, text)? } else { return None };
        return Some(Record { version: lockfile[id].version.clone() });
    };
    let edge = if lockfile.format == LockFormat::Deno {
        let wanted: Range = range.parse().ok()?;
        let mut edges = lockfile.edges_named(holder, dependency.request.target());
        edges.find(|edge| edge.specifier.parse::<Range>().is_ok_and(|range| range == wanted))?
    } else {
        let mut edges = lockfile.edges_named(holder, name);
        edges.find(|it| it.specifier == text || it.specifier.strip_prefix("npm:") == Some(text))?
    };
    let version = match lockfile.locked(edge) {
        Some(Locked::Version(version)) => Some(version),
        Some(Locked::Link) => None,
        // An entry of Bun's catalog has no target of its own.
        None => lockfile.nearest("", name).and_then(|id| lockfile[id].version.clone()),
    };
    Some(Record { version })
}
