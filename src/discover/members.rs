//! Expands a list of workspace patterns to folders.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use rayon::prelude::*;

use super::listing::{Listings, MAX_STEPS};
use super::negations::Negations;
use super::pattern::{MAX_EXPANSIONS, MAX_LENGTH, MAX_TOTAL_EXPANSIONS, Matches, MemberPattern};
use crate::files::Files;
use crate::manager::files::{DENO_MANIFESTS, MANIFESTS};
use crate::manager::{Globbing, Negation};
use crate::span::Span;
use crate::syntax::Source;
use crate::workspace::{Damage, Defect, Document, UnmatchedReason};

pub(super) struct Members {
    /// Folders that are members if they hold a manifest.
    pub folders: Vec<PathBuf>,
    pub unreadable: Vec<Source>,
    /// A symbolic link was followed, so one package may have two paths.
    pub has_links: bool,
    pub listings: Listings,
    total_expansions: usize,
}

impl Members {
    pub fn new(files: &Files) -> Self {
        Self {
            folders: Vec::new(),
            unreadable: Vec::new(),
            has_links: false,
            listings: Listings::new(files),
            total_expansions: 0,
        }
    }

    /// Adds what the list in `document` declares, and notes there the patterns that have no effect.
    pub fn add(&mut self, document: &mut Document, globbing: Globbing) {
        let Some(list) = &mut document.member_list else {
            return;
        };
        let base = document.source.folder();
        let mut patterns = Vec::new();
        for written in &list.patterns {
            patterns.push(MemberPattern::new(&written.text, globbing, &mut self.total_expansions));
        }
        if let Some(index) = patterns.iter().position(|pattern| pattern.is_over_limit) {
            document.defects.push(too_many_expansions(list.patterns[index].span));
        }
        let was_over_limit = self.listings.is_over_limit();
        let negations = Negations::new(&patterns, globbing, &mut self.listings);
        for (index, (pattern, written)) in patterns.iter().zip(&list.patterns).enumerate() {
            if pattern.is_negation && globbing.negation == Negation::Nothing {
                list.unmatched.push((written.clone(), UnmatchedReason::NegationIgnored));
            }
            if pattern.is_negation || pattern.is_over_limit {
                continue;
            }
            let mut matches = pattern.find(base, &mut self.listings);
            let is_unmatched = matches.failures.is_empty()
                && !matches
                    .folders
                    .iter()
                    .any(|folder| holds_package(&self.listings.files, folder));
            negations.apply(&mut matches, base, index, &mut self.listings);
            if self.listings.is_over_limit() {
                if !was_over_limit {
                    document.defects.push(too_many_steps(written.span));
                }
                break;
            }
            if is_unmatched && pattern.is_literal() {
                list.unmatched.push((written.clone(), UnmatchedReason::MissingFolder));
            } else if is_unmatched {
                list.unmatched.push((written.clone(), UnmatchedReason::MatchesNothing));
            }
            self.add_matches(matches);
        }
    }

    fn add_matches(&mut self, mut matches: Matches) {
        self.folders.append(&mut matches.folders);
        for (path, error) in &matches.failures {
            self.unreadable.push(self.listings.files.unreadable(path, error));
        }
        self.has_links |= matches.has_links;
    }

    /// Sorts the folders, and keeps each new package once, under its real path if it has one.
    pub fn settle(&mut self, seen: &[&Path]) {
        let is_seen: HashSet<&OsStr> = seen.iter().map(|folder| folder.as_os_str()).collect();
        self.folders.retain(|folder| !is_seen.contains(folder.as_os_str()));
        self.unreadable.sort_by(|a, b| a.path.cmp(&b.path));
        self.unreadable.dedup_by(|a, b| a.path == b.path);
        self.folders.retain(|folder| !self.unreadable.iter().any(|failed| failed.path == *folder));
        if self.has_links {
            let files = &self.listings.files;
            let mut taken: HashSet<PathBuf> =
                seen.iter().map(|folder| real_path(files, folder)).collect();
            self.folders
                .sort_by_cached_key(|folder| (real_path(files, folder) != *folder, folder.clone()));
            self.folders.retain(|folder| taken.insert(real_path(files, folder)));
        }
        self.folders.par_sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        self.folders.dedup_by(|a, b| a.as_os_str() == b.as_os_str());
    }
}

fn real_path(files: &Files, folder: &Path) -> PathBuf {
    files.real_path(folder).unwrap_or_else(|| folder.to_owned())
}

fn too_many_expansions(span: Span) -> Defect {
    let limit = format!(
        "{MAX_LENGTH} bytes and {MAX_EXPANSIONS} brace expansions per pattern, or \
         {MAX_TOTAL_EXPANSIONS} in total"
    );
    over_limit(span, &limit, "use a wildcard instead of the braces")
}

fn too_many_steps(span: Span) -> Defect {
    over_limit(
        span,
        &format!("{MAX_STEPS} comparisons with folders"),
        "use fewer and wider patterns",
    )
}

fn over_limit(span: Span, limit: &str, help: &str) -> Defect {
    Defect {
        span,
        damage: Damage::Part,
        message: format!("the workspace patterns exceed rangelint's limit of {limit}"),
        label: "not expanded, so members may be missing".into(),
        help: help.into(),
        ..Defect::default()
    }
}

fn holds_package(files: &Files, folder: &Path) -> bool {
    let mut names = MANIFESTS.iter().chain(&DENO_MANIFESTS);
    names.any(|name| files.is_listed(&folder.join(name)))
}
