//! The files of one commit, or of the index. A file's name is its path from the top, with `/`.

use std::fmt::Write as _;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use sha1::{Digest, Sha1};
use sha2::Sha256;

use super::disk::{self, FileKind, FolderEntry};
use super::git::{GitError, Repository};
use crate::span::Span;
use crate::syntax::ReadFailure;

const SHA1_HEX_LENGTH: usize = 40;
const MANIFEST_STEMS: [&str; 3] = ["package.json", "package.yaml", "deno.json"];

#[derive(Debug)]
pub struct GitTree {
    pub(super) repository: Arc<Repository>,
    /// What git printed. The entries refer to parts of it.
    listing: String,
    /// Sorted by name. Folders have no entry: they exist only as the start of other names.
    entries: Vec<TreeEntry>,
    /// Each submodule's tree, listed when it is first entered. `None` if it is not checked out.
    submodules: HashMap<Box<str>, OnceLock<Option<GitTree>>>,
}

/// A file, a link or a submodule.
#[derive(Debug)]
struct TreeEntry {
    name: Span,
    id: Span,
    kind: FileKind,
}

impl GitTree {
    /// The tree of the commit `id`, or an empty one before the first commit.
    pub fn of_commit(repository: &Arc<Repository>, id: Option<&str>) -> Result<Self, GitError> {
        let listing = match id {
            Some(id) => repository.output(&["ls-tree", "-r", "-z", "--full-tree", id])?,
            None => String::new(),
        };
        let mut entries = Vec::new();
        for line in listing.split_terminator('\0') {
            // The line reads "MODE TYPE ID\tNAME".
            if let Some((facts, name)) = line.split_once('\t')
                && let Some((mode, _)) = facts.split_once(' ')
                && let Some((_, id)) = facts.rsplit_once(' ')
            {
                entries.push(TreeEntry::new(&listing, mode, id, name));
            }
        }
        Ok(Self::new(repository, listing, entries))
    }

    /// What a commit would record now. Unlike `ls-files`, the difference from an empty tree leaves
    /// out the files that `git add --intent-to-add` has only announced.
    pub fn of_index(repository: &Arc<Repository>) -> Result<Self, GitError> {
        let empty_tree = repository.line(&["hash-object", "-t", "tree", "--stdin"])?;
        let listing = repository.output(&[
            "diff-index",
            "--cached",
            "--ita-invisible-in-index",
            "--ignore-submodules=none",
            "-z",
            &empty_tree,
        ])?;
        let mut entries = Vec::new();
        let mut fields = listing.split_terminator('\0');
        while let (Some(facts), Some(name)) = (fields.next(), fields.next()) {
            let facts: Vec<&str> = facts.split(' ').collect();
            let [_old_mode, mode, _old_id, id, "A"] = facts[..] else {
                return Err(GitError::Unmerged(name.into()));
            };
            entries.push(TreeEntry::new(&listing, mode, id, name));
        }
        Ok(Self::new(repository, listing, entries))
    }

    fn new(repository: &Arc<Repository>, listing: String, mut entries: Vec<TreeEntry>) -> Self {
        // This is git's own order, unless a name was not UTF-8.
        entries.sort_by_key(|entry| entry.name.text(&listing));
        let mut links = entries.iter_mut().filter(|entry| entry.kind == FileKind::Link).peekable();
        if links.peek().is_some() && !repository.checks_out_links() {
            links.for_each(|link| link.kind = FileKind::File);
        }
        let mut submodules = HashMap::default();
        for entry in entries.iter().filter(|entry| entry.kind == FileKind::Folder) {
            submodules.insert(entry.name.text(&listing).into(), OnceLock::new());
        }
        Self { repository: Arc::clone(repository), listing, entries, submodules }
    }

    pub(super) fn path_of(&self, name: &str) -> PathBuf {
        let mut path = self.repository.top.clone();
        path.extend(name.split('/').filter(|part| !part.is_empty()));
        path
    }

    /// What `name` is in this tree. No link is followed, and no submodule is entered.
    pub(super) fn kind(&self, name: &str) -> Option<FileKind> {
        if let Some(entry) = self.entry(name) {
            Some(entry.kind)
        } else if name.is_empty() || !self.entries_below(name).is_empty() {
            Some(FileKind::Folder)
        } else {
            None
        }
    }

    pub(super) fn list(&self, folder: &str) -> Vec<FolderEntry> {
        let mut children = Vec::new();
        let mut rest = self.entries_below(folder);
        while let Some(entry) = rest.first() {
            let name = self.name_within(folder, entry);
            let Some(slash) = name.find('/') else {
                children.push(FolderEntry { name: name.into(), kind: entry.kind });
                rest = &rest[1..];
                continue;
            };
            children.push(FolderEntry { name: name[..slash].into(), kind: FileKind::Folder });
            let prefix = &name[..=slash];
            rest = &rest
                [rest.partition_point(|next| self.name_within(folder, next).starts_with(prefix))..];
        }
        children
    }

    /// The paths of all files below `folder`, relative to it. Those of submodules are included.
    pub(super) fn paths_below(&self, folder: &str) -> Vec<String> {
        let mut paths = Vec::new();
        for entry in self.entries_below(folder) {
            let name = self.name_within(folder, entry);
            if entry.kind != FileKind::Folder {
                paths.push(name.to_owned());
            } else if let Some(submodule) = self.submodule(self.name(entry)) {
                paths.extend(
                    submodule.paths_below("").iter().map(|inner| format!("{name}/{inner}")),
                );
            }
        }
        paths
    }

    /// The tree of the submodule `name`, if it is one and is checked out.
    pub(super) fn submodule(&self, name: &str) -> Option<&Self> {
        self.submodules.get(name)?.get_or_init(|| self.open_submodule(name)).as_ref()
    }

    fn open_submodule(&self, name: &str) -> Option<Self> {
        let repository = self.repository.submodule(self.path_of(name))?;
        let commit = self.entry(name).map(|entry| entry.id.text(&self.listing));
        let tree = Self::of_commit(&repository, commit);
        // A shallow submodule lacks its earlier commits. That matters only if it has a manifest.
        if tree.is_err() && may_have_manifest(&repository) {
            self.repository.record_failure(GitError::MissingObject(name.into()));
        }
        tree.ok()
    }

    /// The bytes of a file, or the target of a link.
    pub(super) fn read(&self, name: &str, limit_mib: u64) -> Result<Vec<u8>, ReadFailure> {
        let id = self.entry(name).ok_or(disk::FOLDER)?.id.text(&self.listing);
        // Nearly every file is unchanged on disk, and hashing it is far cheaper than running git.
        if let Some(Ok(bytes)) = disk::read(&self.path_of(name), limit_mib)
            && is_checkout_of(&bytes, id)
        {
            return Ok(bytes);
        }
        match self.repository.blob(id, name, limit_mib << 20) {
            Ok(Some(bytes)) => Ok(bytes),
            Ok(None) => Err(ReadFailure::TooLarge(limit_mib)),
            Err(error) => Err(ReadFailure::System(error.to_string())),
        }
    }

    fn name(&self, entry: &TreeEntry) -> &str {
        entry.name.text(&self.listing)
    }

    /// `entry` must be below `folder`.
    fn name_within(&self, folder: &str, entry: &TreeEntry) -> &str {
        let start = if folder.is_empty() { 0 } else { folder.len() + 1 };
        &self.name(entry)[start..]
    }

    fn entry(&self, name: &str) -> Option<&TreeEntry> {
        self.entries_from(name).first().filter(|entry| self.name(entry) == name)
    }

    fn entries_from(&self, name: &str) -> &[TreeEntry] {
        &self.entries[self.entries.partition_point(|entry| self.name(entry) < name)..]
    }

    fn entries_below(&self, folder: &str) -> &[TreeEntry] {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let rest = self.entries_from(&prefix);
        &rest[..rest.partition_point(|entry| self.name(entry).starts_with(&prefix))]
    }
}

impl TreeEntry {
    fn new(listing: &str, mode: &str, id: &str, name: &str) -> Self {
        let kind = match mode {
            "120000" => FileKind::Link,
            "160000" => FileKind::Folder,
            _ => FileKind::File,
        };
        Self { name: Span::of(name, listing), id: Span::of(id, listing), kind }
    }
}

fn may_have_manifest(repository: &Arc<Repository>) -> bool {
    let Ok(tree) = GitTree::of_commit(repository, Some("HEAD")) else {
        return true;
    };
    tree.entries.iter().any(|entry| {
        let file_name = tree.name(entry).rsplit('/').next().unwrap_or_default();
        entry.kind == FileKind::Folder
            || MANIFEST_STEMS.iter().any(|stem| file_name.starts_with(stem))
    })
}

/// Git may have converted the line ends, as `core.autocrlf` does.
fn is_checkout_of(bytes: &[u8], id: &str) -> bool {
    has_id(bytes, id)
        || (bytes.contains(&b'\r')
            && str::from_utf8(bytes)
                .is_ok_and(|it| has_id(it.replace("\r\n", "\n").as_bytes(), id)))
}

/// Whether git would store `bytes` under `id`.
fn has_id(bytes: &[u8], id: &str) -> bool {
    if id.len() == SHA1_HEX_LENGTH {
        blob_id::<Sha1>(bytes) == id
    } else {
        blob_id::<Sha256>(bytes) == id
    }
}

fn blob_id<Hash: Digest>(bytes: &[u8]) -> String {
    let header = format!("blob {}\0", bytes.len());
    let mut id = String::with_capacity(64);
    for byte in Hash::new().chain_update(header).chain_update(bytes).finalize() {
        write!(id, "{byte:02x}").ok();
    }
    id
}
