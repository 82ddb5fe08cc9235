//! For each package, the one path that matters most: the shortest from the most exposed dependency.

use std::collections::VecDeque;

use super::{DirectUse, PATH_SEPARATOR, Tree};
use crate::lockfile::PackageId;
use crate::resolve::Exposure;

/// Of a longer path, only the start and the end are named.
const MAX_NAMED_STEPS: usize = 8;

pub struct Routes<'t, 'w> {
    tree: &'t Tree<'w>,
    by_package: Vec<Option<Route<'t, 'w>>>,
}

#[derive(Clone, Copy)]
pub struct Route<'t, 'w> {
    /// The dependency that the path starts at.
    pub start: &'t DirectUse<'w>,
    /// The number of packages on the path. It is 1 for a direct dependency.
    pub length: usize,
    previous: Option<PackageId>,
}

impl<'w> Tree<'w> {
    /// A shipped dependency counts as any other run-time one, so that the shorter path is chosen.
    pub fn routes(&self) -> Routes<'_, 'w> {
        self.routes_from(|_| true)
    }

    /// The routes from the dependencies that `is_start` accepts.
    pub fn routes_from(&self, is_start: impl Fn(&DirectUse) -> bool) -> Routes<'_, 'w> {
        let mut routes = Routes { tree: self, by_package: self.table(None) };
        let mut reached = Vec::new();
        for exposure in [Exposure::Run, Exposure::Tool, Exposure::Sample] {
            let mut queue = VecDeque::new();
            for start in self.uses() {
                let route = &mut routes.by_package[start.package.index()];
                if start.exposure.min(Exposure::Run) == exposure
                    && route.is_none()
                    && is_start(start)
                {
                    *route = Some(Route { start, length: 1, previous: None });
                    queue.push_back(start.package);
                }
            }
            reached.append(&mut routes.extend(queue, false));
        }
        // Some managers keep a package that only an optional peer still refers to.
        routes.extend(reached.into(), true);
        routes
    }
}

impl<'t, 'w> Routes<'t, 'w> {
    /// Gives a route to everything below the queue's packages, and returns those that it visited.
    fn extend(&mut self, mut queue: VecDeque<PackageId>, follows_all: bool) -> Vec<PackageId> {
        let mut visited = Vec::new();
        while let Some(id) = queue.pop_front() {
            visited.push(id);
            let Some(Route { start, length, .. }) = self.to(id) else {
                continue;
            };
            for requirement in self.tree.dependencies(id) {
                let route = &mut self.by_package[requirement.target.index()];
                if route.is_none() && (follows_all || requirement.installs()) {
                    *route = Some(Route { start, length: length + 1, previous: Some(id) });
                    queue.push_back(requirement.target);
                }
            }
        }
        visited
    }

    /// `None` if no manifest is known to lead to the package.
    pub fn to(&self, id: PackageId) -> Option<Route<'t, 'w>> {
        self.by_package[id.index()]
    }

    /// Of several copies of a package, the one whose route matters most.
    pub fn best_of(&self, copies: &[PackageId]) -> Option<(PackageId, Route<'t, 'w>)> {
        let routed = copies.iter().filter_map(|&id| Some((id, self.to(id)?)));
        routed.min_by_key(|(_, route)| {
            (std::cmp::Reverse(route.start.exposure.min(Exposure::Run)), route.length)
        })
    }

    /// The packages on the path, from `id` back to the direct dependency.
    pub fn backwards(&self, id: PackageId) -> impl Iterator<Item = PackageId> {
        std::iter::successors(Some(id), |&id| self.to(id)?.previous)
    }

    /// The titles of the packages on the path. `…` represents the middle of a long one.
    pub fn steps(&self, id: PackageId) -> Vec<String> {
        let Some(route) = self.to(id) else {
            return Vec::new();
        };
        let is_cut = route.length > MAX_NAMED_STEPS;
        let last = self.backwards(id).take(if is_cut { MAX_NAMED_STEPS - 2 } else { route.length });
        let mut steps: Vec<String> = last.map(|id| self.tree.package(id).title()).collect();
        if is_cut {
            steps.push("…".to_owned());
            steps.push(self.tree.package(route.start.package).title());
        }
        steps.reverse();
        steps
    }

    /// "outer@1.0.0 > middle@1.0.0 > inner@1.2.0"
    pub fn describe(&self, id: PackageId) -> String {
        self.steps(id).join(PATH_SEPARATOR)
    }
}
