//! Searches a folder for files by name. The search respects .ignore and .gitignore files, and follows
//! no link.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use super::snapshot::Location;
use super::{Files, search_disk, search_tree};

#[derive(Clone, Copy)]
pub struct Search {
    /// Whether to enter a folder of this name.
    pub enters: fn(&OsStr) -> bool,
    /// Whether to return a file or folder of this name.
    pub is_wanted: fn(&OsStr) -> bool,
}

/// The results of a search, in no particular order.
#[derive(Default)]
pub struct SearchResults {
    pub paths: Vec<PathBuf>,
    /// The folders that could not be listed.
    pub failures: Vec<(PathBuf, io::Error)>,
}

impl Files {
    pub fn search(&self, top: &Path, search: Search) -> SearchResults {
        match self.locate(top) {
            Location::Disk(_) => search_disk::run(top, search),
            Location::Folder(tree, name) => {
                search_tree::run(self, top, &tree.paths_below(&name), search)
            }
            Location::File(..) | Location::Missing => {
                let failure = (top.to_owned(), io::ErrorKind::NotFound.into());
                SearchResults { paths: Vec::new(), failures: vec![failure] }
            }
        }
    }
}
