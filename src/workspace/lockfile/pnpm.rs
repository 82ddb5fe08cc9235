//! pnpm-lock.yaml, versions 6 and 9, and the projects of 13.

use foldhash::HashMap;

use super::{Locked, Lockfile, Query};
use crate::semver::Version;
use crate::specifier::split_name;
use crate::syntax::{Node, json5, yaml};
use crate::workspace::Field;

/// For each name, its specifier and what that resolved to.
type Resolutions = HashMap<String, (String, Locked)>;

#[derive(Debug, Default)]
struct PnpmLock {
    importers: HashMap<String, Resolutions>,
    catalogs: HashMap<String, Resolutions>,
    /// Each `name@version`, perhaps with a slash before it and its peers after it.
    packages: Vec<String>,
}

/// pnpm 11 puts a document about its own tools before the project's, so all are read.
pub(super) fn parse(text: &str) -> Option<Box<dyn Lockfile>> {
    let mut lock = PnpmLock::default();
    // Version 13 is JSON5.
    let documents = yaml::parse(text).or_else(|_| json5::parse(text).map(|only| vec![only]));
    for document in documents.ok()? {
        let members = |key: &str| document.get(key).map(Node::members).unwrap_or_default();
        // Version 6 has a lone package's fields at the top level.
        let importers =
            members("importers").iter().chain(members("projects")).map(|it| (&*it.key, &it.node));
        for (folder, importer) in importers.chain([(".", &document)]) {
            // Rush installs from a folder under common/temp.
            let from_rush = folder.strip_prefix("../../").map(|it| it.trim_start_matches("../"));
            let folder = from_rush.unwrap_or(if folder == "." { "" } else { folder });
            let fields = Field::OF_PACKAGES.iter().filter_map(|field| importer.get(field.name()));
            lock.importers
                .entry(folder.to_owned())
                .or_default()
                .extend(fields.flat_map(resolutions));
        }
        lock.packages = members("packages").iter().map(|it| it.key.to_string()).collect();
        for catalog in members("catalogs") {
            lock.catalogs.insert(catalog.key.to_string(), resolutions(&catalog.node).collect());
        }
    }
    Some(Box::new(lock))
}

fn resolutions(map: &Node) -> impl Iterator<Item = (String, (String, Locked))> {
    map.members().iter().filter_map(|member| {
        let specifier = member.node.get("specifier")?.as_text()?;
        let locked = locked(member.node.get("version")?.as_text()?)?;
        Some((member.key.to_string(), (specifier.to_owned(), locked)))
    })
}

/// `1.2.3(peer@1.0.0)`, `real-name@1.2.3`, `/real-name@1.2.3` or `link:../a`.
fn locked(reference: &str) -> Option<Locked> {
    if reference.starts_with("link:") {
        return Some(Locked::Link);
    }
    let without_peers = reference.split('(').next()?.trim_start_matches('/');
    Locked::version(split_name(without_peers).1.unwrap_or(without_peers))
}

impl Lockfile for PnpmLock {
    fn find(&self, query: &Query) -> Option<Locked> {
        let resolutions = match query.catalog {
            Some("") => self.catalogs.get("default"),
            Some(name) => self.catalogs.get(name),
            None => self.importers.get(query.folder),
        };
        let (specifier, locked) = resolutions?.get(query.name)?;
        (specifier == query.specifier).then(|| locked.clone())
    }

    fn packages(&self) -> Vec<(&str, Version)> {
        let packages = self.packages.iter().filter_map(|key| {
            Some((split_name(key.trim_start_matches('/')).0, locked(key)?.as_version()?))
        });
        packages.collect()
    }
}
