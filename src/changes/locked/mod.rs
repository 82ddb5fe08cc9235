//! The differences between two states of a lockfile.

mod moves;
mod packages;
mod side;
mod words;

use std::collections::BTreeSet;

use foldhash::HashSet;

pub(super) use self::packages::PackageChange;
use self::side::Side;
pub(super) use self::words::{Concern, Group, count_to_show};
use super::is_unchanged;
use crate::lint::{FilePair, WorkspaceFile};
use crate::lockfile::{Origin, Package};
use crate::resolve::tree::Tree;
use crate::semver::Version;
use crate::url;
use crate::workspace::Document;

pub(super) struct LockChange<'w> {
    pub document: &'w Document,
    /// The number of distinct names and versions that were added.
    pub added: usize,
    pub removed: usize,
    pub new_hosts: BTreeSet<&'w str>,
    /// Packages from git or a tarball, each with its address.
    pub new_sources: BTreeSet<(&'w str, &'w str)>,
    /// Sorted by name.
    pub packages: Vec<PackageChange<'w>>,
    /// False if the lockfile is new or gone.
    pub is_on_both_sides: bool,
}

impl<'w> LockChange<'w> {
    /// `None` unless the pair is a lockfile that differs in one of these ways.
    pub fn of(pair: &FilePair<'w>) -> Option<Self> {
        let lock = pair.after.or(pair.before)?.lock()?;
        if is_unchanged(pair) {
            return None;
        }
        let before = packages(pair.before)?;
        let after = packages(pair.after)?;
        let old = identities(&before);
        let new = identities(&after);
        let (old_side, new_side) = rayon::join(|| side(pair.before), || side(pair.after));
        let change = Self {
            document: &lock.document,
            added: new.difference(&old).count(),
            removed: old.difference(&new).count(),
            new_hosts: &hosts(&after) - &hosts(&before),
            new_sources: &sources(&after) - &sources(&before),
            packages: packages::compare(old_side.as_ref(), new_side.as_ref()),
            is_on_both_sides: pair.before.is_some() && pair.after.is_some(),
        };
        let is_same = change.added + change.removed == 0
            && change.new_hosts.is_empty()
            && change.new_sources.is_empty()
            && change.packages.is_empty();
        if is_same { None } else { Some(change) }
    }
}

fn side(file: Option<WorkspaceFile<'_>>) -> Option<Side<'_>> {
    let file = file?;
    Some(Side::new(Tree::new(file.workspace, file.lock()?)?))
}

fn identities<'w>(packages: &[&'w Package]) -> HashSet<(&'w str, &'w Option<Version>)> {
    packages.iter().map(|package| (&*package.name, &package.version)).collect()
}

fn hosts<'w>(packages: &[&'w Package]) -> BTreeSet<&'w str> {
    let urls = packages.iter().filter_map(|package| package.url.as_ref());
    urls.filter_map(|(url, _)| url::host(url)).filter(|host| !host.is_empty()).collect()
}

fn sources<'w>(packages: &[&'w Package]) -> BTreeSet<(&'w str, &'w str)> {
    packages.iter().filter_map(|package| Some((&*package.name, own_source(package)?))).collect()
}

/// A lockfile's packages: an empty list where there is no file, and `None` where the file lists
/// none.
fn packages(file: Option<WorkspaceFile<'_>>) -> Option<Vec<&Package>> {
    let Some(file) = file else { return Some(Vec::new()) };
    let lockfile = file.lock()?.lockfile().filter(|lockfile| lockfile.has_packages)?;
    Some(lockfile.packages().filter(|package| !package.is_link()).collect())
}

/// The address that a package comes from, unless that is a registry or a folder.
fn own_source(package: &Package) -> Option<&str> {
    let (url, _) = package.url.as_ref()?;
    // npm's lockfile distinguishes a registry's tarball from any other only by the layout of its path.
    let is_registry = ["/-/", "/download/@", "/~/"].iter().any(|layout| url.contains(layout));
    match package.origin {
        Origin::Registry => !is_registry,
        _ if url.starts_with("file:") => url.contains(".tgz") || url.contains(".tar"),
        _ => true,
    }
    .then_some(url)
}
