//! The shortest paths from every member to one package, found by a search upwards from it.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashMap;

use super::{DirectUse, Tree};
use crate::lockfile::PackageId;
use crate::resolve::{Exposure, links};
use crate::workspace::{Dependency, DocumentId, Field, Request};

pub struct MemberPaths<'w> {
    /// The paths of each manifest, the shortest first. There is one per dependency that leads there.
    pub by_manifest: BTreeMap<DocumentId, Vec<MemberPath<'w>>>,
    /// The next package on the way to the target, which has none itself.
    steps: HashMap<PackageId, Option<PackageId>>,
}

#[derive(Clone, Copy)]
pub struct MemberPath<'w> {
    pub dependency: Dependency<'w>,
    pub exposure: Exposure,
    /// The package that is locked for the dependency. `None` if it links a sibling that has a path.
    pub first: Option<PackageId>,
    /// The number of packages and siblings on the path.
    pub length: usize,
}

impl<'w> Tree<'w> {
    /// The paths to any of `copies`.
    pub fn paths_to(&self, copies: &[PackageId]) -> MemberPaths<'w> {
        let mut paths = self.search_upwards(copies, false);
        if paths.by_manifest.is_empty() {
            // Some managers keep a package that only an optional peer still refers to.
            paths = self.search_upwards(copies, true);
        }
        self.add_paths_through_siblings(&mut paths);
        paths
    }

    fn search_upwards(&self, copies: &[PackageId], follows_all: bool) -> MemberPaths<'w> {
        let mut by_manifest: BTreeMap<DocumentId, Vec<MemberPath>> = BTreeMap::new();
        let mut steps: HashMap<_, _> = copies.iter().map(|&id| (id, None)).collect();
        let mut queue: VecDeque<(PackageId, usize)> = copies.iter().map(|&id| (id, 1)).collect();
        while let Some((id, length)) = queue.pop_front() {
            for &DirectUse { dependency, exposure, .. } in self.uses_of(id) {
                let path = MemberPath { dependency, exposure, first: Some(id), length };
                by_manifest.entry(dependency.document.id).or_default().push(path);
            }
            for requirement in self.dependents(id) {
                let dependent = requirement.dependent;
                if (follows_all || requirement.installs()) && !steps.contains_key(&dependent) {
                    steps.insert(dependent, Some(id));
                    queue.push_back((dependent, length + 1));
                }
            }
        }
        MemberPaths { by_manifest, steps }
    }

    /// A member also gets whatever a linked sibling needs at run time.
    fn add_paths_through_siblings(&self, paths: &mut MemberPaths<'w>) {
        let mut links_to: HashMap<DocumentId, Vec<Dependency>> = HashMap::default();
        for dependency in self.workspace.uses_of(Request::may_lead_to_sibling) {
            if dependency.field().is_direct()
                && let Some(sibling) = links::linked_sibling(dependency)
            {
                links_to.entry(sibling.id).or_default().push(dependency);
            }
        }
        let mut suppliers = VecDeque::new();
        for (&manifest, own) in &paths.by_manifest {
            suppliers.extend(
                own.iter().find(|path| path.is_passed_on()).map(|path| (manifest, path.length)),
            );
        }
        while let Some((supplier, length)) = suppliers.pop_front() {
            for dependency in links_to.remove(&supplier).unwrap_or_default() {
                let exposure = Exposure::of(dependency);
                let path = MemberPath { dependency, exposure, first: None, length: length + 1 };
                paths.by_manifest.entry(dependency.document.id).or_default().push(path);
                if path.is_passed_on() {
                    suppliers.push_back((dependency.document.id, path.length));
                }
            }
        }
        for own in paths.by_manifest.values_mut() {
            own.sort_by_key(|path| (path.length, path.dependency.name()));
        }
    }
}

impl MemberPath<'_> {
    fn is_passed_on(&self) -> bool {
        matches!(self.dependency.field(), Field::Dependencies | Field::Optional)
    }
}

impl MemberPaths<'_> {
    /// The packages from `first` to the target.
    pub fn packages_from(&self, first: PackageId) -> impl Iterator<Item = PackageId> {
        std::iter::successors(Some(first), |id| *self.steps.get(id)?)
    }
}
