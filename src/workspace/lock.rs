//! A lockfile as a file of the workspace.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::{Document, Role, Scope, Workspace};
use crate::files::{Files, paths};
use crate::lockfile::{self, Duplicated, Graph, Locked, Lockfile, Unreadable};
use crate::manager::{Manager, Tool};
use crate::semver::Version;
use crate::span::Span;
use crate::syntax::{Encoding, Source, SyntaxError};

#[derive(Debug)]
pub struct Lock {
    pub document: Document,
    pub contents: Arc<Contents>,
    /// The manager that installs from this file.
    pub manager: Manager,
    pub standing: Standing,
    /// The index of the manifest or settings file that it belongs to.
    pub(super) owner: usize,
    /// The path from the folder that its importers are relative to, to the workspace's root.
    pub(super) prefix: Box<str>,
    versions: OnceLock<HashMap<Box<str>, Vec<Version>>>,
}

#[derive(Debug)]
pub enum Contents {
    Read(Box<Graph>),
    Unreadable(Unreadable),
    /// The file is only mentioned in a finding.
    Unopened,
}

/// The part that a lockfile plays in its workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// The workspace's manager installs from it.
    Own,
    /// The workspace's manager is not known, and may be the one that installs from it.
    Candidate,
    /// It belongs to another manager than the workspace's.
    Foreign,
    /// It belongs to Deno, which the project uses beside its manager.
    Secondary,
    /// It is inside a member, where an install of the workspace does not look.
    InMember,
}

pub(super) fn has_lockfile(files: &Files, folder: &Path) -> bool {
    let mut names = Tool::ALL.into_iter().flat_map(|tool| tool.profile().lockfiles);
    names.any(|name| files.exists(&folder.join(name)))
}

fn parse(source: &Source) -> Contents {
    if let Some(failure) = &source.failure {
        let error = SyntaxError::new(Span::default(), failure.to_string(), "make it readable");
        return Contents::Unreadable(error.into());
    }
    match lockfile::read(source.file_name(), &source.text) {
        Ok(graph) => Contents::Read(graph.into()),
        Err(unreadable) => Contents::Unreadable(unreadable),
    }
}

impl Lock {
    pub(super) fn read(
        files: &Files,
        mut source: Source,
        manager: Manager,
        standing: Standing,
    ) -> Self {
        let contents = files.parse_once(&source, || parse(&source));
        // An unreadable lockfile is a finding, and does not make the run fail.
        source.failure = None;
        Self::new(source, contents, manager, standing)
    }

    pub(super) fn unopened(
        files: &Files,
        path: PathBuf,
        manager: Manager,
        standing: Standing,
    ) -> Self {
        let name = files.name(&path);
        let source = Source::new(path, name, Ok((String::new(), Encoding::PLAIN)));
        Self::new(source, Contents::Unopened.into(), manager, standing)
    }

    fn new(
        mut source: Source,
        contents: Arc<Contents>,
        manager: Manager,
        standing: Standing,
    ) -> Self {
        source.is_lockfile = true;
        Self {
            document: Document::new(source, Role::Lockfile),
            contents,
            manager,
            standing,
            owner: 0,
            prefix: "".into(),
            versions: OnceLock::new(),
        }
    }

    /// Whether an install of the workspace may use this file.
    pub fn is_in_use(&self) -> bool {
        matches!(self.standing, Standing::Own | Standing::Candidate)
    }

    /// The contents, if they could be read and an install may use them.
    pub fn lockfile(&self) -> Option<Lockfile<'_>> {
        if self.is_in_use() { self.parsed() } else { None }
    }

    /// The contents, whichever manager they are for.
    pub fn parsed(&self) -> Option<Lockfile<'_>> {
        let Contents::Read(graph) = &*self.contents else {
            return None;
        };
        Some(Lockfile { text: &self.document.source.text, graph })
    }

    pub fn is_broken(&self) -> bool {
        self.is_in_use()
            && matches!(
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
            for package in lockfile.packages() {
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
        self.settings.is_rush
            || self.locks.iter().any(Lock::is_in_use)
            || has_lockfile(&self.files, &self.root)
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
                let version = user.locked_version();
                let copies = by_name
                    .get_mut(user.request.target())
                    .into_iter()
                    .flat_map(|duplicated| &mut duplicated.copies);
                copies
                    .filter(|copy| Some(copy.version) == version.as_ref())
                    .for_each(|copy| copy.dependents.insert(0, user.document.title().to_owned()));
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
