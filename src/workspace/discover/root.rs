//! Reads the files at a project's root.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::detect;
use crate::syntax::Source;
use crate::workspace::read::{self, Batch, RushProject, peek};
use crate::workspace::{Document, Files, Manager, Role, Settings, Tool, paths};

/// In order of precedence. Only pnpm reads the last two.
pub(super) const MANIFESTS: [&str; 3] = ["package.json", "package.json5", "package.yaml"];

/// A folder with none of these is no project's root.
pub(super) const MARKERS: [&str; 6] =
    ["package.json", "pnpm-workspace.yaml", "rush.json", "lerna.json", "deno.json", "deno.jsonc"];

pub(super) struct Root {
    pub folder: PathBuf,
    pub batch: Batch,
    /// The manifest first, if there is one.
    pub documents: Vec<Document>,
    pub settings: Settings,
    pub rush_projects: Vec<RushProject>,
}

impl Root {
    fn new(folder: &Path, manager: Option<Manager>) -> Self {
        Self {
            folder: folder.to_owned(),
            batch: Batch::new(0, manager.unwrap_or(Manager::any_version(Tool::Unknown))),
            documents: Vec::new(),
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
            manifest.or_else(|| pnpm.as_ref().and_then(|_| manifest_in(files, folder, Tool::Pnpm)));
        let deno = deno.or(denoc);
        if [&manifest, &pnpm, &lerna, &deno].iter().all(|source| source.is_none()) {
            return None;
        }
        let manager = (manifest.as_ref().and_then(|it| detect::from_manifest(folder, &peek(it)?)))
            .or_else(|| detect::from_files(folder))
            .or_else(|| detect::from_lerna_json(folder, &peek(lerna.as_ref()?)?));
        let mut root = Self::new(folder, manager);
        let (batch, settings) = (&mut root.batch, &mut root.settings);
        let tool = batch.manager.tool;
        let is_for = |owner: Tool| tool == owner || tool == Tool::Unknown;

        let manifest = manifest.map(|source| read::read_manifest(batch, source, Role::Root));
        let npmrc =
            (tool == Tool::Pnpm).then(|| read::read_npmrc(file(".npmrc")?, settings)).flatten();
        // Bun and Deno take over pnpm's file where they have no declaration of their own.
        let adopts = matches!(tool, Tool::Bun | Tool::Deno)
            && manifest.iter().all(|it| it.member_list.is_none());
        let pnpm =
            pnpm.or_else(|| (tool == Tool::Pnpm).then(|| file("pnpm-workspace.yml")).flatten());
        let pnpm = pnpm.filter(|_| adopts || is_for(Tool::Pnpm));
        let yarnrc = is_for(Tool::YarnBerry).then(|| file(".yarnrc.yml")).flatten();
        let others = [
            npmrc,
            pnpm.map(|source| {
                read::read_pnpm_workspace(batch, source, manifest.as_ref(), settings)
            }),
            yarnrc.map(|source| read::read_yarnrc(batch, source, settings)),
            deno.filter(|_| is_for(Tool::Deno)).map(|source| read::read_deno_json(batch, source)),
            lerna.map(|source| read::read_lerna_json(batch, source, settings)),
        ];
        root.documents.extend(manifest.into_iter().chain(others.into_iter().flatten()));
        Some(root)
    }

    fn of_rush(files: &Files, folder: &Path, source: Source) -> Self {
        let manager = peek(&source).and_then(|rush| detect::from_rush_json(folder, &rush));
        let mut root = Self::new(folder, manager);
        let (document, projects) = read::read_rush_json(&mut root.batch, source);
        root.documents.push(document);
        let subspaces: BTreeSet<Option<&str>> =
            projects.iter().map(|it| it.subspace.as_deref()).collect();
        let own_folders =
            subspaces.into_iter().map(|it| (format!("subspaces/{}", it.unwrap_or("default")), it));
        for (name, subspace) in own_folders.chain([("rush".to_owned(), None)]) {
            let file = |file: &str| {
                files.read(paths::resolve(folder, format!("common/config/{name}/{file}")))
            };
            let documents = [
                file("pnpm-config.json").map(|it| read::read_pnpm_config(&mut root.batch, it)),
                file("common-versions.json")
                    .map(|it| read::read_common_versions(&mut root.batch, it)),
            ];
            let in_subspace =
                |document: Document| Document { subspace: subspace.map(Into::into), ..document };
            root.documents.extend(documents.into_iter().flatten().map(in_subspace));
        }
        root.settings.is_rush = true;
        Self { rush_projects: projects, ..root }
    }

    /// A manifest under another name, or a folder that cannot be listed: a package on its own.
    pub fn of_one_file(source: Source) -> Self {
        let folder = source.folder();
        let manager = peek(&source).and_then(|manifest| detect::from_manifest(folder, &manifest));
        let mut root = Self::new(folder, manager.or_else(|| detect::from_files(folder)));
        let document = read::read_manifest(&mut root.batch, source, Role::Root);
        root.documents.push(Document { member_list: None, ..document });
        root
    }
}

pub(super) fn manifest_in(files: &Files, folder: &Path, tool: Tool) -> Option<Source> {
    let names = if tool == Tool::Pnpm { &MANIFESTS[..] } else { &MANIFESTS[..1] };
    names.iter().find_map(|name| files.read(folder.join(name)))
}
