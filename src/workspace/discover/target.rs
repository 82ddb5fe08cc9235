//! What a path on the command line stands for.

use std::path::{Path, PathBuf};

use super::root::MANIFESTS;
use crate::workspace::{Files, paths};

/// Files that bear on every package, so that naming one means its whole folder.
const WORKSPACE_FILES: [&str; 17] = [
    "pnpm-workspace.yaml",
    ".yarnrc.yml",
    ".npmrc",
    "lerna.json",
    "rush.json",
    "pnpm-config.json",
    "common-versions.json",
    "deno.json",
    "deno.jsonc",
    "rangelint.json",
    "rangelint-baseline.json",
    "package-lock.json",
    "npm-shrinkwrap.json",
    "pnpm-lock.yaml",
    "yarn.lock",
    "bun.lock",
    "bun.lockb",
];

#[derive(Debug, thiserror::Error)]
#[error("cannot read {path}: {source}")]
pub struct DiscoveryError {
    path: String,
    source: std::io::Error,
}

/// Something to lint, by its absolute path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Folder(PathBuf),
    /// The folder that a named workspace file stands for.
    FolderOfFile(PathBuf),
    File(PathBuf),
}

impl Target {
    pub fn new(files: &Files, given: &Path) -> Result<Self, DiscoveryError> {
        let path = paths::resolve(&files.working_directory, given);
        let metadata =
            path.metadata().map_err(|source| DiscoveryError { path: files.name(&path), source })?;
        let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        if metadata.is_dir() && !MANIFESTS.contains(&name) {
            return Ok(Self::Folder(path));
        }
        let Some(folder) = path.parent().filter(|_| WORKSPACE_FILES.contains(&name)) else {
            return Ok(Self::File(path));
        };
        let rush_root = folder.ancestors().find(|root| {
            folder.starts_with(root.join("common/config")) && root.join("rush.json").exists()
        });
        Ok(Self::FolderOfFile(rush_root.unwrap_or(folder).to_owned()))
    }

    pub fn folder(&self) -> Option<&Path> {
        match self {
            Self::Folder(folder) | Self::FolderOfFile(folder) => Some(folder),
            Self::File(_) => None,
        }
    }
}
