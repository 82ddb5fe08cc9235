//! A lockfile as a file of the workspace.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::{Document, Role, Scope, Workspace};
use crate::files::{Files, paths};
use crate::lockfile::{self, Duplicated, Locked, Lockfile, Model, Unreadable};
use crate::manager::Tool;
use crate::semver::Version;
use crate::span::Span;
use crate::syntax::{Source, SyntaxError};

#[derive(Debug)]
pub struct Lock {
    pub document: Document,
    pub contents: Arc<Contents>,
    /// The index of the manifest or settings file that it belongs to.
    pub(super) owner: usize,
    /// The way from the folder that it counts importers from to the workspace's root.
    pub(super) prefix: Box<str>,
    versions: OnceLock<HashMap<Box<str>, Vec<Version>>>,
}

#[derive(Debug)]
pub enum Contents {
    Read(Box<Model>),
    Unreadable(Unreadable),
    /// The lockfile is another manager's, and was not opened.
    Foreign,
}

pub(super) fn has_lockfile(files: &Files, folder: &Path) -> bool {
    let mut names = Tool::ALL.into_iter().flat_map(|tool| tool.profile().lockfiles);
    names.any(|name| files.exists(&folder.join(name)))
}

impl Lock {
    pub(super) fn read(files: &Files, mut source: Source) -> Self {
        let contents = files.parse_once(&source, || {
            let read = match &source.failure {
                Some(failure) => {
                    let cause = failure.to_string();
                    Err(SyntaxError::new(Span::default(), cause, "make it a readable file").into())
                }
                None => lockfile::read(source.file_name(), &source.text),
            };
            read.map_or_else(Contents::Unreadable, |model| Contents::Read(model.into()))
        });
        // An unreadable lockfile is a finding, and no failure of the run.
        source.failure = None;
        Self::new(source, contents)
    }

    pub(super) fn new(mut source: Source, contents: Arc<Contents>) -> Self {
        source.is_lockfile = true;
        Self {
            document: Document::new(source, Role::Lockfile),
            contents,
            owner: 0,
            prefix: "".into(),
            versions: OnceLock::new(),
        }
    }

    pub fn lockfile(&self) -> Option<Lockfile<'_>> {
        let Contents::Read(model) = &*self.contents else { return None };
        Some(Lockfile { text: &self.document.source.text, model })
    }

    pub fn is_broken(&self) -> bool {
        matches!(
            *self.contents,
            Contents::Unreadable(Unreadable::Broken(_) | Unreadable::TooNew(..))
        )
    }

    /// The versions of `name` that it has for anyone, lowest first. `None` if it lists no packages.
    pub fn versions_of(&self, name: &str) -> Option<&[Version]> {
        let lockfile = self.lockfile().filter(|lockfile| lockfile.has_packages)?;
        let versions = self.versions.get_or_init(|| {
            // `Lockfile::versions` also sorts the names and keeps each copy, which is slower.
            let mut by_name: HashMap<Box<str>, Vec<Version>> = HashMap::default();
            for package in &lockfile.model.packages {
                if let Some(Locked::Version(version)) = package.locked() {
                    by_name.entry(package.name.clone()).or_default().push(version);
                }
            }
            for versions in by_name.values_mut() {
                versions.sort();
                versions.dedup();
            }
            by_name
        });
        Some(versions.get(name).map_or(&[], Vec::as_slice))
    }

    /// Whether it has a package of that name or alias. `None` if it lists no packages.
    pub fn has_package(&self, name: &str) -> Option<bool> {
        Some(!self.versions_of(name)?.is_empty() || self.lockfile()?.has(name))
    }
}

impl Workspace {
    pub fn has_lockfile(&self) -> bool {
        self.settings.is_rush || !self.locks.is_empty() || has_lockfile(&self.files, &self.root)
    }

    /// The lockfile that `document` is installed by.
    pub fn lock_of(&self, document: &Document) -> Option<&Lock> {
        self.locks.get(document.lock?)
    }

    /// The packages that `lock` has at several versions, among the names that `is_wanted` takes.
    pub fn duplicated<'w>(
        &'w self,
        lock: &'w Lock,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Vec<Duplicated<'w>> {
        let Some(lockfile) = lock.lockfile() else { return Vec::new() };
        let mut duplicated = lockfile.duplicated(is_wanted);
        // Yarn 1 and the first npm record nothing of the manifests.
        if lockfile.importers.is_empty() {
            let mut by_name: HashMap<&str, &mut Duplicated> =
                duplicated.iter_mut().map(|duplicated| (duplicated.name, duplicated)).collect();
            let users: Vec<_> = self
                .uses_of(|request| by_name.contains_key(request.target()))
                .filter(|dependency| dependency.field().is_direct())
                .collect();
            for user in users {
                let (version, asker) = (user.locked_version(), user.document.title().to_owned());
                let copies = by_name
                    .get_mut(user.request.target())
                    .into_iter()
                    .flat_map(|duplicated| &mut duplicated.copies);
                copies
                    .filter(|copy| Some(copy.version) == version.as_ref())
                    .for_each(|copy| copy.askers.insert(0, asker.clone()));
            }
        }
        duplicated
    }

    /// A part of the documents that holds all those that `lock` is for.
    pub fn documents_near(&self, lock: &Lock) -> &[Document] {
        let own = self.documents.get(lock.owner).filter(|document| document.role == Role::Member);
        own.map_or(&self.documents, std::slice::from_ref)
    }

    /// The key that `manifest` has among the importers of `lock`.
    pub fn importer_key(&self, lock: &Lock, manifest: &Document) -> String {
        let base = self.documents.get(lock.owner).filter(|document| document.role == Role::Member);
        let folder = paths::relative(
            base.map_or(&self.root, |document| document.source.folder()),
            manifest.source.folder(),
        );
        if lock.prefix.is_empty() { folder } else { format!("{}{folder}", lock.prefix) }
    }

    /// A lockfile is selected, excluded or a sample along with the file that it belongs to.
    pub fn settle_locks(&mut self, is_excluded: impl Fn(&Path) -> bool) {
        for Lock { document, owner, .. } in &mut self.locks {
            let Some(owner) = self.documents.get(*owner) else { continue };
            document.scope =
                if is_excluded(&document.source.path) { Scope::Excluded } else { owner.scope };
            document.is_sample = owner.is_sample;
        }
    }
}
