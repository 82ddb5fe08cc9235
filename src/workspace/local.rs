//! Where on disk a path or a patch leads.

use std::path::{Path, PathBuf};

use super::{Dependency, Tool, paths};
use crate::specifier::{Form, LocalProtocol, SiblingTarget};

impl<'w> Dependency<'w> {
    /// The files and folders that it points at: each as written, and on disk.
    pub fn local_paths(self) -> Vec<(&'w str, PathBuf)> {
        let (root, folder): (&Path, &Path) = (&self.workspace.root, self.document.source.folder());
        match self.form() {
            // The home folder differs from one machine to the next.
            Form::Local(local) if local.path.starts_with('~') => Vec::new(),
            Form::Local(local) => {
                let is_classic = self.workspace.manager.tool == Tool::YarnClassic;
                let from_root = is_classic && local.protocol == LocalProtocol::Bare;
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

    /// pnpm and Bun take `workspace:../a/dist` as they take `link:`, whether it is a member or not.
    pub fn links_any_folder(self) -> bool {
        matches!(self.form(), Form::Workspace(SiblingTarget::RelativePath(_)))
            && matches!(self.workspace.manager.tool, Tool::Pnpm | Tool::Bun)
    }

    /// The first of its local paths that neither exists nor is left for a build to make.
    pub fn missing_path(self) -> Option<(&'w str, PathBuf)> {
        let is_file = match self.form() {
            Form::Local(local) => local.is_tarball(),
            form => matches!(form, Form::Patch(_)),
        };
        let is_missing =
            |path: &Path| !path.exists() && !self.workspace.is_gitignored(path, !is_file);
        self.local_paths().into_iter().find(|(_, path)| is_missing(path))
    }
}
