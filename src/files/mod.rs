//! Every read and listing, from one of three sources: the disk, a git snapshot, or text in memory
//! over either. Paths are absolute.

mod cat_file;
mod disk;
mod git;
mod gitignore;
mod memo;
pub mod paths;
mod search;
mod search_disk;
mod search_tree;
mod snapshot;
mod subfolders;
mod tree;

use std::any::Any;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;

pub use disk::{FileKind, FolderEntry};
pub use git::{GitError, Repository};
pub use gitignore::{GITIGNORE, Gitignores, IGNORE};
pub use search::Search;
pub use subfolders::{Depth, Subfolder};
pub use tree::GitTree;

use self::memo::Memo;
use self::snapshot::{Location, Snapshot};
use crate::syntax::{Encoding, ReadFailure, Source};

/// The largest manifests on the registry are a few hundred KiB.
const MANIFEST_LIMIT_MIB: u64 = 8;
/// For lockfiles and baselines, which grow with the workspace.
const RECORD_LIMIT_MIB: u64 = 256;
const HEAD_BYTES: usize = 512;

/// All reads and listings go through this type. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Files {
    /// Reports name files relative to this folder.
    pub working_directory: PathBuf,
    /// `working_directory` is the process's own, so a relative name can be opened as it is.
    opens_names: bool,
    snapshot: Option<Arc<Snapshot>>,
    overlay: Arc<HashMap<PathBuf, (String, Encoding)>>,
    memo: Option<Arc<Memo>>,
}

impl Files {
    /// The disk, from the working directory of the process.
    pub fn here() -> io::Result<Self> {
        Ok(Self { opens_names: true, ..Self::new(std::env::current_dir()?) })
    }

    pub fn new(working_directory: PathBuf) -> Self {
        Self {
            working_directory,
            opens_names: false,
            snapshot: None,
            overlay: Arc::default(),
            memo: None,
        }
    }

    /// The same files, with links and short names in the working directory resolved.
    pub fn with_real_working_directory(&self) -> Self {
        let real = dunce::canonicalize(&self.working_directory);
        Self { working_directory: real.unwrap_or(self.working_directory.clone()), ..self.clone() }
    }

    /// The files as they would be with `tree` checked out.
    pub fn of_tree(&self, tree: GitTree) -> Self {
        Self { snapshot: Some(Arc::new(Snapshot::new(tree))), ..self.clone() }
    }

    /// For a run that reads the same files again: see `parse_once`.
    pub fn remembering(self) -> Self {
        Self { memo: Some(Arc::default()), ..self }
    }

    /// After `remembering`, `parse` runs again only if the text has changed.
    pub fn parse_once<T: Any + Send + Sync>(
        &self,
        source: &Source,
        parse: impl FnOnce() -> T,
    ) -> Arc<T> {
        match &self.memo {
            Some(memo) if source.failure.is_none() => memo.get_or_parse(source, parse),
            _ => Arc::new(parse()),
        }
    }

    /// From now on `path` reads as `text`.
    pub fn overlay(&mut self, path: PathBuf, text: String, encoding: Encoding) {
        Arc::make_mut(&mut self.overlay).insert(path, (text, encoding));
    }

    /// The path as reports show it.
    pub fn name(&self, path: &Path) -> String {
        let name = paths::relative(&self.working_directory, path);
        if name.is_empty() { ".".to_owned() } else { name }
    }

    /// The name of a folder for use in a sentence.
    pub fn describe(&self, folder: &Path) -> String {
        if folder == self.working_directory { "this folder".to_owned() } else { self.name(folder) }
    }

    /// Returns `None` if the file does not exist. Any other failure is kept in the source.
    pub fn read(&self, path: PathBuf) -> Option<Source> {
        self.read_within(path, MANIFEST_LIMIT_MIB)
    }

    /// Like `read`, for a file that is optional. In a folder that cannot be entered, `read` would
    /// report a failure for every name.
    pub fn read_if_listed(&self, path: PathBuf) -> Option<Source> {
        if self.is_listed(&path) { self.read(path) } else { None }
    }

    /// Like `read`, for a baseline or a lockfile.
    pub fn read_record(&self, path: PathBuf) -> Option<Source> {
        self.read_within(path, RECORD_LIMIT_MIB)
    }

    /// The text of a small file that is only consulted.
    pub fn read_text(&self, path: &Path) -> Option<String> {
        let source = self.read(path.to_owned())?;
        if source.failure.is_none() { Some(source.text) } else { None }
    }

    /// The first few lines of a file, which identify the kind of lockfile.
    pub fn read_head(&self, path: &Path) -> Option<String> {
        if self.overlaid(path).is_none()
            && let Location::Disk(path) = self.locate(path)
        {
            return disk::read_head(&path, HEAD_BYTES);
        }
        let text = self.read_record(path.to_owned())?.text;
        Some(text[..text.floor_char_boundary(HEAD_BYTES)].to_owned())
    }

    fn read_within(&self, path: PathBuf, limit_mib: u64) -> Option<Source> {
        let name = self.name(&path);
        // The kernel checks each folder on the way, so the shorter path opens faster.
        let is_exact = self.opens_names
            && !name.starts_with("..")
            && !name.contains(char::REPLACEMENT_CHARACTER);
        let shortest = if is_exact { Path::new(&name) } else { &path };
        let text = match (self.overlaid(&path), &self.snapshot) {
            (Some(text), _) => Ok(text.clone()),
            (None, Some(snapshot)) => snapshot.read(&path, limit_mib)?.map(Encoding::decode),
            (None, None) => disk::read(shortest, limit_mib)?.map(Encoding::decode),
        };
        Some(Source::new(path, name, text))
    }

    /// A placeholder for a folder that could not be listed.
    pub fn unreadable(&self, path: &Path, error: &io::Error) -> Source {
        Source::new(path.to_owned(), self.name(path), Err(ReadFailure::System(error.to_string())))
    }

    /// What `path` leads to, through any links.
    pub fn kind(&self, path: &Path) -> io::Result<FileKind> {
        if self.overlaid(path).is_some() {
            return Ok(FileKind::File);
        }
        match self.locate(path) {
            Location::Disk(path) => disk::kind(&path),
            Location::File(..) => Ok(FileKind::File),
            Location::Folder(..) => Ok(FileKind::Folder),
            Location::Missing => Err(io::ErrorKind::NotFound.into()),
        }
    }

    /// What `path` is itself, without following a link.
    pub fn own_kind(&self, path: &Path) -> Option<FileKind> {
        if self.overlaid(path).is_some() {
            return Some(FileKind::File);
        }
        match &self.snapshot {
            Some(snapshot) => snapshot.own_kind(path),
            None => disk::own_kind(path),
        }
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.kind(path).is_ok()
    }

    /// Whether anything has that name, even a link that does not resolve.
    pub fn is_listed(&self, path: &Path) -> bool {
        self.own_kind(path).is_some()
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        self.kind(path).is_ok_and(|kind| kind == FileKind::Folder)
    }

    pub fn is_link(&self, path: &Path) -> bool {
        self.own_kind(path) == Some(FileKind::Link)
    }

    /// Whether the file's repository ignores it. Outside a repository, only its own folder counts.
    pub fn is_gitignored(&self, file: &Path) -> bool {
        let folder = file.parent().unwrap_or(file);
        let top = paths::repository_root(folder).unwrap_or(folder);
        Gitignores::default().ignore(top, file, false, |path| self.read_text(path))
    }

    /// Whether a snapshot reads `path` from the disk, because git does not track it.
    pub fn is_untracked(&self, path: &Path) -> bool {
        self.snapshot.is_some() && matches!(self.locate(path), Location::Disk(_))
    }

    /// The same path with all links resolved, and in the disk's letter case.
    pub fn real_path(&self, path: &Path) -> Option<PathBuf> {
        match self.locate(path) {
            Location::Disk(path) => dunce::canonicalize(path).ok(),
            Location::File(tree, name) | Location::Folder(tree, name) => Some(tree.path_of(&name)),
            Location::Missing => None,
        }
    }

    /// In no particular order.
    pub fn list(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        match &self.snapshot {
            Some(snapshot) => snapshot.list(folder),
            None => disk::list(folder),
        }
    }

    /// The first failure of git to supply a file of the snapshot.
    pub fn git_failure(&self) -> Option<GitError> {
        self.snapshot.as_ref()?.failure()
    }

    fn overlaid(&self, path: &Path) -> Option<&(String, Encoding)> {
        if self.overlay.is_empty() { None } else { self.overlay.get(path) }
    }

    fn locate<'f>(&'f self, path: &'f Path) -> Location<'f> {
        match &self.snapshot {
            Some(snapshot) => snapshot.locate(path),
            None => Location::Disk(path.into()),
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_real_path_gets_a_short_name_from_a_linked_working_directory() {
        let top = tempfile::tempdir().unwrap();
        let real = top.path().canonicalize().unwrap().join("real");
        std::fs::create_dir(&real).unwrap();
        std::os::unix::fs::symlink(&real, top.path().join("link")).unwrap();
        let files = Files::new(top.path().join("link")).with_real_working_directory();
        assert_eq!(files.name(&real.join("package.json")), "package.json");
    }
}
