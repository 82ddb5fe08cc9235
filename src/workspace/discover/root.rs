//! Reads the files at a project's root, then the members that they declare.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use rayon::prelude::*;

use super::members::{Globbing, Members};
use super::{detect, walk};
use crate::syntax::Source;
use crate::workspace::read::{self, Batch, RushProject, peek};
use crate::workspace::{
    Document, Files, IdleReason, Manager, Mention, Role, Settings, Tool, Workspace, paths,
};

/// In order of precedence. Only pnpm reads the last two.
pub(super) const MANIFESTS: [&str; 3] = ["package.json", "package.json5", "package.yaml"];

/// A folder with none of these is no project's root.
pub(super) const MARKERS: [&str; 6] =
    ["package.json", "pnpm-workspace.yaml", "rush.json", "lerna.json", "deno.json", "deno.jsonc"];

pub(super) struct Root {
    folder: PathBuf,
    own: Batch,
    settings: Settings,
    rush_projects: Vec<RushProject>,
}

impl Root {
    fn new(folder: &Path, manager: Option<Manager>) -> Self {
        Self {
            folder: folder.to_owned(),
            own: Batch::new(manager.unwrap_or(Manager::any_version(Tool::Unknown))),
            settings: Settings::default(),
            rush_projects: Vec::new(),
        }
    }

    pub fn read(files: &Files, folder: &Path) -> Option<Self> {
        let file = |name: &str| files.read_if_listed(folder.join(name));
        let [manifest, pnpm, rush, lerna, deno, denoc] = MARKERS.map(file);
        if let Some(rush) = rush {
            return Some(Self::of_rush(files, folder, rush));
        }
        let manifest =
            manifest.or_else(|| pnpm.as_ref().and(read_manifest_in(files, folder, Tool::Pnpm)));
        let deno = deno.or(denoc);
        if [&manifest, &pnpm, &lerna, &deno].iter().all(|source| source.is_none()) {
            return None;
        }
        let manager = (manifest.as_ref().and_then(|it| detect::from_manifest(folder, &peek(it)?)))
            .or_else(|| detect::from_files(folder))
            .or_else(|| detect::from_lerna_json(folder, &peek(lerna.as_ref()?)?));
        let mut root = Self::new(folder, manager);
        let (batch, settings) = (&mut root.own, &mut root.settings);
        let tool = batch.manager.tool;

        let lists_members = manifest.is_some_and(|source| {
            read::read_manifest(batch, source, Role::Root).member_list.is_some()
        });
        if tool == Tool::Pnpm {
            settings.links_ranges = file(".npmrc").and_then(|npmrc| npmrc_linking(&npmrc.text));
        }
        // Bun and Deno take over pnpm's file where they have no declaration of their own.
        let adopts = matches!(tool, Tool::Bun | Tool::Deno) && !lists_members;
        if let Some(source) = pnpm.filter(|_| adopts || matches!(tool, Tool::Pnpm | Tool::Unknown))
        {
            read::read_pnpm_workspace(batch, source, settings);
        }
        if matches!(tool, Tool::YarnBerry | Tool::Unknown)
            && let Some(source) = file(".yarnrc.yml")
        {
            read::read_yarnrc(batch, source, settings);
        }
        if let Some(source) = deno.filter(|_| matches!(tool, Tool::Deno | Tool::Unknown)) {
            read::read_deno_json(batch, source);
        }
        if let Some(source) = lerna {
            read::read_lerna_json(batch, source, settings);
        }
        Some(root)
    }

    fn of_rush(files: &Files, folder: &Path, source: Source) -> Self {
        let manager = peek(&source).and_then(|rush| detect::from_rush_json(folder, &rush));
        let mut root = Self::new(folder, manager);
        root.settings.is_rush = true;
        root.rush_projects = read::read_rush_json(&mut root.own, source);
        let subspaces: BTreeSet<Option<Box<str>>> =
            root.rush_projects.iter().map(|project| project.subspace.clone()).collect();
        let own_folders = subspaces.into_iter().map(|subspace| {
            (format!("subspaces/{}", subspace.as_deref().unwrap_or("default")), subspace)
        });
        for (name, subspace) in own_folders.chain([("rush".to_owned(), None)]) {
            let config = folder.join("common").join("config");
            let file = |file: &str| files.read(paths::resolve(&config, &name).join(file));
            if let Some(source) = file("pnpm-config.json") {
                read::read_pnpm_config(&mut root.own, source).subspace.clone_from(&subspace);
            }
            if let Some(source) = file("common-versions.json") {
                read::read_common_versions(&mut root.own, source).subspace = subspace;
            }
        }
        root
    }

    /// A manifest under another name: a package on its own, whatever it declares.
    pub fn of_one_file(files: &Files, source: Source) -> Self {
        let folder = source.path.parent().unwrap_or(&files.working_directory).to_owned();
        let manager = peek(&source).and_then(|manifest| detect::from_manifest(&folder, &manifest));
        let mut root = Self::new(&folder, manager.or_else(|| detect::from_files(&folder)));
        read::read_manifest(&mut root.own, source, Role::Root).member_list = None;
        root
    }

    pub fn of_unreadable_folder(source: Source) -> Self {
        let mut root = Self::new(&source.path, None);
        read::read_manifest(&mut root.own, source, Role::Root);
        root
    }

    pub fn load(mut self, files: &Files) -> Workspace {
        let manager = self.own.manager;
        let mut members = self.declared_members(files);
        let mut seen: HashSet<PathBuf> = HashSet::from_iter([self.folder.clone()]);
        let mut batches = Vec::new();
        while !members.folders.is_empty() || !members.unreadable.is_empty() {
            let mut read = read_members(files, manager, members, &mut seen);
            members = Members::default();
            for document in read.iter_mut().flat_map(|batch| &mut batch.documents) {
                // Yarn 2+ alone follows a member's own `workspaces`.
                if manager.tool == Tool::YarnBerry {
                    members.add(files, document, Globbing::YarnBerry);
                } else {
                    mark_ignored(document, IdleReason::ListInMember);
                }
            }
            batches.append(&mut read);
        }
        batches.insert(0, self.own);
        let mut workspace = Workspace::assemble(self.folder, manager, self.settings, batches);
        for project in self.rush_projects {
            let package = workspace.package_in(&paths::resolve(&workspace.root, &*project.folder));
            if let Some(index) = package.and_then(|it| workspace.documents.element_offset(it)) {
                let document = &mut workspace.documents[index];
                document.subspace = project.subspace;
                document.package.decoupled = project.decoupled;
                document.package.is_withheld = !project.is_published;
            }
        }
        workspace
    }

    fn declared_members(&mut self, files: &Files) -> Members {
        let (tool, settings) = (self.own.manager.tool, &mut self.settings);
        let mut members = Members::default();
        for document in &mut self.own.documents {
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

fn read_members(
    files: &Files,
    manager: Manager,
    mut members: Members,
    seen: &mut HashSet<PathBuf>,
) -> Vec<Batch> {
    members.settle(seen);
    // Few and large batches, because each has to meet the common requests for itself.
    let size = members.folders.len().div_ceil(2 * rayon::current_num_threads()).max(16);
    let read_all = |sources: &mut dyn Iterator<Item = Source>| {
        let mut batch = Batch::new(manager);
        for source in sources {
            read::read_manifest(&mut batch, source, Role::Member);
        }
        batch
    };
    let mut batches: Vec<Batch> = (members.folders.par_chunks(size))
        .map(|chunk| {
            read_all(&mut chunk.iter().filter_map(|it| read_manifest_in(files, it, manager.tool)))
        })
        .collect();
    batches.push(read_all(&mut members.unreadable.into_iter()));
    batches
}

fn read_manifest_in(files: &Files, folder: &Path, tool: Tool) -> Option<Source> {
    let names = if tool == Tool::Pnpm { &MANIFESTS[..] } else { &MANIFESTS[..1] };
    names.iter().find_map(|name| files.read(folder.join(name)))
}

/// Whether the file declares members in a way that could not be read.
fn hides_members(document: &Document) -> bool {
    let name = document.source.path.file_name().and_then(|name| name.to_str());
    let would_list = match name {
        Some("pnpm-workspace.yaml" | "rush.json") => true,
        Some("lerna.json") => document.source.text.contains("\"packages\""),
        _ => document.role == Role::Root && document.source.text.contains("\"workspaces\""),
    };
    (would_list && document.fatal_defect().is_some())
        || document.member_list.as_ref().is_some_and(|list| list.is_broken)
}

fn mark_ignored(document: &mut Document, reason: IdleReason) {
    if let Some(list) = document.member_list.as_mut().filter(|list| !list.patterns.is_empty()) {
        list.idle.push((Mention { text: "workspaces".into(), span: list.key }, reason));
    }
}

fn npmrc_linking(npmrc: &str) -> Option<bool> {
    let mut settings = npmrc.lines().filter_map(|line| line.split_once('='));
    let (_, value) = settings.rfind(|(key, _)| key.trim() == "link-workspace-packages")?;
    Some(!value.trim().trim_matches('"').starts_with("false"))
}
