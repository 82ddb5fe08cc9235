//! Reads the files at a project's root.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::detect::{self, Detected};
use crate::files::{Files, paths};
use crate::manager::{Feature, Manager};
use crate::syntax::Source;
use crate::workspace::document::DENO_FILES;
use crate::workspace::read::{self, Batch, RushProject, peek};
use crate::workspace::{Document, Evidence, Role, Settings, Switch};

/// The names of a manifest, in order of precedence. Only pnpm reads the last two.
pub(super) const MANIFESTS: [&str; 3] = ["package.json", "package.json5", "package.yaml"];

/// A folder with none of these is no project's root.
pub(super) const MARKERS: [&str; 6] =
    ["package.json", "pnpm-workspace.yaml", "rush.json", "lerna.json", "deno.json", "deno.jsonc"];

/// pnpm runs one that has either name.
const HOOK_FILES: [&str; 2] = [".pnpmfile.cjs", ".pnpmfile.mjs"];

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
            batch: Batch::new(0, manager.unwrap_or(Manager::UNKNOWN)),
            documents: Vec::new(),
            settings: Settings::default(),
            rush_projects: Vec::new(),
        }
    }

    pub fn read(files: &Files, folder: &Path) -> Option<Self> {
        Self::read_as(files, folder, None)
    }

    /// Reads the files as the `chosen` manager would, or else as the detected one.
    pub fn read_as(files: &Files, folder: &Path, chosen: Option<Manager>) -> Option<Self> {
        let file = |name: &str| files.read_if_listed(folder.join(name));
        let [manifest, pnpm, rush, lerna, deno, denoc] = MARKERS.map(file);
        if let Some(rush) = rush {
            return Some(Self::of_rush(files, folder, rush));
        }
        let manifest =
            manifest.or_else(|| pnpm.as_ref().and_then(|_| first_of(files, folder, &MANIFESTS)));
        let deno = deno.or(denoc);
        if [&manifest, &pnpm, &lerna, &deno].iter().all(|source| source.is_none()) {
            return None;
        }
        let is_deno_alone = deno.is_some() && manifest.is_none() && pnpm.is_none();
        let detected = match chosen {
            Some(manager) => Detected::from(manager, Evidence::Files),
            None if is_deno_alone => Detected::from(detect::deno(), Evidence::OnlyDenoJson),
            None => detect::at_root(files, folder, manifest.as_ref(), lerna.as_ref()),
        };
        let mut root = Self::new(folder, detected.manager);
        root.settings.evidence = detected.evidence;
        root.settings.pin_without_lockfile = detected.pin_without_lockfile;
        let (batch, settings) = (&mut root.batch, &mut root.settings);
        let manifest = manifest.map(|source| read::read_manifest(batch, source, Role::Root));
        let deno_role = if is_deno_alone { Role::Root } else { Role::Settings };
        let deno = deno.filter(|_| batch.manager.profile().reads("deno.json"));
        let deno = deno.map(|source| read::read_deno_json(batch, source, deno_role));
        let lerna = lerna.map(|source| read::read_lerna_json(batch, source, settings));
        root.documents.extend(manifest.into_iter().chain(deno));
        root.read_settings(files, pnpm);
        root.documents.extend(lerna);
        Some(root)
    }

    /// `pnpm` is the folder's pnpm-workspace.yaml.
    fn read_settings(&mut self, files: &Files, pnpm: Option<Source>) {
        let Self { folder, batch, documents, settings, .. } = self;
        let (manager, profile) = (batch.manager, batch.manager.profile());
        let file = |name: &str| {
            profile.reads(name).then(|| files.read_if_listed(folder.join(name))).flatten()
        };
        let is_pnpm = profile.reads(".pnpmfile");
        documents
            .extend(file(".npmrc").and_then(|source| read::read_npmrc(source, manager, settings)));

        let adopts = manager.has(Feature::AdoptsPnpmWorkspace)
            && documents.iter().all(|document| document.member_list.is_none());
        let pnpm = pnpm.or_else(|| {
            is_pnpm.then(|| files.read_if_listed(folder.join("pnpm-workspace.yml"))).flatten()
        });
        match pnpm.filter(|_| adopts || profile.reads("pnpm-workspace.yaml")) {
            Some(source) => {
                let manifest = documents.first().filter(|document| document.role == Role::Root);
                let read = read::read_pnpm_workspace(batch, files, source, manifest, settings);
                documents.extend(read);
            }
            None if is_pnpm => documents.extend(read::read_misnamed_workspace_file(files, folder)),
            None => {}
        }
        if is_pnpm
            && !manager.lacks(Feature::PnpmField)
            && let Some(manifest) = documents.first().filter(|first| first.role == Role::Root)
        {
            read::read_pnpm_field(&manifest.source, settings);
        }
        if profile.reads("pnpm-workspace.yaml") {
            find_pnpmfiles(files, folder, settings);
        }
        documents
            .extend(file(".yarnrc.yml").map(|source| read::read_yarnrc(batch, source, settings)));
        documents
            .extend(file("bunfig.toml").and_then(|source| read::read_bunfig(source, settings)));
        if profile.reads(".yarnrc.yml") {
            read_outer_yarnrcs(files, folder, settings);
        }
        if profile.reads(".yarnrc.yml") && detect::has_older_yarn_lock(files, folder) {
            // The first install by a newer Yarn allows every repository.
            settings.allowed_git.push("**".into());
        }
    }

    fn of_rush(files: &Files, folder: &Path, source: Source) -> Self {
        let manager = peek(&source).and_then(|rush| detect::from_rush_json(files, folder, &rush));
        let mut root = Self::new(folder, manager);
        root.settings.evidence = Evidence::RushJson;
        let (document, projects) =
            read::read_rush_json(&mut root.batch, source, &mut root.settings);
        root.documents.push(document);
        let subspaces: BTreeSet<Option<&str>> =
            projects.iter().map(|project| project.subspace.as_deref()).collect();
        let own_folders = subspaces
            .into_iter()
            .map(|subspace| (format!("subspaces/{}", subspace.unwrap_or("default")), subspace));
        for (name, subspace) in own_folders.chain([("rush".to_owned(), None)]) {
            let pnpmfile = folder.join(format!("common/config/{name}/.pnpmfile.cjs"));
            if files.exists(&pnpmfile) {
                root.settings.pnpm.pnpmfiles.push(pnpmfile);
            }
            let file = |file: &str| {
                files.read(paths::resolve(folder, format!("common/config/{name}/{file}")))
            };
            let documents = [
                file("pnpm-config.json").map(|source| {
                    read::read_pnpm_config(&mut root.batch, source, &mut root.settings)
                }),
                file("common-versions.json")
                    .map(|source| read::read_common_versions(&mut root.batch, source)),
            ];
            let in_subspace =
                |document: Document| Document { subspace: subspace.map(Into::into), ..document };
            root.documents.extend(documents.into_iter().flatten().map(in_subspace));
        }
        Self { rush_projects: projects, ..root }
    }

    /// A manifest under another name, or a folder that cannot be listed: a package on its own.
    pub fn of_one_file(files: &Files, source: Source) -> Self {
        let folder = source.folder();
        let manager = detect::from_manifest(files, &source);
        let mut root = Self::new(folder, manager.or_else(|| detect::from_files(files, folder)));
        let document = read::read_manifest(&mut root.batch, source, Role::Root);
        root.documents.push(Document { member_list: None, ..document });
        root
    }
}

/// Without a `pnpmfile` setting, pnpm runs the file with the default name.
fn find_pnpmfiles(files: &Files, folder: &Path, settings: &mut Settings) {
    if settings.is_on(Switch::IgnorePnpmfile) {
        settings.pnpm.pnpmfiles.clear();
    } else if settings.pnpm.pnpmfiles.is_empty() {
        let defaults = HOOK_FILES.iter().map(|name| folder.join(name));
        settings.pnpm.pnpmfiles.extend(defaults.filter(|path| files.exists(path)));
    }
}

/// Files above the repository differ from one machine to the next, so they are not read.
fn read_outer_yarnrcs(files: &Files, folder: &Path, settings: &mut Settings) {
    let top = paths::repository_root(folder);
    for outer in folder.ancestors().skip(1) {
        if top.is_some_and(|top| !outer.starts_with(top)) {
            break;
        }
        if let Some(source) = files.read_if_listed(outer.join(".yarnrc.yml")) {
            read::read_outer_yarnrc(&source, &mut settings.yarn);
        }
    }
}

pub(super) fn manifest_in(files: &Files, folder: &Path, manager: Manager) -> Option<Source> {
    first_of(
        files,
        folder,
        if manager.has(Feature::OtherManifests) { &MANIFESTS } else { &MANIFESTS[..1] },
    )
}

pub(super) fn deno_json_in(files: &Files, folder: &Path) -> Option<Source> {
    first_of(files, folder, &DENO_FILES)
}

fn first_of(files: &Files, folder: &Path, names: &[&str]) -> Option<Source> {
    names.iter().find_map(|name| files.read(folder.join(name)))
}
