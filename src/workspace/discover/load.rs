//! Reads the members that a root declares, in parallel.

use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use foldhash::HashSet;
use rayon::prelude::*;

use super::locks::read_lock;
use super::members::Members;
use super::root::{Root, deno_json_in, manifest_in};
use super::{detect, lerna, walk};
use crate::files::{Files, paths};
use crate::manager::{Feature, Globbing, Manager};
use crate::syntax::Source;
use crate::workspace::document::is_deno_json;
use crate::workspace::lock::has_lockfile;
use crate::workspace::read::{
    Batch, RushProject, read_deno_json, read_manifest, why_amendments_are_unread,
    why_overrides_are_unread,
};
use crate::workspace::{Document, Field, Mention, Role, Section, UnmatchedReason, Workspace};

impl Workspace {
    /// Loads the manifests again as `manager` would read them. The result has no lockfile.
    pub fn as_read_by(&self, manager: Manager) -> Option<Self> {
        let root = Root::read_as(&self.files, &self.root, Some(manager))?;
        Some(root.load_manifests(&self.files))
    }
}

impl Root {
    pub fn load(self, files: &Files) -> Workspace {
        let (folder, manager) = (self.folder.clone(), self.batch.manager);
        let (mut workspace, lock) =
            rayon::join(|| self.load_manifests(files), || read_lock(files, &folder, manager));
        workspace.attach_locks(files, lock);
        workspace
    }

    /// Loads the workspace without its lockfile, which does not describe a manifest under another
    /// name.
    pub fn load_manifests(mut self, files: &Files) -> Workspace {
        let manager = self.batch.manager;
        let (mut members, lerna_only) = self.declared_members(files);
        let has_deno_members = self.documents.iter().any(Document::is_deno_json)
            || manager.tool == detect::deno().tool;
        // A batch for each thread, so that no lock is ever waited for.
        let batches: Vec<Mutex<Batch>> = (1..=rayon::current_num_threads())
            .map(|number| Mutex::new(Batch::new(number, manager)))
            .collect();
        let read = |source: Source| {
            let own = &batches[rayon::current_thread_index().unwrap_or(0) % batches.len()];
            let batch = &mut own.lock().unwrap_or_else(PoisonError::into_inner);
            let read = if is_deno_json(&source) { read_deno_json } else { read_manifest };
            read(batch, source, Role::Member)
        };

        let (mut documents, mut is_sorted) = (self.documents, members.unreadable.is_empty());
        let first_member = documents.len();
        while !members.folders.is_empty() || !members.unreadable.is_empty() {
            let known = documents.len();
            let seen: Vec<&Path> = documents[first_member..]
                .iter()
                .map(|document| document.source.folder())
                .chain([&*self.folder])
                .collect();
            members.settle(&seen);
            let (folders, unreadable) = (take(&mut members.folders), take(&mut members.unreadable));
            let found =
                folders.par_iter().map(|folder| manifest_in(files, folder, manager).map(read));
            documents = extended(documents, found);
            if has_deno_members {
                documents = extended(
                    documents,
                    folders.par_iter().map(|folder| deno_json_in(files, folder).map(read)),
                );
                is_sorted = false;
            }
            documents.extend(unreadable.into_iter().map(read));
            for document in &mut documents[known..] {
                respect_own_install(files, document);
                document.package.is_lerna_only =
                    !lerna_only.is_empty() && lerna_only.contains(document.source.folder());
                if manager.has(Feature::NestedWorkspaces) {
                    members.add(document, manager.globbing());
                } else {
                    mark_ignored(document, UnmatchedReason::ListInMember);
                }
            }
            is_sorted &= known == first_member;
        }
        self.settings.has_linked_members = members.has_links;
        if !is_sorted {
            documents[first_member..]
                .sort_by_cached_key(|document| document.source.folder().as_os_str().to_owned());
        }

        // A Deno member may have two manifests.
        let folders =
            documents[first_member..].par_iter().filter(|document| !document.is_deno_json());
        self.settings.member_parents =
            members.listings.filled_by(folders.map(|document| document.source.folder()));

        let batches = batches
            .into_iter()
            .map(|batch| batch.into_inner().unwrap_or_else(PoisonError::into_inner));
        let batches = [self.batch].into_iter().chain(batches).collect();
        let mut workspace =
            Workspace::assemble(files, self.folder, manager, self.settings, documents, batches);
        self.rush_projects
            .into_iter()
            .for_each(|project| apply_rush_project(&mut workspace, project));
        workspace
    }

    /// The members that the root declares, and those of their folders that only Lerna lists.
    fn declared_members(&mut self, files: &Files) -> (Members, HashSet<PathBuf>) {
        let (manager, settings) = (self.batch.manager, &mut self.settings);
        let has_workspace_file = self
            .documents
            .iter()
            .any(|document| document.source.file_name().starts_with("pnpm-workspace.y"));
        let (mut members, mut listed_by_manager) = (Members::new(files), 0);
        for document in &mut self.documents {
            let Some(globbing) = globbing_of(document, manager, has_workspace_file) else {
                mark_ignored(document, UnmatchedReason::ListIgnored);
                continue;
            };
            settings.members_are_guessed |= hides_members(document);
            settings.is_declared |= document.member_list.is_some() || settings.members_are_guessed;
            members.add(document, globbing);
            if document.source.file_name() != "lerna.json" {
                listed_by_manager = members.folders.len();
            }
        }
        let mut lerna_only = HashSet::default();
        if settings.members_are_guessed {
            members.folders.extend(walk::find_projects(files, &self.folder, false).folders);
        } else if listed_by_manager < members.folders.len() {
            settings.lerna_may_link = lerna::may_link(&self.documents, manager);
            let (linked, listed) = members.folders.split_at(listed_by_manager);
            let linked: HashSet<&PathBuf> = linked.iter().collect();
            lerna_only.extend(listed.iter().filter(|folder| !linked.contains(folder)).cloned());
        }
        (members, lerna_only)
    }
}

/// Whose rules the list in `document` is read by. `None` where the manager ignores it.
fn globbing_of(
    document: &Document,
    manager: Manager,
    has_workspace_file: bool,
) -> Option<Globbing> {
    let own = manager.globbing();
    let has_own_file = has_workspace_file && manager.profile().reads(".pnpmfile");
    match document.source.file_name() {
        "rush.json" => Some(Globbing::RUSH),
        "lerna.json" => Some(Globbing::LERNA),
        _ if document.is_deno_json() => Some(Globbing::DENO),
        _ if document.role == Role::Settings => {
            Some(if manager.tool.is_some() { own } else { Globbing::PNPM })
        }
        _ => (!has_own_file && !manager.lacks(Feature::WorkspacesField)).then_some(own),
    }
}

/// Documents are large, so each is written straight to its place and the gaps are closed in place.
#[expect(clippy::filter_map_identity, reason = "`flatten` would copy to a new allocation")]
fn extended(
    documents: Vec<Document>,
    more: impl IndexedParallelIterator<Item = Option<Document>>,
) -> Vec<Document> {
    let mut slots: Vec<Option<Document>> = documents.into_iter().map(Some).collect();
    slots.par_extend(more);
    slots.into_iter().filter_map(|slot| slot).collect()
}

/// A member with a lockfile of its own is also installed alone, and its settings count then.
fn respect_own_install(files: &Files, member: &mut Document) {
    let is_override = |section: &Section| section.field == Field::Override;
    let has_settings = member.sections.iter().any(is_override) || !member.amendments.is_empty();
    if !has_settings || !has_lockfile(files, member.source.folder()) {
        return;
    }
    let manager = detect::from_files(files, member.source.folder());
    let has_npm_overrides =
        member.sections.iter().any(|section| section.name == Field::Override.name());
    for section in member.sections.iter_mut().filter(|section| is_override(section)) {
        section.unread_because = manager
            .and_then(|manager| why_overrides_are_unread(manager, &section.name, has_npm_overrides))
            .map(Into::into);
    }
    for list in
        member.amendments.iter_mut().filter(|amendments| amendments.unread_because.is_some())
    {
        list.unread_because = manager
            .and_then(|manager| why_amendments_are_unread(manager, list.kind, list.name))
            .map(Into::into);
    }
}

fn apply_rush_project(workspace: &mut Workspace, project: RushProject) {
    if let Some(document) =
        workspace.package_in_mut(&paths::resolve(&workspace.root, &*project.folder))
    {
        document.subspace = project.subspace;
        document.package.decoupled = project.decoupled;
        document.package.is_marked_unpublished = !project.is_published;
    }
}

/// Whether the file declares members in a way that could not be read.
fn hides_members(document: &Document) -> bool {
    let would_list = || match document.source.file_name() {
        "pnpm-workspace.yaml" | "rush.json" => true,
        "package.json" => document.source.text.contains("\"workspaces\""),
        _ if document.is_deno_json() => document.source.text.contains("\"workspace\""),
        ".yarnrc.yml" => false,
        _ => document.role == Role::Settings && document.source.text.contains("packages"),
    };
    (document.fatal_defect().is_some() && would_list())
        || document.member_list.as_ref().is_some_and(|list| list.is_broken)
}

fn mark_ignored(document: &mut Document, reason: UnmatchedReason) {
    if let Some(list) = document.member_list.as_mut().filter(|list| !list.patterns.is_empty()) {
        list.idle.push((Mention { text: "workspaces".into(), span: list.key }, reason));
    }
}
