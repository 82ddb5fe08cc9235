//! Reads the files at a project's root.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::detect::{self, Detected};
use crate::files::{Files, paths};
use crate::manager::files::{
    DENO_JSON, DENO_JSONC, LERNA_JSON, MANIFESTS, NODE_VERSION_FILES, PACKAGE_JSON, PNPM_WORKSPACE,
    PNPM_WORKSPACE_YML, PNPMFILES, RUSH_COMMON_VERSIONS, RUSH_CONFIG_FOLDER, RUSH_JSON,
    RUSH_PNPM_CONFIG, YARN_LOCK, YARNRC_YML,
};
use crate::manager::{Feature, Manager, SettingsFile, Tool};
use crate::manifest::{self, Batch, RushProject};
use crate::syntax::Source;
use crate::workspace::{Document, Evidence, Field, Role, RushSettings, Settings, Switch};

/// A folder without any of these is not the root of a project.
pub(super) const MARKERS: [&str; 6] =
    [PACKAGE_JSON, PNPM_WORKSPACE, RUSH_JSON, LERNA_JSON, DENO_JSON, DENO_JSONC];

pub(super) struct Root {
    pub folder: PathBuf,
    pub batch: Batch,
    /// The manifest comes first, if there is one.
    pub documents: Vec<Document>,
    pub settings: Settings,
    pub rush_projects: Vec<RushProject>,
}

impl Root {
    fn new(folder: &Path, detected: Detected) -> Self {
        let Detected { manager, evidence, pin_without_lockfile } = detected;
        Self {
            folder: folder.to_owned(),
            batch: Batch::new(0, manager),
            documents: Vec::new(),
            settings: Settings { evidence, pin_without_lockfile, ..Settings::default() },
            rush_projects: Vec::new(),
        }
    }

    /// Reads the files as the `chosen` manager would, or else as the detected one. Returns `None` if
    /// the folder is not a root.
    pub fn read(files: &Files, folder: &Path, chosen: Option<Manager>) -> Option<Self> {
        let [mut package, pnpm, rush, lerna, deno_json, deno_jsonc] =
            MARKERS.map(|name| files.read_if_listed(folder.join(name)));
        if let Some(rush) = rush {
            return Some(Self::of_rush(files, folder, rush));
        }
        if package.is_none() && pnpm.is_some() {
            package = first_of(files, folder, &MANIFESTS);
        }
        let deno = deno_json.or(deno_jsonc);
        if package.is_none() && pnpm.is_none() && lerna.is_none() && deno.is_none() {
            return None;
        }
        let is_deno_alone = deno.is_some() && package.is_none() && pnpm.is_none();
        let detected = match chosen {
            Some(manager) => Detected::new(manager, Evidence::Files),
            None if is_deno_alone => {
                Detected::new(Manager::new(Tool::Deno, None), Evidence::OnlyDenoJson)
            }
            None => detect::at_root(files, folder, package.as_ref(), lerna.as_ref()),
        };
        let mut root = Self::new(folder, detected);
        if let Some(source) = package {
            root.documents.push(manifest::read_root_manifest(
                &mut root.batch,
                source,
                &mut root.settings,
            ));
        }
        if let Some(source) = deno
            && root.batch.manager.reads_deno_json()
        {
            let role = if is_deno_alone { Role::Root } else { Role::Settings };
            root.documents.push(manifest::read_deno_json(&mut root.batch, source, role));
        }
        root.read_settings(files, pnpm);
        root.read_node_versions(files);
        if let Some(source) = lerna {
            root.documents.push(manifest::read_lerna_json(
                &mut root.batch,
                source,
                &mut root.settings,
            ));
        }
        Some(root)
    }

    /// A package on its own: a manifest under another name, or a folder that cannot be listed.
    pub fn of_one_file(files: &Files, source: Source) -> Self {
        let folder = source.folder();
        let manager =
            detect::from_manifest(files, &source).or_else(|| detect::from_files(files, folder));
        let mut root =
            Self::new(folder, Detected::new(manager.unwrap_or(Manager::UNKNOWN), Evidence::None));
        // No settings file is read for such a package, and so none of its own settings apply.
        let document =
            manifest::read_root_manifest(&mut root.batch, source, &mut Settings::default());
        root.documents.push(Document { member_list: None, ..document });
        root
    }

    /// `pnpm` is the folder's pnpm-workspace.yaml.
    fn read_settings(&mut self, files: &Files, pnpm: Option<Source>) {
        let manager = self.batch.manager;
        // A protection in a file that the manager does not read is a finding, so these are read anyway.
        if manager.tool.is_some()
            && let Some(source) = self.readable_file(files, SettingsFile::Npmrc)
        {
            self.documents.extend(manifest::read_npmrc(source, manager, &mut self.settings));
        }
        if manager.profile().lockfiles.contains(&YARN_LOCK)
            && let Some(source) = self.readable_file(files, SettingsFile::Yarnrc)
        {
            self.documents.extend(manifest::read_classic_yarnrc(source));
        }
        self.read_pnpm_settings(files, pnpm);
        if manager.reads(SettingsFile::YarnrcYml) {
            self.read_yarn_settings(files);
        }
        if let Some(source) = self.settings_file(files, SettingsFile::Bunfig) {
            self.documents.extend(manifest::read_bunfig(source, &mut self.settings));
        }
    }

    /// A pinned version is only compared with `engines`, so the files are not read without that.
    fn read_node_versions(&mut self, files: &Files) {
        let mut sections = self.documents.iter().flat_map(|document| &document.sections);
        if !sections.any(|section| section.field == Field::Engines) {
            return;
        }
        for name in NODE_VERSION_FILES {
            if let Some(source) = files.read_if_listed(self.folder.join(name)) {
                self.settings.node_pins.extend(manifest::read_node_version_file(&source, name));
            }
        }
    }

    /// A file that cannot be read is only returned, and so reported, if the manager needs it.
    fn readable_file(&self, files: &Files, file: SettingsFile) -> Option<Source> {
        let source = files.read_if_listed(self.folder.join(file.name()))?;
        if source.failure.is_none() || self.batch.manager.reads(file) { Some(source) } else { None }
    }

    fn settings_file(&self, files: &Files, file: SettingsFile) -> Option<Source> {
        if !self.batch.manager.reads(file) {
            return None;
        }
        files.read_if_listed(self.folder.join(file.name()))
    }

    fn read_pnpm_settings(&mut self, files: &Files, mut source: Option<Source>) {
        let Self { folder, batch, documents, settings, .. } = self;
        let manager = batch.manager;
        if source.is_none() && manager.is(Tool::Pnpm) {
            source = files.read_if_listed(folder.join(PNPM_WORKSPACE_YML));
            if source.is_none() {
                documents.extend(manifest::read_misnamed_workspace_file(files, folder));
            }
        }
        let is_adopted = manager.has(Feature::AdoptsPnpmWorkspace)
            && documents.iter().all(|document| document.member_list.is_none());
        if let Some(source) = source
            && (is_adopted || manager.reads(SettingsFile::PnpmWorkspace))
        {
            let package = documents.first().filter(|document| document.role == Role::Root);
            let read = manifest::read_pnpm_workspace(batch, files, source, package, settings);
            documents.extend(read);
        }
        if !manager.reads(SettingsFile::PnpmWorkspace) {
            return;
        }
        if settings.is_on(Switch::IgnorePnpmfile) {
            settings.pnpm.pnpmfiles.clear();
        } else if settings.pnpm.pnpmfiles.is_empty() {
            let defaults = PNPMFILES.iter().map(|name| folder.join(name));
            settings.pnpm.pnpmfiles.extend(defaults.filter(|path| files.exists(path)));
        }
    }

    fn read_yarn_settings(&mut self, files: &Files) {
        if let Some(source) = self.settings_file(files, SettingsFile::YarnrcYml) {
            self.documents.push(manifest::read_yarnrc(&mut self.batch, source, &mut self.settings));
        }
        let top = paths::repository_root(&self.folder);
        for outer in self.folder.ancestors().skip(1) {
            // Files above the repository differ from one machine to the next.
            if top.is_some_and(|top| !outer.starts_with(top)) {
                break;
            }
            if let Some(source) = files.read_if_listed(outer.join(YARNRC_YML)) {
                manifest::read_outer_yarnrc(&source, &mut self.settings.yarn);
            }
        }
        if detect::has_older_yarn_lock(files, &self.folder) {
            // The first install by a newer Yarn allows every repository.
            self.settings.allowed_git.push("**".into());
        }
    }

    fn of_rush(files: &Files, folder: &Path, source: Source) -> Self {
        let manager =
            manifest::peek(&source).and_then(|top| detect::from_rush_json(files, folder, &top));
        let manager = manager.unwrap_or(Manager::UNKNOWN).run_by_rush();
        let mut root = Self::new(folder, Detected::new(manager, Evidence::RushJson));
        let mut rush = RushSettings::default();
        let (document, projects) = manifest::read_rush_json(&mut root.batch, source, &mut rush);
        root.documents.push(document);
        let subspaces: BTreeSet<Option<&str>> =
            projects.iter().map(|project| project.subspace.as_deref()).collect();
        for subspace in subspaces {
            let name = format!("subspaces/{}", subspace.unwrap_or("default"));
            root.read_rush_config(files, &name, subspace, &mut rush);
        }
        root.read_rush_config(files, "rush", None, &mut rush);
        root.settings.rush = Some(rush);
        root.rush_projects = projects;
        root
    }

    /// `name` is a folder below common/config.
    fn read_rush_config(
        &mut self,
        files: &Files,
        name: &str,
        subspace: Option<&str>,
        rush: &mut RushSettings,
    ) {
        let folder = paths::resolve(&self.folder, format!("{RUSH_CONFIG_FOLDER}/{name}"));
        let pnpmfile = folder.join(PNPMFILES[0]);
        if files.exists(&pnpmfile) {
            self.settings.pnpm.pnpmfiles.push(pnpmfile);
        }
        let first_new = self.documents.len();
        if let Some(source) = files.read(folder.join(RUSH_PNPM_CONFIG)) {
            let exemptions = &mut self.settings.exemptions;
            self.documents.push(manifest::read_pnpm_config(
                &mut self.batch,
                source,
                rush,
                exemptions,
            ));
        }
        if let Some(source) = files.read(folder.join(RUSH_COMMON_VERSIONS)) {
            self.documents.push(manifest::read_common_versions(&mut self.batch, source));
        }
        for document in &mut self.documents[first_new..] {
            document.subspace = subspace.map(Into::into);
        }
    }
}

/// Reads the first of `names` that exists in `folder`.
pub(super) fn first_of(files: &Files, folder: &Path, names: &[&str]) -> Option<Source> {
    names.iter().find_map(|name| files.read(folder.join(name)))
}
