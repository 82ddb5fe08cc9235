//! What a lockfile says is in use. It is read on the first question, so a clean run never pays.
//!
//! An answer counts only if the lockfile was made for the very specifier that is asked about.

mod bun;
mod deno;
mod npm;
mod pnpm;
mod yarn;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use foldhash::HashMap;

use super::files::read_lockfile;
use super::{Dependency, Document, Field, Workspace, paths};
use crate::manager::{Feature, Tool};
use crate::semver::Version;
use crate::specifier::Form;

pub(super) fn has_lockfile(folder: &Path) -> bool {
    let mut names = Tool::ALL.into_iter().flat_map(|tool| tool.profile().lockfiles);
    names.any(|name| folder.join(name).exists())
}

/// By Rush subspace; any other workspace has one, under `None`.
pub(super) type Lockfiles = OnceLock<HashMap<Option<Box<str>>, Opened>>;

pub(super) trait Lockfile: std::fmt::Debug + Send + Sync {
    fn find(&self, query: &Query) -> Option<Locked>;

    /// Each name with a version that it is locked at, whoever asked for it.
    fn packages(&self) -> Vec<(&str, Version)>;
}

#[derive(Debug)]
pub(super) struct Opened {
    lockfile: Box<dyn Lockfile>,
    by_name: OnceLock<HashMap<Box<str>, BTreeSet<Version>>>,
}

impl Opened {
    fn versions_of(&self, name: &str) -> impl DoubleEndedIterator<Item = &Version> {
        let by_name = self.by_name.get_or_init(|| {
            let mut by_name: HashMap<Box<str>, BTreeSet<Version>> = HashMap::default();
            for (name, version) in self.lockfile.packages() {
                by_name.entry(name.into()).or_default().insert(version);
            }
            by_name
        });
        by_name.get(name).into_iter().flatten()
    }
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
    fn as_version(&self) -> Option<Version> {
        if let Self::Version(version) = self { Some(version.clone()) } else { None }
    }

    fn version(text: &str) -> Option<Self> {
        text.parse().ok().map(Self::Version)
    }
}

fn parse(file_name: &str, text: &str) -> Option<Box<dyn Lockfile>> {
    match file_name {
        "npm-shrinkwrap.json" | "package-lock.json" => npm::parse(text),
        "pnpm-lock.yaml" => pnpm::parse(text),
        "yarn.lock" => yarn::parse(text),
        "bun.lock" => bun::parse(text),
        "deno.lock" => deno::parse(text),
        _ => None,
    }
}

impl Workspace {
    /// The versions of `name` in the lockfile that `document` is installed by, whoever asked for
    /// them. `None` if there is no lockfile that we can read.
    pub fn locked_versions(&self, document: &Document, name: &str) -> Option<Vec<&Version>> {
        Some(self.lockfile(document)?.versions_of(name).collect())
    }

    pub fn has_lockfile(&self) -> bool {
        self.settings.is_rush || has_lockfile(&self.root)
    }

    fn lockfile(&self, document: &Document) -> Option<&Opened> {
        self.lockfiles.get_or_init(|| self.read_lockfiles()).get(&document.subspace)
    }

    fn read_lockfiles(&self) -> HashMap<Option<Box<str>>, Opened> {
        let is_read = |name: &&&str| {
            **name != "npm-shrinkwrap.json" || !self.manager.lacks(Feature::Shrinkwrap)
        };
        let read = |folder: PathBuf| {
            let mut names = self.manager.profile().lockfiles.iter().filter(is_read);
            names.find_map(|name| Some(parse(name, &read_lockfile(&folder.join(name))?)))?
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
        let open = |subspace: &Option<Box<str>>| {
            Some((
                subspace.clone(),
                Opened { lockfile: lockfile(subspace)?, by_name: OnceLock::new() },
            ))
        };
        subspaces.into_iter().filter_map(open).collect()
    }
}

impl<'w> Dependency<'w> {
    fn lockfile(self) -> Option<&'w Opened> {
        self.workspace.lockfile(self.document)
    }

    fn locked(self) -> Option<Locked> {
        let workspace = self.workspace;
        let recorded = if workspace.manager.has(Feature::LocksDeclaredText) {
            self.resolved()
        } else {
            self.deciding_entry()
        };
        if !self.field().holds_packages() || self.is_unrecorded() {
            return None;
        }
        self.lockfile()?.lockfile.find(&Query {
            folder: &paths::relative(&workspace.root, self.document.source.folder()),
            catalog: recorded.section().catalog_name().filter(|_| recorded == self.resolved()),
            name: self.name(),
            specifier: recorded.text(),
        })
    }

    /// The version in use, where the lockfile proves one that the deciding specifier admits.
    pub fn locked_version(self) -> Option<Version> {
        if self.is_unrecorded() {
            return self.locked_by_elimination();
        }
        let Locked::Version(version) = self.locked()? else { return None };
        self.deciding_entry().range().is_none_or(|it| it.contains(&version)).then_some(version)
    }

    /// No lockfile says what an override or an extension led to.
    fn is_unrecorded(self) -> bool {
        self.field() == Field::Override || self.field().is_extension()
    }

    fn locked_by_elimination(self) -> Option<Version> {
        let declared = self.workspace.root_manifest().and_then(|root| self.installed_by(root));
        let replaced = declared.filter(|it| it.overridden_by() == Some(self));
        replaced.and_then(Self::locked_version).or_else(|| {
            let mut candidates = self.locked_candidates();
            candidates.next().filter(|_| candidates.next().is_none()).cloned()
        })
    }

    /// The versions of its package that are locked for anyone and that it admits, highest first.
    pub fn locked_candidates(self) -> impl Iterator<Item = &'w Version> {
        let entry = self.deciding_entry();
        let is_from_registry = !entry.is_directive()
            && matches!(entry.form(), Form::Plain | Form::Alias(_) | Form::Invalid(_));
        let lockfile = self.lockfile().filter(|_| is_from_registry);
        let versions =
            lockfile.into_iter().flat_map(move |it| it.versions_of(entry.request.target()).rev());
        versions.filter(move |version| entry.range().is_none_or(|range| range.contains(version)))
    }

    pub(super) fn is_locked_as_link(self) -> bool {
        self.locked() == Some(Locked::Link)
    }
}

#[cfg(any(test, fuzzing))]
pub fn version_in_yarn_lock(text: &str, name: &str, specifier: &str) -> Option<Version> {
    yarn::parse(text)?.find(&Query { folder: "", catalog: None, name, specifier })?.as_version()
}
