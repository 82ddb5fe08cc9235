//! Where on disk a path or a patch leads.

use std::path::{Path, PathBuf};

use super::{Dependency, Workspace};
use crate::files::paths;
use crate::manager::Feature;
use crate::specifier::{Form, LocalProtocol, SiblingTarget};

impl Workspace {
    /// Whether `path` neither exists nor is left for a build to make.
    pub fn is_missing(&self, path: &Path, is_folder: bool) -> bool {
        !self.files.exists(path) && !self.is_gitignored(path, is_folder)
    }

    /// `path` need not exist.
    pub fn is_gitignored(&self, path: &Path, is_folder: bool) -> bool {
        let read = |file: &Path| self.files.read_text(file);
        self.gitignores.ignore(&self.nesting.top, path, is_folder, read)
    }
}

impl<'w> Dependency<'w> {
    /// The files and folders that it points at: each as written, and on disk.
    pub fn local_paths(self) -> Vec<(&'w str, PathBuf)> {
        let (root, folder): (&Path, &Path) = (&self.workspace.root, self.document.source.folder());
        match self.form() {
            // The home folder differs from one machine to the next.
            Form::Local(local) if local.path.starts_with('~') => Vec::new(),
            Form::Local(local) => {
                let from_root = local.protocol == LocalProtocol::Bare
                    && self.workspace.manager.has(Feature::BarePathFromRoot);
                let base = if from_root { root } else { folder };
                vec![(&local.path, paths::resolve(base, local.path.replace('\\', "/")))]
            }
            Form::Workspace(SiblingTarget::RelativePath(path)) if self.links_any_folder() => {
                vec![(path, paths::resolve(folder, &**path))]
            }
            Form::Patch(files) => {
                let on_disk = |file: &str| match file.strip_prefix("~/") {
                    Some(from_root) => paths::resolve(root, from_root),
                    None => paths::resolve(folder, file),
                };
                files.iter().map(|file| (&**file, on_disk(file))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Whether it is a `workspace:../a/dist` that works as `link:` does, member or not.
    pub fn links_any_folder(self) -> bool {
        matches!(self.form(), Form::Workspace(SiblingTarget::RelativePath(_)))
            && self.workspace.manager.has(Feature::WorkspacePathToAnyFolder)
    }

    /// The first of its local paths that is missing.
    pub fn missing_path(self) -> Option<(&'w str, PathBuf)> {
        let is_file = match self.form() {
            Form::Local(local) => local.is_tarball(),
            form => matches!(form, Form::Patch(_)),
        };
        self.local_paths().into_iter().find(|(_, path)| self.workspace.is_missing(path, !is_file))
    }
}
