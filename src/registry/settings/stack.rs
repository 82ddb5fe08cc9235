//! Reads the layers of settings that apply to a project, in the order of their precedence.

use std::path::{Path, PathBuf};

use super::layer::SettingsLayer;
use super::machine::Machine;
use super::{bun, npm, pnpm, yarn};
use crate::files::Files;
use crate::manager::files::{RUSH_CONFIG_FOLDER, RUSH_JSON};
use crate::manager::{Feature, Manager, SettingsFile, Tool};
use crate::manifest::parse_settings;
use crate::syntax::{ReadFailure, Source};

/// The parts of a project that decide its registry settings.
#[derive(Clone, Copy)]
pub struct SettingsRoot<'a> {
    pub files: &'a Files,
    pub folder: &'a Path,
    pub manager: Manager,
}

/// Returns the strongest layer first. The environment takes precedence over every file, and for each
/// format the project's files take precedence over the user's.
pub(super) fn read_layers(
    machine: &Machine,
    root: SettingsRoot,
    trusts_project: bool,
) -> Vec<SettingsLayer> {
    let formats = root.manager.profile().registry_settings;
    let mut files = Vec::new();
    let mut users_own = Vec::new();
    for (format, path) in formats.iter().flat_map(|&format| machine.user_files(format)) {
        users_own.extend(machine.disk.real_path(&path));
        if let Some(source) = machine.disk.read_if_listed(path) {
            files.push((format, read_file(&source, format, true)));
        }
    }
    for &format in formats {
        for path in project_files(root, format) {
            // Naming the project's file as the user's own is a way to trust it.
            let is_trusted = trusts_project
                || machine.disk.real_path(&path).is_some_and(|real| users_own.contains(&real));
            if let Some(source) = root.files.read_if_listed(path) {
                files.push((format, read_file(&source, format, is_trusted)));
            }
        }
    }
    let is_npmrc_stronger = root.manager.has(Feature::NpmrcOutranksOwnFile);
    files.sort_by_key(|&(format, _)| (format == SettingsFile::Npmrc) == is_npmrc_stronger);

    let mut layers: Vec<SettingsLayer> = files.into_iter().map(|(_, layer)| layer).collect();
    layers.extend(formats.iter().map(|&format| read_environment(machine, format)));
    for layer in &mut layers {
        if root.manager.is(Tool::YarnBerry) {
            layer.share_top_level_credential();
        }
        layer.tie_credentials();
    }
    layers.reverse();
    layers
}

/// The weakest comes first. Yarn also looks in the folders above, and Rush only in one of its own.
fn project_files(root: SettingsRoot, format: SettingsFile) -> Vec<PathBuf> {
    if root.files.exists(&root.folder.join(RUSH_JSON)) {
        return vec![root.folder.join(RUSH_CONFIG_FOLDER).join("rush").join(format.name())];
    }
    let is_read_by_yarn = matches!(format, SettingsFile::Yarnrc | SettingsFile::YarnrcYml)
        || root.manager.is(Tool::YarnClassic);
    if !is_read_by_yarn {
        return vec![root.folder.join(format.name())];
    }
    let mut paths: Vec<PathBuf> =
        root.folder.ancestors().map(|folder| folder.join(format.name())).collect();
    paths.reverse();
    paths
}

fn read_file(source: &Source, format: SettingsFile, is_trusted: bool) -> SettingsLayer {
    let name = if source.name.starts_with("..") {
        source.path.to_string_lossy().into_owned()
    } else {
        source.name.to_string()
    };
    let mut layer = SettingsLayer::new(name, is_trusted);
    match &source.failure {
        // A device such as /dev/null is a common way to have no settings.
        Some(ReadFailure::NotAFile(_)) => {}
        Some(failure) => layer.mark_unreadable(&failure.to_string()),
        None => read_text(&mut layer, format, &source.text),
    }
    layer
}

fn read_text(layer: &mut SettingsLayer, format: SettingsFile, text: &str) {
    let top = match parse_settings(format, text) {
        Ok(Some(top)) => top,
        Ok(None) => return,
        // The parser's own message might quote a credential.
        Err(_) if format == SettingsFile::Bunfig => {
            return layer.mark_unreadable("it is not valid TOML");
        }
        Err(_) => return layer.mark_unreadable("it is not valid YAML"),
    };
    match format {
        SettingsFile::Npmrc | SettingsFile::Yarnrc => npm::read(layer, &top),
        SettingsFile::PnpmWorkspace => pnpm::read(layer, &top),
        SettingsFile::YarnrcYml => yarn::read(layer, &top),
        SettingsFile::Bunfig => bun::read(layer, &top),
    }
}

/// Reads the variables that represent the keys of a file.
fn read_environment(machine: &Machine, format: SettingsFile) -> SettingsLayer {
    let prefix = match format {
        SettingsFile::Npmrc => "npm_config_",
        SettingsFile::PnpmWorkspace => "pnpm_config_",
        SettingsFile::Yarnrc | SettingsFile::YarnrcYml => "yarn_",
        SettingsFile::Bunfig => "bun_config_",
    };
    let mut layer = SettingsLayer::new("the environment".into(), true);
    for (name, value) in machine.variables_with(prefix) {
        match format {
            SettingsFile::Npmrc | SettingsFile::Yarnrc => {
                npm::set_from_variable(&mut layer, name, value)
            }
            SettingsFile::PnpmWorkspace => pnpm::set_from_variable(&mut layer, name, value),
            SettingsFile::YarnrcYml => yarn::set_from_variable(&mut layer, name, value),
            SettingsFile::Bunfig => bun::set_from_variable(&mut layer, name, value),
        }
    }
    layer
}
