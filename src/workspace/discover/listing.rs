//! The folders within folders, each listed once however many patterns ask, and what that may cost.

use std::ffi::OsString;
use std::path::Path;
use std::rc::Rc;
use std::{fs, io};

use foldhash::HashMap;

/// Patterns may try this many names, and `STEPS_PER_FOLDER` more for each folder that there is.
pub(super) const MOST_STEPS: usize = 1_000_000;
const STEPS_PER_FOLDER: usize = 64;

pub(super) struct Subfolder {
    pub name: OsString,
    pub is_link: bool,
}

/// Sorted by name.
pub(super) type Listing = Rc<[Subfolder]>;

#[derive(Default)]
pub(super) struct Listings {
    by_folder: HashMap<OsString, Result<Listing, Rc<io::Error>>>,
    folders: usize,
    steps: usize,
}

impl Listings {
    pub fn of(&mut self, folder: &Path) -> Result<Listing, Rc<io::Error>> {
        if let Some(known) = self.by_folder.get(folder.as_os_str()) {
            return known.clone();
        }
        let listing = list(folder).map_err(Rc::new);
        self.folders += listing.as_ref().map_or(0, |subfolders| subfolders.len());
        self.by_folder.insert(folder.into(), listing.clone());
        listing
    }

    pub fn spend(&mut self, steps: usize) {
        self.steps += steps;
    }

    pub fn is_over_limit(&self) -> bool {
        self.steps > MOST_STEPS + STEPS_PER_FOLDER * self.folders
    }
}

fn list(folder: &Path) -> io::Result<Listing> {
    let mut subfolders = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let kind = entry.file_type()?;
        if kind.is_dir() || (kind.is_symlink() && entry.path().is_dir()) {
            subfolders.push(Subfolder { name: entry.file_name(), is_link: kind.is_symlink() });
        }
    }
    subfolders.sort_unstable_by(|a, b| a.name.as_encoded_bytes().cmp(b.name.as_encoded_bytes()));
    Ok(subfolders.into())
}

/// The part of `listing` whose names start with `prefix`.
pub(super) fn starting_with<'l>(listing: &'l [Subfolder], prefix: &str) -> &'l [Subfolder] {
    let rest =
        &listing[listing.partition_point(|it| it.name.as_encoded_bytes() < prefix.as_bytes())..];
    &rest[..rest.partition_point(|it| it.name.as_encoded_bytes().starts_with(prefix.as_bytes()))]
}
