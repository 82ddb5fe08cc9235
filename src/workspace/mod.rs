//! From paths to workspaces: which files belong together, and what each dependency leads to.
//!
//! `discover` finds the roots and their members, `read` turns each file into a [`Document`], and
//! `assemble` joins those into a [`Workspace`], which rules see one [`Dependency`] at a time.

mod amendment;
mod assemble;
mod catalog;
mod defect;
mod dependency;
mod discover;
mod document;
mod exposure;
mod field;
mod installed;
mod link;
mod local;
mod lock;
mod locked;
mod lookup;
mod nesting;
mod overriding;
mod pairing;
mod read;
mod request;
mod samples;
mod settings;
mod suggest;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub use amendment::{Amendment, AmendmentKind, Amendments};
pub use defect::{Damage, Defect, Duplicate, Effect, Misspelling};
pub use dependency::Dependency;
pub use discover::{
    DiscoveryError, MAX_SEARCHED_MEMBERS, Target, discover, is_linted_by_name, is_read_by_name,
    names_read,
};
pub use document::{Document, KeyFault, Mention, Override, Role, Scope, Section, UnmatchedReason};
pub use exposure::Exposure;
pub use field::Field;
pub use link::Link;
pub use lock::{Contents, Lock, Standing};
pub use overriding::matches_name;
pub use pairing::{File, Pair, pair_files};
pub use read::overridden_name;
pub use request::{NameId, Request};
pub use settings::{Evidence, Settings, Switch, Toolchain, YarnSettings};
pub use suggest::Suggestion;

use crate::files::{Files, Gitignores};
use crate::manager::Manager;

/// A root with its members, or one package on its own.
#[derive(Debug)]
pub struct Workspace {
    pub root: PathBuf,
    pub manager: Manager,
    pub settings: Settings,
    /// The root's own files, then the members in the order of their folders.
    pub documents: Vec<Document>,
    /// The manager's lockfile, or one for each Rush subspace or each member; then those of other
    /// managers.
    pub locks: Vec<Lock>,
    /// Each distinct name and specifier, once.
    pub requests: Vec<Request>,
    /// Whether "no member has this name" can be trusted.
    pub knows_all_members: bool,
    pub nesting: nesting::Nesting,
    /// The source that the workspace was read from.
    pub files: Files,
    names: request::Names,
    /// The packages that can be linked, by name: indices into `documents`.
    siblings: foldhash::HashMap<Box<str>, Vec<usize>>,
    catalogs: OnceLock<catalog::Catalogs>,
    catalog_users: OnceLock<catalog::Users>,
    overrides: OnceLock<overriding::OverrideIndex>,
    gets_installed: OnceLock<bool>,
    gitignores: Gitignores,
    suggestions: OnceLock<suggest::Suggestions>,
}

impl Workspace {
    /// The root package's name, or else its folder's.
    pub fn title(&self) -> &str {
        let folder = || self.root.file_name()?.to_str();
        self.root_manifest().and_then(Document::package_name).or_else(folder).unwrap_or_default()
    }

    /// The files at the root: its manifest and the managers' settings.
    pub fn root_documents(&self) -> &[Document] {
        &self.documents[..self.documents.partition_point(|document| document.role != Role::Member)]
    }

    /// The file that lists the members.
    pub fn declaration(&self) -> Option<&Document> {
        self.root_documents().iter().rfind(|document| document.member_list.is_some())
    }

    pub fn members(&self) -> &[Document] {
        &self.documents[self.root_documents().len()..]
    }

    pub fn root_manifest(&self) -> Option<&Document> {
        self.documents.first().filter(|document| document.role == Role::Root)
    }

    /// The package whose manifest lies in `folder`.
    pub fn package_in(&self, folder: &Path) -> Option<&Document> {
        if folder == self.root {
            return self.root_manifest();
        }
        let members = self.members();
        // A Deno member may have two manifests, and its package.json comes first.
        let first = members
            .partition_point(|document| document.source.folder().as_os_str() < folder.as_os_str());
        members
            .get(first)
            .filter(|document| document.source.folder().as_os_str() == folder.as_os_str())
    }

    fn package_in_mut(&mut self, folder: &Path) -> Option<&mut Document> {
        let index = self.documents.element_offset(self.package_in(folder)?)?;
        self.documents.get_mut(index)
    }

    /// The index of a member's manifest, or of a file at the root.
    pub fn index_of_file(&self, file: &Path) -> Option<usize> {
        let mut candidates =
            self.package_in(file.parent()?).into_iter().chain(self.root_documents());
        self.documents.element_offset(candidates.find(|document| document.source.path == file)?)
    }

    fn document_mut(&mut self, file: &Path) -> Option<&mut Document> {
        let index = self.index_of_file(file)?;
        self.documents.get_mut(index)
    }

    /// The packages that a dependency could link to under `name`.
    pub fn siblings_named(&self, name: &str) -> impl Iterator<Item = &Document> {
        self.siblings.get(name).into_iter().flatten().map(|&index| &self.documents[index])
    }

    /// Every name that can be linked, with the number of packages that bear it.
    pub fn sibling_names(&self) -> impl Iterator<Item = (&str, usize)> {
        self.siblings.iter().map(|(name, bearers)| (&**name, bearers.len()))
    }

    /// Whether only Lerna lists `member`, and nothing links it.
    pub fn is_unlisted(&self, member: &Document) -> bool {
        member.package.is_lerna_only && !self.settings.lerna_may_link
    }

    /// Its documents, and those of its lockfiles.
    pub fn files(&self) -> impl Iterator<Item = &Document> {
        self.documents.iter().chain(self.locks.iter().map(|lock| &lock.document))
    }

    pub fn has_selection(&self) -> bool {
        self.documents.iter().any(Document::is_selected)
    }

    /// Whether all of it was read, so that "nothing here has X" can be trusted.
    pub fn is_complete(&self) -> bool {
        !self.settings.members_are_guessed && self.documents.iter().all(Document::is_complete)
    }
}
