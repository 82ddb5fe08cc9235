//! Reads the members that a root declares, in parallel.

use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::attach_locks::{attach_locks, attach_rush_locks, read_other_locks};
use super::declaration::{declared_members, mark_ignored};
use super::detect;
use super::locks::{has_lockfile, read_lock};
use super::members::Members;
use super::root::{Root, first_of};
use crate::files::{Files, paths};
use crate::manager::files::{DENO_MANIFESTS, MANIFESTS, PACKAGE_JSON};
use crate::manager::{Feature, Manager, Tool};
use crate::manifest::{self, Batch, RushProject};
use crate::resolve;
use crate::syntax::Source;
use crate::workspace::{Document, Field, Role, UnmatchedReason, Workspace};

/// Returns `None` if `folder` is not the root of a project.
pub(super) fn load_workspace(files: &Files, folder: &Path) -> Option<Workspace> {
    let root = Root::read(files, folder, None)?;
    let manager = root.batch.manager;
    if root.settings.rush.is_some() {
        let mut workspace = load_manifests(files, root);
        attach_rush_locks(&mut workspace, files);
        return Some(workspace);
    }
    // The lockfile usually takes longest, so this thread starts it without waiting for another.
    let (shared, (mut workspace, others)) = rayon::join(
        || read_lock(files, folder, manager),
        || (load_manifests(files, root), read_other_locks(files, folder, manager)),
    );
    attach_locks(&mut workspace, files, shared, others);
    Some(workspace)
}

/// Loads the manifests again as `manager` would read them. The result has no lockfile.
pub fn reload_as(workspace: &Workspace, manager: Manager) -> Option<Workspace> {
    let root = Root::read(&workspace.files, &workspace.root, Some(manager))?;
    Some(load_manifests(&workspace.files, root))
}

/// Loads a workspace without its lockfile.
pub(super) fn load_manifests(files: &Files, mut root: Root) -> Workspace {
    let manager = root.batch.manager;
    let (mut members, lerna_only) = declared_members(files, &mut root);
    let Root { folder, batch, documents, mut settings, rush_projects } = root;
    let loader = MemberLoader {
        files,
        manager,
        has_deno_members: manager.is(Tool::Deno) || documents.iter().any(Document::is_deno_json),
        lerna_only,
        batches: (1..=rayon::current_num_threads())
            .map(|number| Batch::new(number, manager).into())
            .collect(),
    };
    let first_member = documents.len();
    let mut documents = loader.load(&folder, documents, &mut members);
    apply_rush_projects(&folder, &mut documents[first_member..], rush_projects);

    settings.has_lockfile_at_root = has_lockfile(files, &folder);
    settings.has_linked_members = members.has_links;
    // A Deno member may have two manifests.
    let packages = documents[first_member..].par_iter().filter(|member| !member.is_deno_json());
    settings.member_parents =
        members.listings.filled_by(packages.map(|member| member.source.folder()));

    let mut batches = vec![batch];
    for batch in loader.batches {
        batches.push(batch.into_inner().unwrap_or_else(PoisonError::into_inner));
    }
    resolve::assemble(files, folder, manager, settings, documents, batches)
}

struct MemberLoader<'f> {
    files: &'f Files,
    manager: Manager,
    has_deno_members: bool,
    /// The folders that only Lerna lists.
    lerna_only: HashSet<PathBuf>,
    /// One for each thread, so that no thread waits for a lock.
    batches: Vec<Mutex<Batch>>,
}

impl MemberLoader<'_> {
    /// Adds the members to the root's `documents`, sorted by folder. A member may declare more
    /// members, so this can take several rounds.
    fn load(
        &self,
        root: &Path,
        mut documents: Vec<Document>,
        members: &mut Members,
    ) -> Vec<Document> {
        let first_member = documents.len();
        let mut is_sorted = members.unreadable.is_empty() && !self.has_deno_members;
        while !members.folders.is_empty() || !members.unreadable.is_empty() {
            let first_new = documents.len();
            let loaded = documents[first_member..].iter().map(|member| member.source.folder());
            members.settle(&loaded.chain([root]).collect::<Vec<_>>());
            documents = self.read_round(documents, members);
            for member in &mut documents[first_new..] {
                self.finish(member, members);
            }
            is_sorted &= first_new == first_member;
        }
        if !is_sorted {
            documents[first_member..]
                .sort_by_cached_key(|member| member.source.folder().as_os_str().to_owned());
        }
        documents
    }

    fn read_round(&self, mut documents: Vec<Document>, members: &mut Members) -> Vec<Document> {
        let folders = take(&mut members.folders);
        let names: &[&str] =
            if self.manager.has(Feature::OtherManifests) { &MANIFESTS } else { &[PACKAGE_JSON] };
        documents = self.read_in_each(documents, &folders, names);
        if self.has_deno_members {
            documents = self.read_in_each(documents, &folders, &DENO_MANIFESTS);
        }
        documents.extend(members.unreadable.drain(..).map(|source| self.read(source)));
        documents
    }

    /// Documents are large, so each is written straight to its place and the gaps are closed in place.
    #[expect(clippy::filter_map_identity, reason = "`flatten` would copy to a new allocation")]
    fn read_in_each(
        &self,
        documents: Vec<Document>,
        folders: &[PathBuf],
        names: &[&str],
    ) -> Vec<Document> {
        let mut slots: Vec<Option<Document>> = documents.into_iter().map(Some).collect();
        slots.par_extend(
            folders.par_iter().map(|folder| Some(self.read(first_of(self.files, folder, names)?))),
        );
        slots.into_iter().filter_map(|slot| slot).collect()
    }

    fn read(&self, source: Source) -> Document {
        let own = &self.batches[rayon::current_thread_index().unwrap_or(0) % self.batches.len()];
        let batch = &mut own.lock().unwrap_or_else(PoisonError::into_inner);
        if DENO_MANIFESTS.contains(&source.file_name()) {
            manifest::read_deno_json(batch, source, Role::Member)
        } else {
            manifest::read_member_manifest(batch, source)
        }
    }

    fn finish(&self, member: &mut Document, members: &mut Members) {
        respect_own_install(self.files, member);
        member.package.is_lerna_only =
            !self.lerna_only.is_empty() && self.lerna_only.contains(member.source.folder());
        if self.manager.has(Feature::NestedWorkspaces) {
            members.add(member, self.manager.globbing());
        } else {
            mark_ignored(member, UnmatchedReason::ListInMember);
        }
    }
}

/// A member with a lockfile of its own is also installed alone, and its settings count then.
fn respect_own_install(files: &Files, member: &mut Document) {
    let has_overrides = member.sections.iter().any(|section| section.field == Field::Override);
    if (!has_overrides && member.amendments.is_empty())
        || !has_lockfile(files, member.source.folder())
    {
        return;
    }
    let manager = detect::from_files(files, member.source.folder());
    let has_npm_overrides =
        member.sections.iter().any(|section| section.name == Field::Override.name());
    for section in member.sections.iter_mut().filter(|section| section.field == Field::Override) {
        let reason = manager.and_then(|manager| {
            manifest::why_overrides_are_unread(manager, &section.name, has_npm_overrides)
        });
        section.unread_because = reason.map(Into::into);
    }
    for list in member.amendments.iter_mut().filter(|list| list.unread_because.is_some()) {
        let reason = manager
            .and_then(|manager| manifest::why_amendments_are_unread(manager, list.kind, list.name));
        list.unread_because = reason.map(Into::into);
    }
}

fn apply_rush_projects(root: &Path, members: &mut [Document], projects: Vec<RushProject>) {
    if projects.is_empty() {
        return;
    }
    let mut by_folder: HashMap<PathBuf, RushProject> = projects
        .into_iter()
        .map(|project| (paths::resolve(root, &*project.folder), project))
        .collect();
    for member in members {
        if let Some(project) = by_folder.remove(member.source.folder()) {
            member.subspace = project.subspace;
            member.package.decoupled = project.decoupled;
            member.package.is_marked_unpublished = !project.is_published;
        }
    }
}
