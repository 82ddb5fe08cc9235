//! Lists the folders within a folder, for workspace globs. `walkdir` walks the disk for `**`.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::{FileKind, Files};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Children,
    Descendants,
}

/// A folder, or a link to one. No link is entered.
pub struct Subfolder {
    pub path: PathBuf,
    pub is_link: bool,
}

/// In no particular order.
#[derive(Default)]
pub struct Subfolders {
    pub folders: Vec<Subfolder>,
    /// The folders that could not be listed.
    pub failures: Vec<(PathBuf, io::Error)>,
}

impl Subfolder {
    pub fn name(&self) -> &OsStr {
        self.path.file_name().unwrap_or_default()
    }
}

impl Files {
    /// A folder whose name `keeps` rejects is left out, with everything in it.
    pub fn subfolders(
        &self,
        top: &Path,
        depth: Depth,
        keeps: impl Fn(&OsStr) -> bool,
    ) -> Subfolders {
        // A snapshot is not on the disk. And walkdir opens every folder that it yields, even at its
        // maximum depth, which would add a quarter to a run on 10,000 members.
        if self.snapshot.is_some() || depth == Depth::Children {
            self.list_subfolders(top, depth, keeps)
        } else {
            walk_disk(top, keeps)
        }
    }

    fn list_subfolders(
        &self,
        top: &Path,
        depth: Depth,
        keeps: impl Fn(&OsStr) -> bool,
    ) -> Subfolders {
        let mut found = Subfolders::default();
        let mut pending = vec![top.to_owned()];
        while let Some(folder) = pending.pop() {
            let entries = match self.list(&folder) {
                Ok(entries) => entries,
                Err(error) => {
                    found.failures.push((folder, error));
                    continue;
                }
            };
            for entry in entries {
                if entry.kind == FileKind::File || !keeps(&entry.name) {
                    continue;
                }
                let path = folder.join(&entry.name);
                let is_link = entry.kind == FileKind::Link;
                if !is_link && depth == Depth::Descendants {
                    pending.push(path.clone());
                }
                if !is_link || self.is_folder(&path) {
                    found.folders.push(Subfolder { path, is_link });
                }
            }
        }
        found
    }
}

fn walk_disk(top: &Path, keeps: impl Fn(&OsStr) -> bool) -> Subfolders {
    let walk = WalkDir::new(top).min_depth(1).into_iter();
    let mut found = Subfolders::default();
    for entry in walk.filter_entry(|entry| !entry.file_type().is_file() && keeps(entry.file_name()))
    {
        match entry {
            Ok(entry) => {
                let is_link = entry.path_is_symlink();
                if entry.file_type().is_dir() || (is_link && entry.path().is_dir()) {
                    found.folders.push(Subfolder { path: entry.into_path(), is_link });
                }
            }
            Err(error) => {
                let folder = error.path().unwrap_or(top).to_owned();
                found.failures.extend(error.into_io_error().map(|error| (folder, error)));
            }
        }
    }
    found
}
