//! The packages below a workspace's root that its declaration leaves out.

use std::path::{Path, PathBuf};

use super::walk;
use crate::files::{FileKind, FolderEntry};
use crate::workspace::Workspace;
use crate::workspace::lock::has_lockfile;

impl Workspace {
    /// The manifests below the root that are no member's, sorted. No member's folder is even
    /// opened, which keeps this cheap.
    pub(in crate::workspace) fn outside_manifests(&self) -> Vec<PathBuf> {
        let (mut manifests, mut pending) = (Vec::new(), vec![self.root.clone()]);
        while let Some(folder) = pending.pop() {
            for FolderEntry { name, kind } in self.unclaimed_in(&folder) {
                let (path, is_folder) = (folder.join(&name), kind == FileKind::Folder);
                let is_wanted = match is_folder {
                    true => self.package_in(&path).is_none() && walk::may_hold_projects(&name),
                    false => name == "package.json" && folder != self.root,
                };
                if is_wanted && !self.is_gitignored(&path, is_folder) {
                    if is_folder { pending.push(path) } else { manifests.push(path) }
                }
            }
        }
        manifests.sort();
        manifests
    }

    /// The entries of `folder` that may lead to such a manifest, and perhaps others.
    fn unclaimed_in(&self, folder: &Path) -> Vec<FolderEntry> {
        if !self.settings.member_parents.contains(folder) {
            return self.files.list(folder).unwrap_or_default();
        }
        let manifest = FolderEntry { name: "package.json".into(), kind: FileKind::File };
        Vec::from_iter(self.files.exists(&folder.join(&manifest.name)).then_some(manifest))
    }

    /// The manifests of those that have a lockfile, and so are projects of their own.
    pub fn outside_projects(&self) -> Vec<PathBuf> {
        let mut manifests = self.outside_manifests();
        manifests.retain(|manifest| {
            manifest.parent().is_some_and(|folder| has_lockfile(&self.files, folder))
        });
        manifests
    }
}
