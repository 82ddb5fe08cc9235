//! bun.lock, which is JSON with trailing commas.

use foldhash::{HashMap, HashSet};

use super::{Locked, Lockfile, Query};
use crate::semver::Version;
use crate::specifier::split_name;
use crate::syntax::{Member, Node, json5};
use crate::workspace::Field;

/// Names with their specifiers, as they were when the lockfile was written.
type Declared = HashSet<(String, String)>;

#[derive(Debug, Default)]
struct BunLock {
    /// By folder: the package's name, and its dependencies.
    workspaces: HashMap<String, (String, Declared)>,
    catalogs: HashMap<String, Declared>,
    /// By `name` where hoisted, else by `owner/name`: the package's real name, and what it got.
    packages: HashMap<String, (String, Locked)>,
}

pub(super) fn parse(text: &str) -> Option<Box<dyn Lockfile>> {
    let top = json5::parse(text).ok()?;
    let members = |key: &str| top.get(key).map(Node::members).unwrap_or_default();
    let mut lock = BunLock::default();
    for Member { key, node, .. } in members("workspaces") {
        let name = node.get("name").and_then(Node::as_str).unwrap_or_default();
        let fields = Field::OF_PACKAGES.iter().filter_map(|field| node.get(field.name()));
        lock.workspaces
            .insert(key.to_string(), (name.to_owned(), fields.flat_map(declared).collect()));
    }
    let named = members("catalogs").iter().map(|it| (&*it.key, &it.node));
    for (name, catalog) in named.chain(top.get("catalog").map(|default| ("", default))) {
        lock.catalogs.insert(name.to_owned(), declared(catalog).collect());
    }
    lock.packages.extend(members("packages").iter().filter_map(|package| {
        let (name, version) = split_name(package.node.items().first()?.as_str()?);
        let link = version?.starts_with("workspace:").then_some(Locked::Link);
        let locked = link.or_else(|| Locked::version(version?))?;
        Some((package.key.to_string(), (name.to_owned(), locked)))
    }));
    Some(Box::new(lock))
}

fn declared(map: &Node) -> impl Iterator<Item = (String, String)> {
    map.members().iter().filter_map(|it| Some((it.key.to_string(), it.node.as_str()?.to_owned())))
}

impl Lockfile for BunLock {
    fn find(&self, query: &Query) -> Option<Locked> {
        let (owner, own) = self.workspaces.get(query.folder)?;
        let declared = query.catalog.map_or(Some(own), |name| self.catalogs.get(name))?;
        declared.get(&(query.name.to_owned(), query.specifier.to_owned()))?;
        let nested = self.packages.get(&format!("{owner}/{}", query.name));
        nested
            .filter(|_| !query.folder.is_empty())
            .or_else(|| self.packages.get(query.name))
            .map(|(_, locked)| locked.clone())
    }

    fn packages(&self) -> Vec<(&str, Version)> {
        let all = self.packages.values();
        all.filter_map(|(name, locked)| Some((name.as_str(), locked.as_version()?))).collect()
    }
}
