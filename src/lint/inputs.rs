//! What a run rests on: which files, and whether it had to guess.

use std::path::Path;

use foldhash::HashSet;

use super::session::Session;
use crate::workspace::{Document, is_read_by_name};

impl Session {
    /// The broken file that leaves a workspace's members or settings to be guessed.
    pub fn cause_of_guessing(&self) -> Option<&Document> {
        let declared = self
            .projects
            .iter()
            .map(|project| &project.workspace)
            .filter(|workspace| workspace.settings.is_declared);
        declared.flat_map(|workspace| workspace.root_documents()).find(|document| {
            document.fatal_defect().is_some()
                || document.member_list.as_ref().is_some_and(|list| list.is_broken)
        })
    }

    /// Whether a change at `path` could change its findings. It touches no file.
    pub fn may_depend_on(&self, path: &Path) -> bool {
        let is_above =
            |folder: &Path| path.parent().is_some_and(|parent| folder.starts_with(parent));
        let mut extended = self.configs.iter().flat_map(|config| &config.extended);
        extended.any(|file| file.file_name() == path.file_name())
            || self.workspaces().any(|workspace| {
                path.starts_with(&workspace.root)
                    || is_above(&workspace.root)
                    || workspace.settings.has_linked_members
                    || workspace.files().any(|document| document.source.path == path)
            })
    }

    /// Whether this run reads the file at `path`, or would if it were there.
    pub fn reads(&self, path: &Path) -> bool {
        let documents = || {
            let of_configs = self.configs.iter().filter_map(|config| config.document.as_ref());
            self.projects.iter().flat_map(|project| project.workspace.files()).chain(of_configs)
        };
        let real = dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let is_consulted = |path: &Path| {
            let folders: HashSet<&Path> =
                documents().flat_map(|document| document.source.folder().ancestors()).collect();
            path.parent().is_some_and(|folder| folders.contains(folder))
        };
        if [path, &real].into_iter().any(|path| is_read_by_name(path) && is_consulted(path)) {
            return true;
        }
        let size = |file: &Path| {
            file.metadata()
                .ok()
                .filter(|metadata| metadata.is_file())
                .map(|metadata| metadata.len())
        };
        let Some(own_size) = size(path) else { return false };
        let mut inputs = (documents().map(|document| &document.source.path))
            .chain(self.configs.iter().flat_map(|config| &config.extended))
            .chain(self.baselines.all.iter().map(|baseline| &baseline.path));
        inputs.any(|input| {
            size(input) == Some(own_size) && same_file::is_same_file(input, path).unwrap_or(false)
        })
    }
}
