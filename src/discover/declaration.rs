//! Decides which of a root's member lists count, and by whose rules each is read.

use std::path::PathBuf;

use foldhash::HashSet;

use super::members::Members;
use super::root::Root;
use super::{lerna, walk};
use crate::files::Files;
use crate::manager::files::{
    LERNA_JSON, PACKAGE_JSON, PNPM_WORKSPACE, PNPM_WORKSPACE_YML, RUSH_JSON, YARNRC_YML,
};
use crate::manager::{Feature, Globbing, Manager, Tool};
use crate::workspace::{Document, Mention, Role, UnmatchedReason};

/// The members that the root declares, and those of their folders that only Lerna lists.
pub(super) fn declared_members(files: &Files, root: &mut Root) -> (Members, HashSet<PathBuf>) {
    let manager = root.batch.manager;
    let settings = &mut root.settings;
    let mut names = root.documents.iter().map(|document| document.source.file_name());
    let has_pnpm_file = names.any(|name| name == PNPM_WORKSPACE || name == PNPM_WORKSPACE_YML);
    let mut members = Members::new(files);
    let mut listed_by_manager = 0;
    for document in &mut root.documents {
        let Some(globbing) = globbing_of(document, manager, has_pnpm_file) else {
            mark_ignored(document, UnmatchedReason::ListIgnored);
            continue;
        };
        settings.members_are_guessed |= hides_members(document);
        settings.is_declared |= document.member_list.is_some() || settings.members_are_guessed;
        members.add(document, globbing);
        // lerna.json is the last of the documents.
        if document.source.file_name() != LERNA_JSON {
            listed_by_manager = members.folders.len();
        }
    }
    let mut lerna_only = HashSet::default();
    if settings.members_are_guessed {
        members.folders.extend(walk::find_projects(files, &root.folder, false).folders);
    } else if listed_by_manager < members.folders.len() {
        settings.lerna_may_link = lerna::may_link(&root.documents, manager);
        let (of_manager, of_lerna) = members.folders.split_at(listed_by_manager);
        let of_manager: HashSet<&PathBuf> = of_manager.iter().collect();
        lerna_only.extend(of_lerna.iter().filter(|folder| !of_manager.contains(folder)).cloned());
    }
    (members, lerna_only)
}

pub(super) fn mark_ignored(document: &mut Document, reason: UnmatchedReason) {
    if let Some(list) = &mut document.member_list
        && !list.patterns.is_empty()
    {
        list.unmatched.push((Mention { text: "workspaces".into(), span: list.key }, reason));
    }
}

/// Returns `None` if the manager ignores the list in `document`.
fn globbing_of(document: &Document, manager: Manager, has_pnpm_file: bool) -> Option<Globbing> {
    let name = document.source.file_name();
    if name == RUSH_JSON {
        Some(Globbing::RUSH)
    } else if name == LERNA_JSON {
        Some(Globbing::LERNA)
    } else if document.is_deno_json() {
        Some(Globbing::DENO)
    } else if document.role == Role::Settings {
        Some(if manager.tool.is_some() { manager.globbing() } else { Globbing::PNPM })
    } else if (has_pnpm_file && manager.is(Tool::Pnpm)) || manager.lacks(Feature::WorkspacesField) {
        None
    } else {
        Some(manager.globbing())
    }
}

/// Whether the file declares members in a way that could not be read.
fn hides_members(document: &Document) -> bool {
    if document.fatal_defect().is_none() {
        return document.member_list.as_ref().is_some_and(|list| list.is_broken);
    }
    // The file has no tree, so only its text can show whether it has a list.
    let text = &document.source.text;
    match document.source.file_name() {
        PNPM_WORKSPACE | RUSH_JSON => true,
        PACKAGE_JSON => text.contains("\"workspaces\""),
        YARNRC_YML => false,
        _ if document.is_deno_json() => text.contains("\"workspace\""),
        _ => document.role == Role::Settings && text.contains("packages"),
    }
}
