//! Lists each folder once, however many patterns need it, and limits the work that patterns cause.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::files::{Depth, FileKind, Files, Subfolder};

/// Patterns may try this many names, plus `STEPS_PER_FOLDER` for each folder that exists.
pub(super) const MAX_STEPS: usize = 1_000_000;
const STEPS_PER_FOLDER: usize = 64;

/// The names of the folders that no wildcard enters.
type SkippedNames = &'static [&'static str];

pub(super) struct Listing {
    /// Sorted by path.
    pub folders: Vec<Subfolder>,
    pub failures: Vec<(PathBuf, Rc<io::Error>)>,
}

pub(super) struct Listings {
    pub files: Files,
    children: HashMap<OsString, Rc<Listing>>,
    descendants: HashMap<(OsString, SkippedNames), Rc<Listing>>,
    kinds: HashMap<OsString, Option<FileKind>>,
    folder_count: usize,
    steps: usize,
}

impl Listings {
    pub fn new(files: &Files) -> Self {
        Self {
            files: files.clone(),
            children: HashMap::default(),
            descendants: HashMap::default(),
            kinds: HashMap::default(),
            folder_count: 0,
            steps: 0,
        }
    }

    /// The folders directly in `folder`.
    pub fn children(&mut self, folder: &Path) -> Rc<Listing> {
        if let Some(known) = self.children.get(folder.as_os_str()) {
            return Rc::clone(known);
        }
        let listing = self.list(folder, Depth::Children, |_| true);
        self.children.insert(folder.into(), Rc::clone(&listing));
        listing
    }

    /// The folders at any depth below `folder`, except the hidden and the `skipped` ones.
    pub fn descendants(&mut self, folder: &Path, skipped: SkippedNames) -> Rc<Listing> {
        let key = (folder.into(), skipped);
        if let Some(known) = self.descendants.get(&key) {
            return Rc::clone(known);
        }
        let listing = self.list(folder, Depth::Descendants, |name| {
            !is_hidden(name) && !skipped.iter().any(|skipped| name == *skipped)
        });
        self.descendants.insert(key, Rc::clone(&listing));
        listing
    }

    fn list(&mut self, folder: &Path, depth: Depth, keeps: impl Fn(&OsStr) -> bool) -> Rc<Listing> {
        let mut found = self.files.subfolders(folder, depth, keeps);
        found.folders.sort_unstable_by(|a, b| a.path.as_os_str().cmp(b.path.as_os_str()));
        // A `**` below another lists the same folders again, and must not raise the limit.
        if depth == Depth::Children {
            self.folder_count += found.folders.len();
        } else {
            self.folder_count = self.folder_count.max(found.folders.len());
        }
        let failures = found.failures.into_iter().map(|(path, error)| (path, Rc::new(error)));
        Rc::new(Listing { folders: found.folders, failures: failures.collect() })
    }

    /// A list that names each member requests the same parents many times.
    pub fn kind_of(&mut self, path: &Path) -> Option<FileKind> {
        *self.kinds.entry(path.into()).or_insert_with(|| self.files.own_kind(path))
    }

    /// The folders in which every subfolder is one of `members`, which must be sorted.
    pub fn filled_by<'m>(
        &self,
        members: impl ParallelIterator<Item = &'m Path>,
    ) -> HashSet<PathBuf> {
        let parents: Vec<&OsStr> =
            members.filter_map(|folder| Some(folder.parent()?.as_os_str())).collect();
        let mut filled = HashSet::default();
        for run in parents.chunk_by(|a, b| a == b) {
            if self.children.get(run[0]).is_some_and(|listing| listing.folders.len() == run.len()) {
                filled.insert(run[0].into());
            }
        }
        filled
    }

    pub fn spend(&mut self, steps: usize) {
        self.steps += steps;
    }

    pub fn is_over_limit(&self) -> bool {
        self.steps > MAX_STEPS + STEPS_PER_FOLDER * self.folder_count
    }
}

impl Listing {
    /// The children whose names start with `prefix`.
    pub fn starting_with(&self, prefix: &str) -> &[Subfolder] {
        let prefix = prefix.as_bytes();
        let start =
            self.folders.partition_point(|folder| folder.name().as_encoded_bytes() < prefix);
        let rest = &self.folders[start..];
        &rest[..rest.partition_point(|folder| folder.name().as_encoded_bytes().starts_with(prefix))]
    }
}

pub(super) fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}
