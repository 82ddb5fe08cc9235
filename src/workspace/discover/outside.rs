//! The packages below a workspace's root that its declaration leaves out.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::walk;
use crate::workspace::Workspace;
use crate::workspace::lockfile::has_lockfile;

impl Workspace {
    /// Their manifests, sorted. No member's folder is entered, which keeps this cheap.
    pub(in crate::workspace) fn outside_manifests(&self) -> Vec<PathBuf> {
        let members: HashSet<OsString> =
            self.members().iter().map(|member| member.source.folder().into()).collect();
        let is_member = move |folder: &Path| members.contains(folder.as_os_str());
        let entries = walk::entries(&self.root, false, is_member).flatten();
        let manifests = entries.filter(|it| it.depth() > 1 && it.file_name() == "package.json");
        let mut paths: Vec<PathBuf> = manifests.map(|it| it.into_path()).collect();
        paths.sort();
        paths
    }

    /// The manifests of those that have a lockfile, and so are projects of their own.
    pub fn outside_projects(&self) -> Vec<PathBuf> {
        let mut manifests = self.outside_manifests();
        manifests.retain(|manifest| manifest.parent().is_some_and(has_lockfile));
        manifests
    }
}
