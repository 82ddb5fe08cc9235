//! A lockfile as a file of the workspace.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::{Document, DocumentId, Role, Scope, Workspace};
use crate::files::paths;
use crate::lockfile::{Graph, Locked, Lockfile, Unreadable};
use crate::manager::Manager;
use crate::semver::Version;
use crate::syntax::Source;

#[derive(Debug)]
pub struct Lock {
    pub document: Document,
    pub contents: Arc<Contents>,
    /// The manager that installs from this file.
    pub manager: Manager,
    pub standing: Standing,
    /// The manifest or settings file that it belongs to.
    pub owner: DocumentId,
    /// The path from the folder that its importers are relative to, to the workspace's root.
    pub prefix: Box<str>,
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

impl Lock {
    pub fn new(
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
            owner: DocumentId::default(),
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
        let versions = self.versions.get_or_init(|| versions_by_name(lockfile));
        Some(versions.get(name).map_or(&[], Vec::as_slice))
    }

    /// Whether it has a package of that name or alias. `None` if it lists no packages.
    pub fn has_package(&self, name: &str) -> Option<bool> {
        Some(!self.versions_of(name)?.is_empty() || self.lockfile()?.has(name))
    }
}

/// `Lockfile::versions` also sorts the names and keeps each copy, which is slower.
fn versions_by_name(lockfile: Lockfile) -> HashMap<Box<str>, Vec<Version>> {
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
}

impl Workspace {
    pub fn has_lockfile(&self) -> bool {
        self.settings.has_lockfile_at_root
            || self.settings.rush.is_some()
            || self.locks.iter().any(Lock::is_in_use)
    }

    /// The lockfile that `document` is installed from.
    pub fn lock_of(&self, document: &Document) -> Option<&Lock> {
        Some(&self.locks[document.lock?.index()])
    }

    /// A slice of the documents that includes all those that `lock` is for.
    pub fn documents_near(&self, lock: &Lock) -> &[Document] {
        match self.owning_member(lock) {
            Some(member) => std::slice::from_ref(member),
            None => &self.documents,
        }
    }

    /// The manifests that may be installed from `lock`, apart from those that are excluded.
    pub fn manifests_of<'w>(&'w self, lock: &'w Lock) -> impl Iterator<Item = &'w Document> {
        self.documents_near(lock).iter().filter(move |document| {
            let is_covered = match self.lock_of(document) {
                Some(own) => std::ptr::eq(own, lock),
                None => lock.standing == Standing::Candidate,
            };
            is_covered
                && (document.is_manifest() || document.is_deno_json())
                && document.scope != Scope::Excluded
        })
    }

    /// The key that `manifest` has among the importers of `lock`.
    pub fn importer_key(&self, lock: &Lock, manifest: &Document) -> String {
        let base = self.owning_member(lock).map_or(&*self.root, |member| member.source.folder());
        let folder = paths::relative(base, manifest.source.folder());
        if lock.prefix.is_empty() { folder } else { format!("{}{folder}", lock.prefix) }
    }

    /// A lockfile is selected, excluded or a sample along with the file that it belongs to.
    pub fn settle_locks(&mut self, is_excluded: impl Fn(&Path) -> bool) {
        for Lock { document, owner, .. } in &mut self.locks {
            let Some(owner) = self.documents.get(owner.index()) else {
                continue;
            };
            document.scope =
                if is_excluded(&document.source.path) { Scope::Excluded } else { owner.scope };
            document.is_sample = owner.is_sample;
        }
    }

    fn owning_member(&self, lock: &Lock) -> Option<&Document> {
        self.documents.get(lock.owner.index()).filter(|owner| owner.role == Role::Member)
    }
}
