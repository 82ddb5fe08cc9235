//! What a path on the command line refers to.

use std::path::{Path, PathBuf};

use crate::files::{FileKind, Files, GITIGNORE, IGNORE, paths};
use crate::manager::files::{self, LOCKFILES, MANIFESTS, RUSH_CONFIG_FOLDER, RUSH_JSON};

/// These files, and the lockfiles, affect every package. So naming one means its whole folder.
const WORKSPACE_FILES: [&str; 13] = [
    files::PNPM_WORKSPACE,
    files::YARNRC_YML,
    files::NPMRC,
    files::BUNFIG,
    files::LERNA_JSON,
    files::RUSH_JSON,
    files::RUSH_PNPM_CONFIG,
    files::RUSH_COMMON_VERSIONS,
    files::DENO_JSON,
    files::DENO_JSONC,
    "rangelint.json",
    "rangelint.jsonc",
    "rangelint-baseline.json",
];

/// Files that are read in any folder, and that do not select a project to lint.
const CONSULTED_FILES: [&str; 3] = [GITIGNORE, IGNORE, files::YARNRC];

/// The files that are read if they are in the right folder.
pub fn names_read() -> impl Iterator<Item = &'static str> {
    let consulted = CONSULTED_FILES.into_iter().chain(files::NODE_VERSION_FILES);
    MANIFESTS.into_iter().chain(WORKSPACE_FILES).chain(LOCKFILES).chain(consulted)
}

pub fn is_read_by_name(path: &Path) -> bool {
    path.file_name().is_some_and(|name| names_read().any(|read| name.eq_ignore_ascii_case(read)))
}

/// Whether naming the file gives something to lint.
pub fn is_linted_by_name(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    MANIFESTS.contains(&name) || is_workspace_file(name)
}

fn is_workspace_file(name: &str) -> bool {
    WORKSPACE_FILES.contains(&name) || LOCKFILES.contains(&name)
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
    /// A workspace file, with the folder that it selects.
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
        if !is_workspace_file(name) {
            return Self::File(path);
        }
        let folder = path.parent().unwrap_or(&path);
        let rush_root = folder.ancestors().find(|root| {
            folder.starts_with(root.join(RUSH_CONFIG_FOLDER)) && files.exists(&root.join(RUSH_JSON))
        });
        Self::WorkspaceFile { folder: rush_root.unwrap_or(folder).to_owned(), file: path }
    }

    /// The target with all links resolved and in the disk's letter case, if that differs.
    pub fn real(&self, files: &Files) -> Option<Self> {
        let given = self.path();
        let is_folder = files.is_folder(self.path());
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
