//! The model of a workspace: its files, and the dependencies that they declare.
//!
//! This layer only holds data. `manifest` reads each file into a [`Document`], `resolve` joins those
//! into a [`Workspace`] and finds what a [`Dependency`] refers to, and `discover` finds the files.

mod amendment;
mod defect;
mod dependency;
mod document;
mod exemptions;
mod field;
mod ids;
mod index;
mod lock;
mod lookup;
mod members;
mod package;
mod policy;
mod request;
mod section;
mod settings;

use std::ops::Index;
use std::path::{Path, PathBuf};

pub use amendment::{Amendment, AmendmentKind, Amendments};
pub use defect::{Damage, Defect, Duplicate, Effect, Misspelling};
pub use dependency::Dependency;
pub use document::{Document, NamedEntry, Role, Scope};
pub use exemptions::{AllowedPeer, Exemptions};
pub use field::Field;
pub use ids::{
    DependencyId, DocumentId, EntryId, LockId, NameId, OverrideId, RequestId, SectionId,
};
pub use index::{OverridesOfName, WorkspaceIndex};
pub use lock::{Contents, Lock, Standing};
pub use members::{MemberList, UnmatchedReason};
pub use package::{Mention, PackageFields, Toolchain};
pub use policy::{Decision, PolicyEntry, PolicySetting, PolicyValue};
pub use request::{Request, SiblingRisks};
pub use section::{Entry, KeyFault, Override, Section};
pub use settings::{Evidence, NodePin, RushSettings, Settings, Switch, YarnSettings};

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
    /// The manager's lockfile, or one for each Rush subspace or each member. Then those of other
    /// managers.
    pub locks: Vec<Lock>,
    /// Each distinct name and specifier, once.
    pub requests: Vec<Request>,
    pub index: WorkspaceIndex,
    /// Whether "no member has this name" can be trusted.
    pub knows_all_members: bool,
    pub nesting: Nesting,
    /// The source that the workspace was read from.
    pub files: Files,
    pub gitignores: Gitignores,
}

/// Where a workspace is among other projects.
#[derive(Debug)]
pub struct Nesting {
    /// The top of the repository, or else of the outermost project or searched folder. The folders
    /// above it depend on the machine, and say nothing about the project.
    pub top: PathBuf,
    /// The name of the file that declares a workspace around this one, which is not a member of it.
    pub outer_declaration: Option<Box<str>>,
}

impl Workspace {
    /// The root package's name, or else its folder's.
    pub fn title(&self) -> &str {
        match self.root_manifest().and_then(Document::package_name) {
            Some(name) => name,
            None => self.root.file_name().and_then(|name| name.to_str()).unwrap_or_default(),
        }
    }

    /// The files at the root: its manifest and the managers' settings.
    pub fn root_documents(&self) -> &[Document] {
        &self.documents[..self.documents.partition_point(|document| document.role != Role::Member)]
    }

    pub fn root_manifest(&self) -> Option<&Document> {
        self.documents.first().filter(|document| document.role == Role::Root)
    }

    /// The file that lists the members.
    pub fn declaration(&self) -> Option<&Document> {
        self.root_documents().iter().rfind(|document| document.member_list.is_some())
    }

    pub fn members(&self) -> &[Document] {
        &self.documents[self.root_documents().len()..]
    }

    /// The documents, and those of the lockfiles.
    pub fn files(&self) -> impl Iterator<Item = &Document> {
        self.documents.iter().chain(self.locks.iter().map(|lock| &lock.document))
    }

    /// The package whose manifest is in `folder`.
    pub fn package_in(&self, folder: &Path) -> Option<&Document> {
        if folder == self.root {
            return self.root_manifest();
        }
        let folder = folder.as_os_str();
        let members = self.members();
        // A Deno member may have two manifests, and its package.json comes first.
        let first = members.partition_point(|member| member.source.folder().as_os_str() < folder);
        members.get(first).filter(|member| member.source.folder().as_os_str() == folder)
    }

    /// A member's manifest, or a file at the root.
    pub fn document_at(&self, file: &Path) -> Option<&Document> {
        let mut candidates =
            self.package_in(file.parent()?).into_iter().chain(self.root_documents());
        candidates.find(|document| document.source.path == file)
    }

    /// The packages that a dependency could link to under `name`.
    pub fn siblings_named(&self, name: &str) -> impl Iterator<Item = &Document> {
        self.index.siblings.get(name).into_iter().flatten().map(|&id| &self[id])
    }

    /// Every name that can be linked, with the number of packages that have it.
    pub fn sibling_names(&self) -> impl Iterator<Item = (&str, usize)> {
        self.index.siblings.iter().map(|(name, packages)| (&**name, packages.len()))
    }

    /// Whether only Lerna lists `member`, and nothing links it.
    pub fn is_unlisted(&self, member: &Document) -> bool {
        member.package.is_lerna_only && !self.settings.lerna_may_link
    }

    pub fn has_catalogs(&self) -> bool {
        !self.index.catalogs.is_empty()
    }

    pub fn has_selection(&self) -> bool {
        self.documents.iter().any(Document::is_selected)
    }

    /// Whether every file was read in full, so that "nothing here has X" can be trusted.
    pub fn is_complete(&self) -> bool {
        !self.settings.members_are_guessed && self.documents.iter().all(Document::is_complete)
    }

    /// Whether anything installs the workspace as it is. A project inside another needs a lockfile.
    pub fn gets_installed(&self) -> bool {
        self.root == self.nesting.top || self.has_lockfile()
    }
}

impl Index<DocumentId> for Workspace {
    type Output = Document;

    fn index(&self, id: DocumentId) -> &Document {
        &self.documents[id.index()]
    }
}

impl Index<RequestId> for Workspace {
    type Output = Request;

    fn index(&self, id: RequestId) -> &Request {
        &self.requests[id.index()]
    }
}
