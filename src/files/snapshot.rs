//! The disk as it would be with a git tree checked out. A checkout leaves alone what git ignores
//! and what lies outside the repository, so those come from the disk: no change is about them.

use std::borrow::Cow;
use std::io;
use std::path::Path;
use std::sync::OnceLock;

use foldhash::HashSet;

use super::disk::{self, Entry, Kind};
use super::git::GitError;
use super::gitignore::Gitignores;
use super::paths;
use super::tree::Tree;
use crate::syntax::{Encoding, ReadFailure};

/// How many symbolic links one path may go through, as on Linux.
const MOST_LINKS: usize = 40;

#[derive(Debug)]
pub(super) struct Snapshot {
    tree: Tree,
    gitignores: Gitignores,
    /// Git ignores nothing that it tracks. Few runs ever have to ask.
    index: OnceLock<Option<Tree>>,
}

/// Where a path leads. Each tree comes with a name in it.
pub(super) enum Location<'s> {
    Disk(Cow<'s, Path>),
    File(&'s Tree, String),
    Folder(&'s Tree, String),
    Missing,
}

impl Snapshot {
    pub fn new(tree: Tree) -> Self {
        Self { tree, gitignores: Gitignores::default(), index: OnceLock::new() }
    }

    pub fn failure(&self) -> Option<GitError> {
        self.tree.repository.failure()
    }

    pub fn locate(&self, path: &Path) -> Location<'_> {
        self.locate_in(&self.tree, path, MOST_LINKS)
    }

    fn locate_in<'s>(&'s self, tree: &'s Tree, path: &Path, links_left: usize) -> Location<'s> {
        let name = paths::relative(&tree.repository.top, path);
        if name == ".." || name.starts_with("../") || Path::new(&name).is_absolute() {
            return Location::Disk(path.to_owned().into());
        }
        if tree.kind(&name) == Some(Kind::File) {
            return Location::File(tree, name);
        }
        for end in name.match_indices('/').map(|(slash, _)| slash).chain([name.len()]) {
            let (step, rest) = (&name[..end], name[end..].trim_start_matches('/'));
            match tree.kind(step) {
                Some(Kind::Folder) => match tree.submodule(step) {
                    Some(inner) => return self.locate_in(inner, path, links_left),
                    None => continue,
                },
                Some(Kind::Link) if links_left > 0 => {
                    let target = tree.read(step, 1).unwrap_or_default();
                    let target = Path::new("..").join(&*String::from_utf8_lossy(&target));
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

    /// Whether the disk has it and git ignores it, or everything in it.
    fn is_ignored(&self, path: &Path) -> bool {
        let Some(kind) = disk::own_kind(path) else { return false };
        let (repository, is_folder) = (&self.tree.repository, kind == Kind::Folder);
        if path.ends_with(paths::GIT) {
            return true;
        }
        let read = |file: &Path| Some(Encoding::decode(disk::read(file, 1)?.ok()?).0);
        if self.gitignores.ignore(&repository.top, path, is_folder, read) {
            let index = self.index.get_or_init(|| Tree::of_index(repository).ok());
            let name = paths::relative(&repository.top, path);
            return index.as_ref().is_none_or(|index| index.kind(&name).is_none());
        }
        let entries = if is_folder { disk::list(path).unwrap_or_default() } else { Vec::new() };
        !entries.is_empty() && entries.iter().all(|entry| self.is_ignored(&path.join(&entry.name)))
    }

    pub fn own_kind(&self, path: &Path) -> Option<Kind> {
        let Some((folder, own_name)) = path.parent().zip(path.file_name()) else {
            return disk::own_kind(path);
        };
        match self.locate(folder) {
            Location::Disk(folder) => disk::own_kind(&folder.join(own_name)),
            Location::Folder(tree, name) => {
                let path = tree.path_of(&name).join(own_name);
                let tracked = tree.kind(&paths::relative(&tree.repository.top, &path));
                tracked.or_else(|| disk::own_kind(&path).filter(|_| self.is_ignored(&path)))
            }
            Location::File(..) | Location::Missing => None,
        }
    }

    /// `None` if there simply is no such file.
    pub fn read(&self, path: &Path, limit_mib: u64) -> Option<Result<Vec<u8>, ReadFailure>> {
        match self.locate(path) {
            Location::Disk(path) => disk::read(&path, limit_mib),
            Location::File(tree, name) => Some(tree.read(&name, limit_mib)),
            Location::Folder(..) => Some(Err(disk::FOLDER)),
            Location::Missing => self.own_kind(path).map(|_| Err(disk::DANGLING_LINK)),
        }
    }

    pub fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let (tree, name) = match self.locate(folder) {
            Location::Disk(folder) => return disk::list(&folder),
            Location::Folder(tree, name) => (tree, name),
            Location::File(..) | Location::Missing => return Err(io::ErrorKind::NotFound.into()),
        };
        let (mut entries, folder) = (tree.list(&name), tree.path_of(&name));
        let tracked: HashSet<_> = entries.iter().map(|entry| &entry.name).collect();
        let mut ignored = disk::list(&folder).unwrap_or_default();
        ignored.retain(|entry| {
            !tracked.contains(&entry.name) && self.is_ignored(&folder.join(&entry.name))
        });
        drop(tracked);
        entries.append(&mut ignored);
        Ok(entries)
    }
}
