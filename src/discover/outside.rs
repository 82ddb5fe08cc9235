//! The packages below a workspace's root that its declaration leaves out.

use std::path::{Path, PathBuf};

use super::locks::has_lockfile;
use super::walk;
use crate::files::{FileKind, FolderEntry};
use crate::manager::files::PACKAGE_JSON;
use crate::resolve::local::is_gitignored;
use crate::workspace::Workspace;

/// The manifests of the packages that have a lockfile, and so are projects of their own.
pub fn outside_projects(workspace: &Workspace) -> Vec<PathBuf> {
    let mut manifests = outside_manifests(workspace);
    manifests.retain(|manifest| {
        manifest.parent().is_some_and(|folder| has_lockfile(&workspace.files, folder))
    });
    manifests
}

/// The manifests below the root that belong to no member, sorted. No member's folder is opened,
/// which keeps this cheap.
pub(super) fn outside_manifests(workspace: &Workspace) -> Vec<PathBuf> {
    let mut manifests = Vec::new();
    let mut pending = vec![workspace.root.clone()];
    while let Some(folder) = pending.pop() {
        for FolderEntry { name, kind } in unclaimed_in(workspace, &folder) {
            let path = folder.join(&name);
            if kind == FileKind::Folder {
                if workspace.package_in(&path).is_none()
                    && walk::may_hold_projects(&name)
                    && !is_gitignored(workspace, &path, true)
                {
                    pending.push(path);
                }
            } else if name == PACKAGE_JSON
                && folder != workspace.root
                && !is_gitignored(workspace, &path, false)
            {
                manifests.push(path);
            }
        }
    }
    manifests.sort();
    manifests
}

/// The entries of `folder` that may lead to such a manifest, and perhaps others.
fn unclaimed_in(workspace: &Workspace, folder: &Path) -> Vec<FolderEntry> {
    if !workspace.settings.member_parents.contains(folder) {
        workspace.files.list(folder).unwrap_or_default()
    } else if workspace.files.exists(&folder.join(PACKAGE_JSON)) {
        vec![FolderEntry { name: PACKAGE_JSON.into(), kind: FileKind::File }]
    } else {
        Vec::new()
    }
}
