//! The locked tree: a lockfile's packages, joined to the manifests that request them.
//!
//! A tree can have billions of paths, so nothing here lists them. Each search is breadth-first, and
//! visits a package a bounded number of times.

mod build;
mod leads;
mod routes;
mod upward;

pub use leads::Leads;
pub use routes::Routes;
pub use upward::{MemberPath, MemberPaths};

use super::Exposure;
use crate::lockfile::{EdgeKind, Lockfile, Package, PackageId};
use crate::workspace::{Dependency, Lock, Workspace};

/// What separates the steps of a path, as in the output of `npm audit` and `pnpm audit`.
pub const PATH_SEPARATOR: &str = " > ";

pub struct Tree<'w> {
    pub workspace: &'w Workspace,
    pub lock: &'w Lock,
    pub lockfile: Lockfile<'w>,
    /// Sorted by package.
    uses: Vec<DirectUse<'w>>,
    /// Sorted by dependent.
    requirements: Vec<Requirement<'w>>,
    /// The same, sorted by target.
    reversed: Vec<Requirement<'w>>,
}

/// A manifest's dependency, with the package that is locked for it.
#[derive(Clone, Copy)]
pub struct DirectUse<'w> {
    pub dependency: Dependency<'w>,
    pub package: PackageId,
    pub exposure: Exposure,
}

/// A dependency of one locked package on another.
#[derive(Clone, Copy)]
pub struct Requirement<'w> {
    pub dependent: PackageId,
    pub target: PackageId,
    /// The name that the dependent uses, which may be an alias.
    pub name: &'w str,
    /// `None` if the format does not record it.
    pub specifier: Option<&'w str>,
    pub kind: EdgeKind,
}

impl<'w> Tree<'w> {
    /// The trees of the lockfiles that an install may use, that list packages and are not excluded.
    pub fn all(workspace: &'w Workspace) -> impl Iterator<Item = Self> {
        workspace.locks.iter().filter_map(move |lock| Self::new(workspace, lock))
    }

    pub fn package(&self, id: PackageId) -> &'w Package {
        self.lockfile.package(id)
    }

    pub fn uses(&self) -> &[DirectUse<'w>] {
        &self.uses
    }

    pub fn uses_of(&self, id: PackageId) -> &[DirectUse<'w>] {
        run_of(&self.uses, id, |direct| direct.package)
    }

    pub fn dependencies(&self, id: PackageId) -> &[Requirement<'w>] {
        run_of(&self.requirements, id, |requirement| requirement.dependent)
    }

    pub fn dependents(&self, id: PackageId) -> &[Requirement<'w>] {
        run_of(&self.reversed, id, |requirement| requirement.target)
    }

    /// A table with one item for each package.
    fn table<T: Clone>(&self, item: T) -> Vec<T> {
        vec![item; self.lockfile.packages().len()]
    }
}

impl Requirement<'_> {
    /// An optional peer uses a package that is there for another reason, and does not install it.
    fn installs(&self) -> bool {
        self.kind != EdgeKind::OptionalPeer
    }
}

/// The items that belong to one package, in a list that is sorted by `key`.
fn run_of<T>(sorted: &[T], id: PackageId, key: fn(&T) -> PackageId) -> &[T] {
    let start = sorted.partition_point(|item| key(item) < id);
    let length = sorted[start..].partition_point(|item| key(item) == id);
    &sorted[start..start + length]
}
