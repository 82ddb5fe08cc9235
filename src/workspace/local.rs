//! Where on disk a path or a patch leads.

use std::path::{Path, PathBuf};

use super::{Dependency, Tool, paths};
use crate::specifier::{Form, LocalProtocol};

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

    /// The first of its local paths that does not exist.
    pub fn missing_path(self) -> Option<(&'w str, PathBuf)> {
        self.local_paths().into_iter().find(|(_, path)| !path.exists())
    }
}
