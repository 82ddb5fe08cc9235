//! The files of one commit, or of the index, each by its name: its path from the top, with `/`.

use std::fmt::Write as _;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use sha1::{Digest, Sha1};
use sha2::Sha256;

use super::disk::{self, Entry, Kind};
use super::git::{GitError, Repository};
use crate::span::Span;
use crate::syntax::ReadFailure;

#[derive(Debug)]
pub struct Tree {
    pub(super) repository: Arc<Repository>,
    /// What git printed. The items are places in it.
    listing: String,
    /// Sorted by name. A folder is only the start of other names.
    items: Vec<Item>,
    /// Each submodule's tree, listed when it is first entered. `None` if it is not checked out.
    submodules: HashMap<Box<str>, OnceLock<Option<Tree>>>,
}

#[derive(Debug)]
struct Item {
    name: Span,
    id: Span,
    kind: Kind,
}

impl Tree {
    /// The tree of the commit `id`, or an empty one before the first commit.
    pub fn of_commit(repository: &Arc<Repository>, id: Option<&str>) -> Result<Self, GitError> {
        let list = |id: &str| repository.output(&["ls-tree", "-r", "-z", "--full-tree", id]);
        let listing = id.map(list).transpose()?.unwrap_or_default();
        // Each line reads "MODE TYPE ID\tNAME".
        let items = listing.split_terminator('\0').filter_map(|line| {
            let (facts, name) = line.split_once('\t')?;
            Some(Item::new(&listing, facts.get(..6)?, facts.rsplit(' ').next()?, name))
        });
        let items = items.collect();
        Ok(Self::new(repository, listing, items))
    }

    /// What a commit would now record. Unlike `ls-files`, the difference from an empty tree leaves
    /// out what `git add --intent-to-add` has only announced.
    pub fn of_index(repository: &Arc<Repository>) -> Result<Self, GitError> {
        let empty = repository.line(&["hash-object", "-t", "tree", "--stdin"])?;
        let options = ["--cached", "--ita-invisible-in-index", "--ignore-submodules=none", "-z"];
        let listing = repository.output(&[&["diff-index"], &options[..], &[&empty]].concat())?;
        let (mut fields, mut items) = (listing.split_terminator('\0'), Vec::new());
        while let Some((facts, name)) = fields.next().zip(fields.next()) {
            // The facts read ":OLD_MODE MODE OLD_ID ID STATUS".
            let mut facts = facts.split(' ');
            match (facts.nth(1), facts.nth(1), facts.next()) {
                (Some(mode), Some(id), Some("A")) => {
                    items.push(Item::new(&listing, mode, id, name))
                }
                _ => return Err(GitError::Unmerged(name.into())),
            }
        }
        Ok(Self::new(repository, listing, items))
    }

    fn new(repository: &Arc<Repository>, listing: String, mut items: Vec<Item>) -> Self {
        // Git's own order, unless a name was not UTF-8.
        items.sort_by_key(|item| item.name.text(&listing));
        let submodules = items.iter().filter(|item| item.kind == Kind::Folder);
        let submodules = submodules.map(|item| (item.name.text(&listing).into(), OnceLock::new()));
        Self {
            repository: Arc::clone(repository),
            submodules: submodules.collect(),
            listing,
            items,
        }
    }

    pub(super) fn path_of(&self, name: &str) -> PathBuf {
        let mut path = self.repository.top.clone();
        path.extend(name.split('/').filter(|part| !part.is_empty()));
        path
    }

    /// The items from `name` on.
    fn from(&self, name: &str) -> &[Item] {
        &self.items[self.items.partition_point(|item| item.name.text(&self.listing) < name)..]
    }

    fn item(&self, name: &str) -> Option<&Item> {
        self.from(name).first().filter(|item| item.name.text(&self.listing) == name)
    }

    /// What `name` is in this tree. No link is followed, and no submodule entered.
    pub(super) fn kind(&self, name: &str) -> Option<Kind> {
        let is_folder = || name.is_empty() || !self.below(name).is_empty();
        self.item(name).map(|item| item.kind).or_else(|| is_folder().then_some(Kind::Folder))
    }

    fn below(&self, folder: &str) -> &[Item] {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let rest = self.from(&prefix);
        &rest[..rest.partition_point(|item| item.name.text(&self.listing).starts_with(&prefix))]
    }

    pub(super) fn list(&self, folder: &str) -> Vec<Entry> {
        let start = if folder.is_empty() { 0 } else { folder.len() + 1 };
        let (mut rest, mut entries) = (self.below(folder), Vec::new());
        let within = |item: &Item| &item.name.text(&self.listing)[start..];
        while let Some(item) = rest.first() {
            let (name, kind, count) = match within(item).find('/') {
                Some(slash) => {
                    let prefix = &within(item)[..=slash];
                    let count = rest.partition_point(|next| within(next).starts_with(prefix));
                    (&prefix[..slash], Kind::Folder, count)
                }
                None => (within(item), item.kind, 1),
            };
            entries.push(Entry { name: name.into(), kind });
            rest = &rest[count..];
        }
        entries
    }

    /// The tree of the submodule `name`, if it is one and is checked out.
    pub(super) fn submodule(&self, name: &str) -> Option<&Self> {
        let open = || {
            let repository = self.repository.submodule(self.path_of(name))?;
            let commit = self.item(name).map(|item| item.id.text(&self.listing));
            let failed = |_| self.repository.fail(GitError::MissingObject(name.into()));
            Self::of_commit(&repository, commit).map_err(failed).ok()
        };
        self.submodules.get(name)?.get_or_init(open).as_ref()
    }

    /// The bytes of a file, or the target of a link.
    pub(super) fn read(&self, name: &str, limit_mib: u64) -> Result<Vec<u8>, ReadFailure> {
        let id = self.item(name).ok_or(disk::FOLDER)?.id.text(&self.listing);
        // Nearly every file is on disk as it was, and hashing it is far cheaper than asking git.
        if let Some(Ok(bytes)) = disk::read(&self.path_of(name), limit_mib)
            && id
                == if id.len() == 40 { blob_id::<Sha1>(&bytes) } else { blob_id::<Sha256>(&bytes) }
        {
            return Ok(bytes);
        }
        let bytes = self.repository.blob(id, name, limit_mib << 20);
        bytes
            .map_err(|error| ReadFailure::System(error.to_string()))?
            .ok_or(ReadFailure::TooLarge(limit_mib))
    }
}

impl Item {
    fn new(listing: &str, mode: &str, id: &str, name: &str) -> Self {
        let kind = match mode {
            "120000" => Kind::Link,
            "160000" => Kind::Folder,
            _ => Kind::File,
        };
        Self { name: Span::of(name, listing), id: Span::of(id, listing), kind }
    }
}

fn blob_id<Hash: Digest>(bytes: &[u8]) -> String {
    let hash = Hash::new().chain_update(format!("blob {}\0", bytes.len())).chain_update(bytes);
    hash.finalize().iter().fold(String::with_capacity(64), |mut id, byte| {
        write!(id, "{byte:02x}").ok();
        id
    })
}
