//! Sends each locked package to the advisory service of its own registry.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::locked::{Checked, LockedAdvisories, LockedQuery, LockedVersions, other_host};
use super::lookup::Lookup;
use super::settings::{RegistrySettings, Route};
use super::{Cache, Known, Registries, SettingsRoot};

impl Registries {
    /// Returns the advisories of one project's locked packages.
    pub fn audit(&self, root: SettingsRoot, query: &LockedQuery) -> LockedAdvisories {
        let mut result = LockedAdvisories::default();
        if query.packages.is_empty() {
            return result;
        }
        let mut known = self.known();
        let mut settings = RegistrySettings::read(&self.machine, root, self.options.trusts_project);
        let cache = Cache::new(self.machine.cache_folder());
        let lookup = Lookup::new(cache, self.options.refreshes, &*self.progress);
        for (route, locked) in known.route_locked(query, &mut settings, &mut result) {
            if !query.is_for_base {
                known.check(&lookup, &route, &locked, query);
            }
            for (name, versions) in locked {
                let Some(Checked { advisories, .. }) =
                    known.checked.get(&(Arc::clone(&route), name.into()))
                else {
                    result.has_gaps = true;
                    continue;
                };
                let versions = versions.into_iter().cloned().collect();
                result
                    .by_name
                    .insert(name.into(), Checked { versions, advisories: Arc::clone(advisories) });
            }
        }
        known.remarks.notes.append(&mut settings.notes);
        result
    }
}

impl Known {
    fn route_locked<'w>(
        &mut self,
        query: &LockedQuery<'w>,
        settings: &mut RegistrySettings,
        result: &mut LockedAdvisories,
    ) -> BTreeMap<Arc<Route>, LockedVersions<'w>> {
        let mut by_route: BTreeMap<Arc<Route>, LockedVersions> = BTreeMap::new();
        for package in &query.packages {
            let name = &*package.name;
            let route = match settings.route(name) {
                Ok(Some(route)) => route,
                Ok(None) => continue,
                Err(cause) => {
                    result.has_gaps = true;
                    if !query.is_for_base {
                        self.remarks.add_not_queried(&cause, name);
                    }
                    continue;
                }
            };
            if let Some(host) = other_host(package, route.host()) {
                result.has_gaps = true;
                if !query.is_for_base {
                    self.remarks.add_other_host(host, name, query.advisories);
                }
                continue;
            }
            by_route.entry(route).or_default().entry(name).or_default().extend(&package.version);
        }
        by_route
    }

    /// Requests the advisories of the names that have a version which was not checked yet.
    fn check(
        &mut self,
        lookup: &Lookup,
        route: &Arc<Route>,
        locked: &LockedVersions,
        query: &LockedQuery,
    ) {
        let mut unchecked = locked.clone();
        unchecked.retain(|&name, versions| {
            match self.checked.get(&(Arc::clone(route), name.into())) {
                Some(checked) => !versions.iter().all(|version| checked.versions.contains(version)),
                None => true,
            }
        });
        for (batch, mut answer) in lookup.audit(route, unchecked) {
            for (name, versions) in batch {
                let key = (Arc::clone(route), name.into());
                match &mut answer {
                    Ok(by_name) => {
                        let advisories = by_name.remove(name).unwrap_or_default().into();
                        let versions = versions.into_iter().cloned().collect();
                        self.checked.insert(key, Checked { versions, advisories });
                    }
                    Err(gap) => {
                        self.checked.remove(&key);
                        self.remarks.add_gap(gap, route, name, query.advisories);
                    }
                }
            }
        }
    }
}
