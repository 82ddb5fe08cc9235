//! The packages below a workspace's root that its declaration leaves out.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;

use foldhash::HashSet;

use super::walk;
use crate::workspace::Workspace;
use crate::workspace::lock::has_lockfile;

impl Workspace {
    /// Their manifests, sorted. No member's folder is even opened, which keeps this cheap.
    pub(in crate::workspace) fn outside_manifests(&self) -> Vec<PathBuf> {
        let members: HashSet<&OsStr> =
            self.members().iter().map(|member| member.source.folder().as_os_str()).collect();
        let (mut manifests, mut pending) = (Vec::new(), vec![self.root.clone()]);
        while let Some(folder) = pending.pop() {
            for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
                let (path, is_folder) =
                    (entry.path(), entry.file_type().is_ok_and(|it| it.is_dir()));
                let is_wanted = match is_folder {
                    true => {
                        !members.contains(path.as_os_str())
                            && walk::enters(&entry.file_name(), false)
                    }
                    false => entry.file_name() == "package.json" && folder != self.root,
                };
                if is_wanted && !self.is_gitignored(&path, is_folder) {
                    if is_folder { pending.push(path) } else { manifests.push(path) }
                }
            }
        }
        manifests.sort();
        manifests
    }

    /// The manifests of those that have a lockfile, and so are projects of their own.
    pub fn outside_projects(&self) -> Vec<PathBuf> {
        let mut manifests = self.outside_manifests();
        manifests.retain(|manifest| manifest.parent().is_some_and(has_lockfile));
        manifests
    }
}
