//! Reads the members that a root declares, in parallel.

use std::mem::take;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::globbing::Globbing;
use super::members::Members;
use super::root::{Root, manifest_in};
use super::{detect, walk};
use crate::syntax::Source;
use crate::workspace::lockfile::has_lockfile;
use crate::workspace::read::{Batch, RushProject, read_manifest, why_unread};
use crate::workspace::{
    Document, Field, Files, IdleReason, Mention, Role, Section, Tool, Workspace, paths,
};

impl Root {
    pub fn load(mut self, files: &Files) -> Workspace {
        let manager = self.batch.manager;
        let mut members = self.declared_members(files);
        // One for each thread, so that no lock is ever waited for.
        let batches: Vec<Mutex<Batch>> = (1..=rayon::current_num_threads())
            .map(|number| Mutex::new(Batch::new(number, manager)))
            .collect();
        let read = |source: Source| {
            let own = &batches[rayon::current_thread_index().unwrap_or(0) % batches.len()];
            read_manifest(
                &mut own.lock().unwrap_or_else(PoisonError::into_inner),
                source,
                Role::Member,
            )
        };

        let (mut documents, mut is_sorted) = (self.documents, members.unreadable.is_empty());
        let first_member = documents.len();
        while !members.folders.is_empty() || !members.unreadable.is_empty() {
            let known = documents.len();
            let seen: Vec<&Path> = documents[first_member..]
                .iter()
                .map(|it| it.source.folder())
                .chain([&*self.folder])
                .collect();
            members.settle(&seen);
            let (folders, unreadable) = (take(&mut members.folders), take(&mut members.unreadable));
            let found =
                folders.par_iter().map(|folder| manifest_in(files, folder, manager.tool).map(read));
            documents = extended(documents, found);
            documents.extend(unreadable.into_iter().map(read));
            for document in &mut documents[known..] {
                respect_own_install(document);
                // Yarn 2+ alone follows a member's own `workspaces`.
                if manager.tool == Tool::YarnBerry {
                    members.add(files, document, Globbing::YarnBerry);
                } else {
                    mark_ignored(document, IdleReason::ListInMember);
                }
            }
            is_sorted &= known == first_member;
        }
        self.settings.has_linked_members = members.has_links;
        if !is_sorted {
            documents[first_member..]
                .sort_by_cached_key(|it| it.source.folder().as_os_str().to_owned());
        }

        let batches =
            batches.into_iter().map(|it| it.into_inner().unwrap_or_else(PoisonError::into_inner));
        let batches = [self.batch].into_iter().chain(batches).collect();
        let mut workspace =
            Workspace::assemble(self.folder, manager, self.settings, documents, batches);
        self.rush_projects
            .into_iter()
            .for_each(|project| apply_rush_project(&mut workspace, project));
        workspace
    }

    fn declared_members(&mut self, files: &Files) -> Members {
        let (tool, settings) = (self.batch.manager.tool, &mut self.settings);
        let mut members = Members::default();
        for document in &mut self.documents {
            let Some(globbing) = Globbing::of(document, tool) else {
                mark_ignored(document, IdleReason::ListIgnored);
                continue;
            };
            settings.members_are_guessed |= hides_members(document);
            settings.is_declared |= document.member_list.is_some() || settings.members_are_guessed;
            members.add(files, document, globbing);
        }
        if settings.members_are_guessed {
            members.folders.extend(walk::find_projects(files, &self.folder, false).folders);
        }
        members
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

/// A member with a lockfile of its own is also installed alone, and its overrides count then.
fn respect_own_install(member: &mut Document) {
    let is_override = |section: &Section| section.field == Field::Override;
    if !member.sections.iter().any(is_override) || !has_lockfile(member.source.folder()) {
        return;
    }
    let manager = detect::from_files(member.source.folder());
    let has_npm_overrides = member.sections.iter().any(|it| it.name == Field::Override.name());
    for section in member.sections.iter_mut().filter(|it| is_override(it)) {
        section.unread_because =
            manager.and_then(|it| why_unread(it, &section.name, has_npm_overrides)).map(Into::into);
    }
}

fn apply_rush_project(workspace: &mut Workspace, project: RushProject) {
    if let Some(document) =
        workspace.package_in_mut(&paths::resolve(&workspace.root, &*project.folder))
    {
        document.subspace = project.subspace;
        document.package.decoupled = project.decoupled;
        document.package.is_withheld = !project.is_published;
    }
}

/// Whether the file declares members in a way that could not be read.
fn hides_members(document: &Document) -> bool {
    let would_list = || match document.source.file_name() {
        "pnpm-workspace.yaml" | "rush.json" => true,
        "lerna.json" => document.source.text.contains("\"packages\""),
        name => name == "package.json" && document.source.text.contains("\"workspaces\""),
    };
    (document.fatal_defect().is_some() && would_list())
        || document.member_list.as_ref().is_some_and(|list| list.is_broken)
}

fn mark_ignored(document: &mut Document, reason: IdleReason) {
    if let Some(list) = document.member_list.as_mut().filter(|list| !list.patterns.is_empty()) {
        list.idle.push((Mention { text: "workspaces".into(), span: list.key }, reason));
    }
}
