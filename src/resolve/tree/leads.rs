//! For each package, the names of the direct dependencies that lead to it.

use std::collections::VecDeque;

use super::Tree;
use crate::lockfile::PackageId;

/// Nearly everything leads to a package such as tslib, so only the nearest names are kept.
const MAX_LEADS: usize = 8;

pub struct Leads<'w>(Vec<Vec<&'w str>>);

impl<'w> Tree<'w> {
    /// Follows only the paths on which `may_pass` accepts every package.
    pub fn leads(&self, may_pass: impl Fn(PackageId) -> bool) -> Leads<'w> {
        let mut leads = Leads(self.table(Vec::new()));
        let mut starts: Vec<(&str, PackageId)> = self
            .uses()
            .iter()
            .map(|direct| (&*self.package(direct.package).name, direct.package))
            .collect();
        starts.sort_unstable();
        starts.retain(|&(name, id)| may_pass(id) && leads.add(id, name));
        let mut queue = VecDeque::from(starts);
        while let Some((name, id)) = queue.pop_front() {
            for requirement in self.dependencies(id) {
                let target = requirement.target;
                if requirement.installs() && may_pass(target) && leads.add(target, name) {
                    queue.push_back((name, target));
                }
            }
        }
        leads
    }
}

impl<'w> Leads<'w> {
    /// The nearest comes first. A direct dependency leads to itself.
    pub fn to(&self, id: PackageId) -> &[&'w str] {
        &self.0[id.index()]
    }

    fn add(&mut self, id: PackageId, name: &'w str) -> bool {
        let names = &mut self.0[id.index()];
        if names.len() == MAX_LEADS || names.contains(&name) {
            return false;
        }
        names.push(name);
        true
    }
}
