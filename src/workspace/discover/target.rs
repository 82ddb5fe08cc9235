//! What a path on the command line stands for.

use std::path::{Path, PathBuf};

use super::root::MANIFESTS;
use crate::files::{FileKind, Files, GITIGNORE, IGNORE, paths};

/// Files that bear on every package, so that naming one means its whole folder.
const WORKSPACE_FILES: [&str; 20] = [
    "pnpm-workspace.yaml",
    ".yarnrc.yml",
    ".npmrc",
    "bunfig.toml",
    "lerna.json",
    "rush.json",
    "pnpm-config.json",
    "common-versions.json",
    "deno.json",
    "deno.jsonc",
    "rangelint.json",
    "rangelint.jsonc",
    "rangelint-baseline.json",
    "package-lock.json",
    "npm-shrinkwrap.json",
    "pnpm-lock.yaml",
    "yarn.lock",
    "bun.lock",
    "bun.lockb",
    "deno.lock",
];

/// Files that are consulted wherever they lie, and that stand for nothing to lint.
const CONSULTED_FILES: [&str; 3] = [GITIGNORE, IGNORE, ".yarnrc"];

/// The files that are read if they lie in the right folder.
pub fn names_read() -> impl Iterator<Item = &'static str> {
    MANIFESTS.into_iter().chain(WORKSPACE_FILES).chain(CONSULTED_FILES)
}

pub fn is_read_by_name(path: &Path) -> bool {
    path.file_name().is_some_and(|name| names_read().any(|read| name.eq_ignore_ascii_case(read)))
}

/// Whether naming the file gives something to lint.
pub fn is_linted_by_name(path: &Path) -> bool {
    path.file_name()
        .is_some_and(|name| MANIFESTS.iter().chain(&WORKSPACE_FILES).any(|known| name == *known))
}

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
    /// A workspace file, with the folder that it stands for.
    WorkspaceFile {
        file: PathBuf,
        folder: PathBuf,
    },
    File(PathBuf),
}

impl Target {
    pub fn new(files: &Files, given: &Path) -> Result<Self, DiscoveryError> {
        let path = paths::resolve(&files.working_directory, given);
        let kind = files
            .kind(&path)
            .map_err(|source| DiscoveryError { path: files.name(&path), source })?;
        Ok(Self::of_path(files, path, kind == FileKind::Folder))
    }

    fn of_path(files: &Files, path: PathBuf, is_folder: bool) -> Self {
        let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        if is_folder && !MANIFESTS.contains(&name) {
            return Self::Folder(path);
        }
        let Some(folder) = path.parent().filter(|_| WORKSPACE_FILES.contains(&name)) else {
            return Self::File(path);
        };
        let rush_root = folder.ancestors().find(|root| {
            folder.starts_with(root.join("common/config")) && files.exists(&root.join("rush.json"))
        });
        Self::WorkspaceFile { folder: rush_root.unwrap_or(folder).to_owned(), file: path }
    }

    /// The same place with no link on the way and in the disk's letter case, if that differs.
    pub fn real(&self, files: &Files) -> Option<Self> {
        let (given, is_folder) = (self.path(), files.is_folder(self.path()));
        // A manifest that is itself a link belongs to the folder that it is linked into.
        let real = match given.parent().zip(given.file_name()) {
            Some((folder, name)) if files.is_link(given) && !is_folder => {
                files.real_path(folder)?.join(name)
            }
            _ => files.real_path(given)?,
        };
        (real != given).then(|| Self::of_path(files, real, is_folder))
    }

    pub fn folder(&self) -> Option<&Path> {
        match self {
            Self::Folder(folder) | Self::WorkspaceFile { folder, .. } => Some(folder),
            Self::File(_) => None,
        }
    }

    pub fn path(&self) -> &Path {
        match self {
            Self::Folder(path) | Self::WorkspaceFile { file: path, .. } | Self::File(path) => path,
        }
    }
}
