//! What a lockfile says is in use. It is read on the first question, so a clean run never pays.
//!
//! An answer counts only if the lockfile was made for the very specifier that is asked about.

mod bun;
mod npm;
mod pnpm;
mod yarn;

use std::path::PathBuf;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::files::read_lockfile;
use super::{Dependency, Field, Tool, Workspace, paths};
use crate::semver::Version;

/// By Rush subspace; any other workspace has one, under `None`.
pub(super) type Lockfiles = OnceLock<HashMap<Option<Box<str>>, Box<dyn Lockfile>>>;

pub(super) trait Lockfile: std::fmt::Debug + Send + Sync {
    fn find(&self, query: &Query) -> Option<Locked>;
}

pub(super) struct Query<'q> {
    /// The asking package's folder, from the root; empty for the root.
    folder: &'q str,
    /// For a catalog entry, the catalog's name; empty for the default one.
    catalog: Option<&'q str>,
    name: &'q str,
    specifier: &'q str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Locked {
    Version(Version),
    Link,
}

impl Locked {
    fn version(text: &str) -> Option<Self> {
        text.parse().ok().map(Self::Version)
    }
}

type Parser = fn(&str) -> Option<Box<dyn Lockfile>>;

const KINDS: [(&str, &[Tool], Parser); 5] = [
    ("npm-shrinkwrap.json", &[Tool::Npm], npm::parse),
    ("package-lock.json", &[Tool::Npm], npm::parse),
    ("pnpm-lock.yaml", &[Tool::Pnpm], pnpm::parse),
    ("yarn.lock", &[Tool::YarnClassic, Tool::YarnBerry], yarn::parse),
    ("bun.lock", &[Tool::Bun], bun::parse),
];

impl Workspace {
    fn read_lockfiles(&self) -> HashMap<Option<Box<str>>, Box<dyn Lockfile>> {
        let read = |folder: PathBuf| {
            let mut kinds = KINDS.iter().filter(|(_, tools, _)| tools.contains(&self.manager.tool));
            kinds.find_map(|(name, _, parse)| Some(parse(&read_lockfile(&folder.join(name))?)))?
        };
        let mut subspaces: Vec<&Option<Box<str>>> =
            self.documents.iter().map(|it| &it.subspace).collect();
        subspaces.sort_unstable();
        subspaces.dedup();
        let config = self.root.join("common/config");
        let lockfile = |subspace: &Option<Box<str>>| match self.settings.is_rush {
            true => read(config.join("subspaces").join(subspace.as_deref().unwrap_or("default")))
                .or_else(|| read(config.join("rush"))),
            false => read(self.root.clone()),
        };
        subspaces.into_iter().filter_map(|it| Some((it.clone(), lockfile(it)?))).collect()
    }
}

impl Dependency<'_> {
    fn locked(self) -> Option<Locked> {
        let (workspace, wanted) = (self.workspace, self.resolved());
        if matches!(wanted.field(), Field::Override | Field::Engines | Field::Alternative) {
            return None;
        }
        let lockfiles = workspace.lockfiles.get_or_init(|| workspace.read_lockfiles());
        lockfiles.get(&self.document.subspace)?.find(&Query {
            folder: &paths::relative(&workspace.root, self.document.source.folder()),
            catalog: wanted.section().catalog_name(),
            name: wanted.name(),
            specifier: wanted.text(),
        })
    }

    /// The version in use, where the lockfile proves one that the specifier admits.
    pub fn locked_version(self) -> Option<Version> {
        let Locked::Version(version) = self.locked()? else { return None };
        self.resolved().range().is_none_or(|range| range.contains(&version)).then_some(version)
    }

    pub(super) fn is_locked_as_link(self) -> bool {
        self.locked() == Some(Locked::Link)
    }
}

#[cfg(any(test, fuzzing))]
pub fn version_in_yarn_lock(text: &str, name: &str, specifier: &str) -> Option<Version> {
    match yarn::parse(text)?.find(&Query { folder: "", catalog: None, name, specifier })? {
        Locked::Version(version) => Some(version),
        Locked::Link => None,
    }
}
