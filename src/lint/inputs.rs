//! What a run is based on: which files, and whether it had to guess.

use std::path::Path;

use super::session::Session;
use crate::discover::is_read_by_name;
use crate::workspace::Document;

impl Session {
    /// The broken file because of which a workspace's members or settings are guessed.
    pub fn cause_of_guessing(&self) -> Option<&Document> {
        let declared = self.workspaces().filter(|workspace| workspace.settings.is_declared);
        declared.flat_map(|workspace| workspace.root_documents()).find(|document| {
            document.fatal_defect().is_some()
                || document.member_list.as_ref().is_some_and(|list| list.is_broken)
        })
    }

    /// Whether a change at `path` could change the findings. This touches no file.
    pub fn may_depend_on(&self, path: &Path) -> bool {
        self.may_extend(path)
            || self.workspaces().any(|workspace| {
                path.starts_with(&workspace.root)
                    || path.parent().is_some_and(|folder| workspace.root.starts_with(folder))
                    || workspace.settings.has_linked_members
                    || workspace.files().any(|document| document.source.path == path)
            })
    }

    /// Whether `path` may be a config that `extends` names, or a folder that holds one. A file is
    /// compared only by name, because a package manager links packages from a store.
    pub fn may_extend(&self, path: &Path) -> bool {
        let mut extended = self.configs.iter().flat_map(|config| &config.extended);
        extended.any(|file| file.file_name() == path.file_name() || file.starts_with(path))
    }

    /// Whether this run reads the file at `path`, or would if it existed.
    pub fn reads(&self, path: &Path) -> bool {
        let real = dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if self.would_read_by_name(path) || self.would_read_by_name(&real) {
            return true;
        }
        let Some(size) = file_size(path) else {
            return false;
        };
        let documents = self.documents_read().map(|document| &document.source.path);
        let extended = self.configs.iter().flat_map(|config| &config.extended);
        let baselines = self.baselines.all.iter().map(|baseline| &baseline.path);
        documents.chain(extended).chain(baselines).any(|input| {
            file_size(input) == Some(size) && same_file::is_same_file(input, path).unwrap_or(false)
        })
    }

    fn would_read_by_name(&self, path: &Path) -> bool {
        let Some(folder) = path.parent() else {
            return false;
        };
        is_read_by_name(path)
            && self.documents_read().any(|document| document.source.folder().starts_with(folder))
    }

    fn documents_read(&self) -> impl Iterator<Item = &Document> {
        let of_configs = self.configs.iter().filter_map(|config| config.document.as_ref());
        self.workspaces().flat_map(|workspace| workspace.files()).chain(of_configs)
    }
}

fn file_size(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok()?;
    metadata.is_file().then_some(metadata.len())
}
