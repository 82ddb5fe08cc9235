//! The disk as it would be with a git tree checked out. A checkout does not touch what git ignores or
//! what is outside the repository, so those paths are read from the disk.

use std::borrow::Cow;
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::sync::OnceLock;

use foldhash::HashSet;

use super::disk::{self, FileKind, FolderEntry};
use super::git::GitError;
use super::gitignore::Gitignores;
use super::paths;
use super::tree::GitTree;
use crate::syntax::{Encoding, ReadFailure};

/// How many symbolic links one path may go through, as on Linux.
const MAX_LINKS: usize = 40;
/// The size limit for a link's target and for a .gitignore.
const SMALL_FILE_MIB: u64 = 1;

#[derive(Debug)]
pub(super) struct Snapshot {
    tree: GitTree,
    gitignores: Gitignores,
    /// Git never ignores a file that it tracks. Few runs need to check that.
    index: OnceLock<Option<GitTree>>,
}

/// Where a path leads. A tree comes with the path's name in that tree.
pub(super) enum Location<'s> {
    Disk(Cow<'s, Path>),
    File(&'s GitTree, String),
    Folder(&'s GitTree, String),
    Missing,
}

impl Snapshot {
    pub fn new(tree: GitTree) -> Self {
        Self { tree, gitignores: Gitignores::default(), index: OnceLock::new() }
    }

    pub fn failure(&self) -> Option<GitError> {
        self.tree.repository.failure()
    }

    pub fn locate(&self, path: &Path) -> Location<'_> {
        self.locate_in(&self.tree, path, MAX_LINKS)
    }

    fn locate_in<'s>(&'s self, tree: &'s GitTree, path: &Path, links_left: usize) -> Location<'s> {
        let name = paths::relative(&tree.repository.top, path);
        if name == ".." || name.starts_with("../") || Path::new(&name).is_absolute() {
            return Location::Disk(path.to_owned().into());
        }
        if tree.kind(&name) == Some(FileKind::File) {
            return Location::File(tree, name);
        }
        for end in name.match_indices('/').map(|(slash, _)| slash).chain([name.len()]) {
            let step = &name[..end];
            match tree.kind(step) {
                Some(FileKind::Folder) => {
                    if let Some(submodule) = tree.submodule(step) {
                        return self.locate_in(submodule, path, links_left);
                    }
                }
                Some(FileKind::Link) if links_left > 0 => {
                    let target = tree.read(step, SMALL_FILE_MIB).unwrap_or_default();
                    let target = Path::new("..").join(&*String::from_utf8_lossy(&target));
                    let rest = name[end..].trim_start_matches('/');
                    let path = paths::resolve(&tree.path_of(step), target.join(rest));
                    return self.locate_in(&self.tree, &path, links_left - 1);
                }
                None if self.is_ignored(&tree.path_of(step)) => {
                    return Location::Disk(path.to_owned().into());
                }
                _ => return Location::Missing,
            }
        }
        Location::Folder(tree, name)
    }

    /// Whether `path` exists on disk, and git ignores it or everything in it.
    fn is_ignored(&self, path: &Path) -> bool {
        let Some(kind) = disk::own_kind(path) else {
            return false;
        };
        if path.ends_with(paths::GIT) {
            return true;
        }
        let repository = &self.tree.repository;
        let is_folder = kind == FileKind::Folder;
        if self.gitignores.ignore(&repository.top, path, is_folder, read_gitignore) {
            let index = self.index.get_or_init(|| GitTree::of_index(repository).ok());
            let name = paths::relative(&repository.top, path);
            return index.as_ref().is_none_or(|index| index.kind(&name).is_none());
        }
        if !is_folder {
            return false;
        }
        let entries = disk::list(path).unwrap_or_default();
        !entries.is_empty() && entries.iter().all(|entry| self.is_ignored(&path.join(&entry.name)))
    }

    pub fn own_kind(&self, path: &Path) -> Option<FileKind> {
        let (Some(folder), Some(file_name)) = (path.parent(), path.file_name()) else {
            return disk::own_kind(path);
        };
        match self.locate(folder) {
            Location::Disk(folder) => disk::own_kind(&folder.join(file_name)),
            Location::Folder(tree, name) => {
                let path = tree.path_of(&name).join(file_name);
                match tree.kind(&paths::relative(&tree.repository.top, &path)) {
                    None if self.is_ignored(&path) => disk::own_kind(&path),
                    tracked => tracked,
                }
            }
            Location::File(..) | Location::Missing => None,
        }
    }

    /// Returns `None` if the file does not exist.
    pub fn read(&self, path: &Path, limit_mib: u64) -> Option<Result<Vec<u8>, ReadFailure>> {
        match self.locate(path) {
            Location::Disk(path) => disk::read(&path, limit_mib),
            Location::File(tree, name) => Some(tree.read(&name, limit_mib)),
            Location::Folder(..) => Some(Err(disk::FOLDER)),
            Location::Missing if self.own_kind(path).is_some() => Some(Err(disk::DANGLING_LINK)),
            Location::Missing => None,
        }
    }

    pub fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        match self.locate(folder) {
            Location::Disk(folder) => disk::list(&folder),
            Location::Folder(tree, name) => {
                let mut entries = tree.list(&name);
                let ignored = self.ignored_in(&tree.path_of(&name), &entries);
                entries.extend(ignored);
                Ok(entries)
            }
            Location::File(..) | Location::Missing => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn ignored_in(&self, folder: &Path, tracked: &[FolderEntry]) -> Vec<FolderEntry> {
        let tracked: HashSet<&OsString> = tracked.iter().map(|entry| &entry.name).collect();
        let mut entries = disk::list(folder).unwrap_or_default();
        entries.retain(|entry| {
            !tracked.contains(&entry.name) && self.is_ignored(&folder.join(&entry.name))
        });
        entries
    }
}

fn read_gitignore(path: &Path) -> Option<String> {
    let (text, _) = Encoding::decode(disk::read(path, SMALL_FILE_MIB)?.ok()?);
    Some(text)
}
