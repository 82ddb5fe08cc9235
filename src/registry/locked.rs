//! The advisories of a whole locked tree.
//!
//! One request per registry covers every locked version. Metadata is then fetched only for the
//! packages that are affected, and for those that an upgrade may involve.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::package::Advisory;
use super::query::{Advisories, Query};
use crate::lockfile::{Origin, Package, PackageId};
use crate::resolve::tree::Tree;
use crate::semver::Version;
use crate::specifier::name_fault;
use crate::url;

/// This many dependents of an affected package are considered for an upgrade.
const MAX_DEPENDENTS: usize = 50;
/// Metadata is fetched for this many packages on the path to each of them.
const MAX_PATH_LENGTH: usize = 8;

/// The locked packages of one project that may be sent to a registry.
pub struct LockedQuery<'w> {
    pub(super) packages: Vec<&'w Package>,
    pub(super) advisories: Advisories,
    pub(super) is_for_base: bool,
}

/// The versions of each name to send to one registry.
pub(super) type LockedVersions<'w> = BTreeMap<&'w str, BTreeSet<&'w Version>>;

/// What the registries said about one project's locked packages.
#[derive(Default)]
pub struct LockedAdvisories {
    pub(super) by_name: HashMap<Box<str>, Checked>,
    pub(super) has_gaps: bool,
}

/// The versions of one name that a registry checked, and the advisories that it returned for them.
#[derive(Clone, Default)]
pub(super) struct Checked {
    pub versions: BTreeSet<Version>,
    pub advisories: Arc<[Advisory]>,
}

impl<'w> LockedQuery<'w> {
    /// `own` are the names of the repository's members, which are never sent.
    pub fn new(
        trees: &[Tree<'w>],
        own: &HashSet<&str>,
        advisories: Advisories,
        is_for_base: bool,
    ) -> Self {
        let mut packages = Vec::new();
        for tree in trees {
            let selected = tree.routes_from(|direct| direct.dependency.document.is_selected());
            // An extension or a plugin can add a dependency that the lockfile does not record.
            let takes_all = tree.lock.document.is_selected()
                && tree.workspace.documents_near(tree.lock).iter().all(|file| file.is_selected());
            for id in tree.lockfile.ids() {
                let package = tree.package(id);
                if (takes_all || selected.to(id).is_some())
                    && is_from_a_registry(package)
                    && !own.contains(&*package.name)
                {
                    packages.push(package);
                }
            }
        }
        Self { packages, advisories, is_for_base }
    }
}

fn is_from_a_registry(package: &Package) -> bool {
    let is_bundled =
        package.origin == Origin::Other && package.is_self_contained && package.url.is_none();
    (package.origin == Origin::Registry || is_bundled)
        && !package.is_from_jsr
        && package.version.is_some()
        && name_fault(&package.name).is_none()
}

/// The host that the lockfile fetches the package from, unless that is `registry`. A package from
/// the public registry has no private name, so it may be sent to any registry.
pub(super) fn other_host<'p>(package: &'p Package, registry: &str) -> Option<&'p str> {
    let host = url::host(&package.url.as_ref()?.0)?;
    let canonical = url::canonical_host(host);
    let is_expected =
        canonical == url::canonical_host(registry) || url::is_public_registry(&canonical);
    if is_expected { None } else { Some(host) }
}

impl LockedAdvisories {
    /// The advisories of a locked package, the worst first. `None` if it was not checked.
    pub fn of(&self, package: &Package) -> Option<Vec<&Advisory>> {
        let version = package.version.as_ref()?;
        let checked = self.by_name.get(&package.name)?;
        if !is_from_a_registry(package) || !checked.versions.contains(version) {
            return None;
        }
        Some(checked.advisories.iter().filter(|advisory| advisory.affects(version)).collect())
    }

    pub fn is_affected(&self, package: &Package) -> bool {
        self.of(package).is_some_and(|advisories| !advisories.is_empty())
    }

    /// Adds the packages whose metadata is needed to suggest a fix for each advisory.
    pub fn extend_query<'w>(&self, tree: &Tree<'w>, query: &mut Query<'w>) {
        let affected: Vec<PackageId> =
            tree.lockfile.ids().filter(|&id| self.is_affected(tree.package(id))).collect();
        if affected.is_empty() {
            return;
        }
        let routes = tree.routes();
        for id in affected {
            query.names.entry(&tree.package(id).name).or_default();
            for requirement in tree.dependents(id).iter().take(MAX_DEPENDENTS) {
                for above in routes.backwards(requirement.dependent).take(MAX_PATH_LENGTH) {
                    let package = tree.package(above);
                    if self.of(package).is_some() {
                        query.names.entry(&package.name).or_default();
                        query.with_dependencies.insert(&package.name);
                    }
                }
            }
        }
    }
}
