//! Finds the version that a lockfile has for a dependency.
//!
//! A result counts only if the lockfile was written for exactly this specifier.

use foldhash::HashMap;

use super::overrides::{self, deciding_entry};
use super::{catalogs, definition};
use crate::lockfile::{Duplicated, Edge, LockFormat, Locked, Lockfile, PackageId};
use crate::manager::Feature;
use crate::semver::Version;
use crate::specifier::Form;
use crate::url;
use crate::workspace::{Dependency, Field, Lock, Workspace};

/// The version in use, if the lockfile proves one that the deciding specifier accepts.
pub fn version(dependency: Dependency) -> Option<Version> {
    if is_unrecorded(dependency) {
        return by_elimination(dependency);
    }
    let Locked::Version(version) = look_up(dependency)? else {
        return None;
    };
    let is_accepted =
        deciding_entry(dependency).range().is_none_or(|range| range.contains(&version));
    is_accepted.then_some(version)
}

/// The entry of the version in use, with its lockfile.
pub fn package(dependency: Dependency<'_>) -> Option<(Lockfile<'_>, PackageId)> {
    let version = version(dependency)?;
    let (lockfile, id) = recorded_package(dependency)?;
    if lockfile[id].version == Some(version) { Some((lockfile, id)) } else { None }
}

/// The full hash of the commit that a git dependency is locked to. Bun records a short one for GitHub.
pub fn commit(dependency: Dependency<'_>) -> Option<&str> {
    let user = catalogs::users(dependency).next().unwrap_or(dependency);
    let (lockfile, id) = recorded_package(user)?;
    commit_of(lockfile, id)
}

pub(super) fn commit_of(lockfile: Lockfile<'_>, id: PackageId) -> Option<&str> {
    let package = lockfile.package(id);
    let address = package.url.as_ref().map_or("", |(url, _)| url);
    // pnpm has the commit at the end of the entry's key.
    let key = package.span.text(lockfile.text).trim_matches(['\'', '"']);
    let is_pnpm = lockfile.format == LockFormat::Pnpm;
    url::commit(address).or(if is_pnpm { url::commit(key) } else { None })
}

/// The entry that was locked for this very specifier, whatever its version.
pub fn recorded_package(dependency: Dependency<'_>) -> Option<(Lockfile<'_>, PackageId)> {
    let (lockfile, record) = record_of(dependency)?;
    match record {
        Record::Package(id) => Some((lockfile, id)),
        Record::Edge(edge) if edge.target.is_some() => Some((lockfile, edge.target?)),
        // A catalog records a version without its peers, which is not the key of an entry.
        Record::Edge(_) => {
            let workspace = dependency.workspace;
            let key = workspace
                .importer_key(workspace.lock_of(dependency.document)?, dependency.document);
            let mut edges = lockfile.edges_named(lockfile.importer(&key)?, dependency.name());
            Some((lockfile, edges.find_map(|edge| edge.target)?))
        }
    }
}

/// Like `version`, but a catalog entry also gets the version of one of its users.
pub fn version_in_use(dependency: Dependency) -> Option<Version> {
    version(dependency).or_else(|| catalogs::users(dependency).find_map(version))
}

/// The versions of the package that are locked for anyone and that the dependency accepts, highest
/// first.
pub fn candidates(dependency: Dependency<'_>) -> impl Iterator<Item = &Version> {
    let entry = deciding_entry(dependency);
    let mut versions: &[Version] = &[];
    if !entry.is_directive()
        && matches!(entry.form(), Form::Plain | Form::Alias(_) | Form::Invalid(_))
        && let Some(lock) = dependency.workspace.lock_of(dependency.document)
    {
        versions = lock.versions_of(entry.request.target()).unwrap_or_default();
    }
    // Many overrides of one name must not each go through all of its versions.
    if let Some(lowest) = entry.range().and_then(|range| range.lowest()) {
        versions = &versions[versions.partition_point(|version| version < lowest)..];
    }
    versions
        .iter()
        .rev()
        .filter(move |version| entry.range().is_none_or(|range| range.contains(version)))
}

/// A lockfile that cannot be read may have the link too, so no finding may assume that it does not.
pub(super) fn may_be_link(dependency: Dependency) -> bool {
    dependency.workspace.lock_of(dependency.document).is_some_and(Lock::is_broken)
        || look_up(dependency) == Some(Locked::Link)
}

/// The packages that `lock` has at several versions, among the names that `is_wanted` accepts.
pub fn duplicated<'w>(
    workspace: &'w Workspace,
    lock: &'w Lock,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<Duplicated<'w>> {
    let Some(lockfile) = lock.lockfile() else {
        return Vec::new();
    };
    let mut duplicated = lockfile.duplicated(is_wanted);
    // Yarn 1 and the first format of npm record nothing about the manifests.
    if lockfile.importers.is_empty() {
        add_manifests_as_dependents(workspace, &mut duplicated);
    }
    duplicated
}

fn add_manifests_as_dependents(workspace: &Workspace, duplicated: &mut [Duplicated]) {
    let positions: HashMap<&str, usize> =
        duplicated.iter().enumerate().map(|(index, package)| (package.name, index)).collect();
    for user in workspace.uses_of(|request| positions.contains_key(request.target())) {
        if !user.field().is_direct() {
            continue;
        }
        let locked = version(user);
        for copy in &mut duplicated[positions[user.request.target()]].copies {
            if Some(copy.version) == locked.as_ref() {
                copy.dependents.insert(0, user.document.title().to_owned());
            }
        }
    }
}

/// No lockfile records the result of an override or an extension.
pub(super) fn is_unrecorded(dependency: Dependency) -> bool {
    dependency.field() == Field::Override || dependency.field().is_extension()
}

fn by_elimination(dependency: Dependency) -> Option<Version> {
    let mut versions = candidates(dependency);
    if let (Some(only), None) = (versions.next(), versions.next()) {
        return Some(only.clone());
    }
    let declared = dependency.installed_by(dependency.workspace.root_manifest()?)?;
    if overrides::winner(declared) == Some(dependency) { version(declared) } else { None }
}

/// What a lockfile has for one dependency.
enum Record<'w> {
    Package(PackageId),
    /// pnpm records the result on the edge, even if there is no entry for it.
    Edge(Edge<'w>),
}

fn look_up(dependency: Dependency) -> Option<Locked> {
    match record_of(dependency)? {
        (lockfile, Record::Package(id)) => lockfile[id].locked(),
        (lockfile, Record::Edge(edge)) => lockfile.locked(edge),
    }
}

fn record_of(dependency: Dependency<'_>) -> Option<(Lockfile<'_>, Record<'_>)> {
    if !dependency.field().holds_packages() || is_unrecorded(dependency) {
        return None;
    }
    let lock = dependency.workspace.lock_of(dependency.document)?;
    let lockfile = lock.lockfile()?;
    let recorded = if dependency.workspace.manager.has(Feature::LocksDeclaredText) {
        definition(dependency)
    } else {
        deciding_entry(dependency)
    };
    let package = match lockfile.format {
        LockFormat::YarnClassic | LockFormat::YarnBerry => {
            lockfile.by_descriptor(dependency.name(), recorded.text())?
        }
        LockFormat::Deno => {
            let mut slots = lockfile.slots_of(recorded.request.target()).iter();
            slots.find(|slot| recorded.means(&slot.qualifier))?.package
        }
        LockFormat::OldNpm => {
            let nearest = lockfile.nearest("", dependency.name());
            nearest.filter(|&id| *lockfile[id].name == *recorded.request.target())?
        }
        LockFormat::Npm | LockFormat::Pnpm | LockFormat::Bun => {
            return Some((lockfile, through_importer(lock, lockfile, dependency, recorded)?));
        }
    };
    Some((lockfile, Record::Package(package)))
}

/// `recorded` is the entry whose text the lockfile has for `dependency`.
fn through_importer<'w>(
    lock: &Lock,
    lockfile: Lockfile<'w>,
    dependency: Dependency<'w>,
    recorded: Dependency,
) -> Option<Record<'w>> {
    let workspace = dependency.workspace;
    let importer = lockfile.importer(&workspace.importer_key(lock, dependency.document));
    let holder = match recorded.section().catalog_name() {
        Some(catalog) if recorded == definition(dependency) => {
            lockfile.graph.catalogs.get(catalogs::key(workspace.manager, catalog))?
        }
        _ => importer?,
    };
    let edge = lockfile
        .edges_named(holder, dependency.name())
        .find(|edge| edge.specifier == recorded.text())?;
    if lockfile.format == LockFormat::Pnpm {
        return Some(Record::Edge(edge));
    }
    let package = lockfile.nearest(&importer.unwrap_or(holder).location, dependency.name())?;
    Some(Record::Package(package))
}
