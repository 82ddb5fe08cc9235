//! The folders within folders, each listed once however many patterns ask, and what that may cost.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use crate::files::{Entry, Files, Kind};

/// Patterns may try this many names, and `STEPS_PER_FOLDER` more for each folder that there is.
pub(super) const MOST_STEPS: usize = 1_000_000;
const STEPS_PER_FOLDER: usize = 64;

pub(super) struct Subfolder {
    pub name: OsString,
    pub is_link: bool,
}

/// Sorted by name.
pub(super) type Listing = Rc<[Subfolder]>;

pub(super) struct Listings {
    pub files: Files,
    by_folder: HashMap<OsString, Result<Listing, Rc<io::Error>>>,
    kinds: HashMap<OsString, Option<Kind>>,
    folders: usize,
    steps: usize,
}

impl Listings {
    pub fn new(files: &Files) -> Self {
        let (by_folder, kinds) = Default::default();
        Self { files: files.clone(), by_folder, kinds, folders: 0, steps: 0 }
    }

    pub fn of(&mut self, folder: &Path) -> Result<Listing, Rc<io::Error>> {
        if let Some(known) = self.by_folder.get(folder.as_os_str()) {
            return known.clone();
        }
        let listing = list(&self.files, folder).map_err(Rc::new);
        self.folders += listing.as_ref().map_or(0, |subfolders| subfolders.len());
        self.by_folder.insert(folder.into(), listing.clone());
        listing
    }

    /// A list that names each member asks for the same parents again and again.
    pub fn kind_of(&mut self, path: &Path) -> Option<Kind> {
        *self.kinds.entry(path.into()).or_insert_with(|| self.files.own_kind(path))
    }

    /// The folders whose every subfolder is among `members`, which are sorted.
    pub fn filled_by<'m>(
        &self,
        members: impl ParallelIterator<Item = &'m Path>,
    ) -> HashSet<PathBuf> {
        let parents: Vec<&OsStr> =
            members.filter_map(|folder| Some(folder.parent()?.as_os_str())).collect();
        let is_filled = |run: &&[&OsStr]| {
            let listing = self.by_folder.get(run[0]).and_then(|listing| listing.as_ref().ok());
            listing.is_some_and(|subfolders| subfolders.len() == run.len())
        };
        parents.chunk_by(|a, b| a == b).filter(is_filled).map(|run| run[0].into()).collect()
    }

    pub fn spend(&mut self, steps: usize) {
        self.steps += steps;
    }

    pub fn is_over_limit(&self) -> bool {
        self.steps > MOST_STEPS + STEPS_PER_FOLDER * self.folders
    }
}

fn list(files: &Files, folder: &Path) -> io::Result<Listing> {
    let mut subfolders = Vec::new();
    for Entry { name, kind } in files.list(folder)? {
        let is_link = kind == Kind::Link;
        if kind == Kind::Folder || (is_link && files.is_folder(&folder.join(&name))) {
            subfolders.push(Subfolder { name, is_link });
        }
    }
    subfolders.sort_unstable_by(|a, b| a.name.as_encoded_bytes().cmp(b.name.as_encoded_bytes()));
    Ok(subfolders.into())
}

/// The part of `listing` whose names start with `prefix`.
pub(super) fn starting_with<'l>(listing: &'l [Subfolder], prefix: &str) -> &'l [Subfolder] {
    let rest = &listing[listing
        .partition_point(|subfolder| subfolder.name.as_encoded_bytes() < prefix.as_bytes())..];
    &rest[..rest.partition_point(|subfolder| {
        subfolder.name.as_encoded_bytes().starts_with(prefix.as_bytes())
    })]
}
