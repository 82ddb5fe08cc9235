//! package-lock.json and npm-shrinkwrap.json, versions 1 to 3.

use foldhash::HashMap;
use serde::Deserialize;

use super::{Locked, Lockfile, Query};
use crate::semver::Version;
use crate::specifier::split_name;

#[derive(Debug, Deserialize)]
struct NpmLock {
    /// Versions 2 and 3: by folder.
    packages: Option<HashMap<String, Installed>>,
    /// Version 1: by name, and with no record of the specifier.
    #[serde(default)]
    dependencies: HashMap<String, Installed1>,
}

#[derive(Debug, Deserialize)]
struct Installed {
    /// Set for an alias.
    name: Option<String>,
    version: Option<String>,
    #[serde(default)]
    link: bool,
    #[serde(flatten)]
    declared: Declared,
}

#[derive(Debug, Deserialize)]
struct Installed1 {
    version: Option<String>,
}

/// A manifest's dependencies as they were when the lockfile was written.
#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Declared {
    dependencies: HashMap<String, String>,
    dev_dependencies: HashMap<String, String>,
    optional_dependencies: HashMap<String, String>,
    peer_dependencies: HashMap<String, String>,
}

impl Declared {
    fn has(&self, name: &str, specifier: &str) -> bool {
        [
            &self.dependencies,
            &self.dev_dependencies,
            &self.optional_dependencies,
            &self.peer_dependencies,
        ]
        .iter()
        .any(|map| map.get(name).is_some_and(|recorded| recorded == specifier))
    }
}

pub(super) fn parse(text: &str) -> Option<Box<dyn Lockfile>> {
    Some(Box::new(serde_json::from_str::<NpmLock>(text).ok()?))
}

impl Lockfile for NpmLock {
    fn find(&self, query: &Query) -> Option<Locked> {
        let Some(packages) = &self.packages else { return self.find_in_version_1(query) };
        packages.get(query.folder).filter(|it| it.declared.has(query.name, query.specifier))?;
        // Node looks in the package's own node_modules, then in each one further up.
        let own = format!("{}/", query.folder);
        let folders = own.rmatch_indices('/').map(|(at, _)| &own[..=at]).chain([""]);
        let installed = folders
            .into_iter()
            .find_map(|folder| packages.get(&format!("{folder}node_modules/{}", query.name)))?;
        if installed.link {
            Some(Locked::Link)
        } else {
            Locked::version(installed.version.as_ref()?)
        }
    }

    fn packages(&self) -> Vec<(&str, Version)> {
        let recent = self.packages.iter().flatten().filter_map(|(folder, installed)| {
            let (_, name) = folder.rsplit_once("node_modules/")?;
            Some((installed.name.as_deref().unwrap_or(name), &installed.version))
        });
        let old =
            self.dependencies.iter().map(|(name, installed)| (name.as_str(), &installed.version));
        let all = recent.chain(old);
        all.filter_map(|(name, version)| Some((name, version.as_ref()?.parse().ok()?))).collect()
    }
}

impl NpmLock {
    fn find_in_version_1(&self, query: &Query) -> Option<Locked> {
        let installed = self.dependencies.get(query.name).filter(|_| query.folder.is_empty())?;
        fn aliased(text: &str) -> Option<(&str, Option<&str>)> {
            text.strip_prefix("npm:").map(split_name)
        }
        let version = installed.version.as_deref()?;
        match (aliased(version), aliased(query.specifier)) {
            (None, None) => Locked::version(version),
            (Some((locked, version)), Some((wanted, _))) if locked == wanted => {
                Locked::version(version?)
            }
            _ => None,
        }
    }
}
