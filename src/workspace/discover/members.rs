//! The folders that a list of patterns stands for.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use rayon::prelude::*;

use super::listing::{Listings, MAX_STEPS};
use super::negations::Negations;
use super::pattern::{MAX_EXPANSIONS, MAX_LENGTH, MAX_TOTAL_EXPANSIONS, Matches, MemberPattern};
use super::root::MANIFESTS;
use crate::files::{Files, paths};
use crate::manager::{Globbing, Negation};
use crate::span::Span;
use crate::syntax::Source;
use crate::workspace::document::DENO_FILES;
use crate::workspace::{Damage, Defect, Document, Mention, UnmatchedReason};

pub(super) struct Members {
    /// Folders that are members if they hold a manifest.
    pub folders: Vec<PathBuf>,
    pub unreadable: Vec<Source>,
    /// A symbolic link was followed, so one package may go by two paths.
    pub has_links: bool,
    pub listings: Listings,
    spelled: usize,
}

impl Members {
    pub fn new(files: &Files) -> Self {
        let (folders, unreadable, listings) = (Vec::new(), Vec::new(), Listings::new(files));
        Self { folders, unreadable, has_links: false, listings, spelled: 0 }
    }

    /// Adds what the list in `document` declares, and notes there the patterns that do nothing.
    pub fn add(&mut self, document: &mut Document, globbing: Globbing) {
        let Some(list) = &mut document.member_list else { return };
        let base = document.source.folder();
        let read =
            |written: &Mention| MemberPattern::new(&written.text, globbing, &mut self.spelled);
        let patterns: Vec<MemberPattern> = list.patterns.iter().map(read).collect();
        if let Some(nth) = patterns.iter().position(|pattern| pattern.is_over_limit) {
            document.defects.push(too_many_spellings(list.patterns[nth].span));
        }
        let listings = &mut self.listings;
        let (was_over_limit, negations) =
            (listings.is_over_limit(), Negations::new(&patterns, globbing, listings));
        let has_negations = !negations.is_empty();

        for (place, (pattern, written)) in patterns.iter().zip(&list.patterns).enumerate() {
            if pattern.is_negation && globbing.negation == Negation::Nothing {
                list.idle.push((written.clone(), UnmatchedReason::NegationIgnored));
            }
            if pattern.is_negation || pattern.is_over_limit {
                continue;
            }
            let Matches { mut folders, mut failures, has_links } = pattern.find(base, listings);
            let is_idle = failures.is_empty()
                && !folders.iter().any(|folder| holds_package(&listings.files, folder));
            let mut is_kept = |folder: &Path| {
                !(has_negations
                    && negations.remove(&paths::relative(base, folder), place, listings))
            };
            folders.retain(|folder| is_kept(folder));
            failures.retain(|(folder, _)| is_kept(folder));
            if listings.is_over_limit() {
                document.defects.extend((!was_over_limit).then(|| too_many_steps(written.span)));
                break;
            }
            if is_idle {
                let reason = if pattern.is_literal() {
                    UnmatchedReason::MissingFolder
                } else {
                    UnmatchedReason::MatchesNothing
                };
                list.idle.push((written.clone(), reason));
            }
            self.folders.append(&mut folders);
            self.unreadable.extend(
                failures.iter().map(|(path, error)| listings.files.unreadable(path, error)),
            );
            self.has_links |= has_links;
        }
    }

    /// Sorts the folders and leaves each new package in once, under its real path if it has one.
    pub fn settle(&mut self, seen: &[&Path]) {
        let is_seen: HashSet<&OsStr> = seen.iter().map(|folder| folder.as_os_str()).collect();
        self.folders.retain(|folder| !is_seen.contains(folder.as_os_str()));
        self.unreadable.sort_by(|a, b| a.path.cmp(&b.path));
        self.unreadable.dedup_by(|a, b| a.path == b.path);
        self.folders.retain(|folder| !self.unreadable.iter().any(|failed| failed.path == *folder));
        if self.has_links {
            let files = &self.listings.files;
            let real = |folder: &Path| files.real_path(folder).unwrap_or_else(|| folder.to_owned());
            let mut taken: HashSet<PathBuf> = seen.iter().copied().map(real).collect();
            self.folders.sort_by_cached_key(|folder| (real(folder) != *folder, folder.clone()));
            self.folders.retain(|folder| taken.insert(real(folder)));
        }
        self.folders.par_sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        self.folders.dedup_by(|a, b| a.as_os_str() == b.as_os_str());
    }
}

fn too_many_spellings(span: Span) -> Defect {
    let limit = format!(
        "{MAX_LENGTH} bytes and {MAX_EXPANSIONS} spellings, or {MAX_TOTAL_EXPANSIONS} in all"
    );
    over_limit(span, &limit, "use a wildcard in place of the braces")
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
        message: format!("the workspace patterns are past rangelint's limit of {limit}"),
        label: "not followed, so members may be missing".into(),
        help: help.into(),
        ..Defect::default()
    }
}

fn holds_package(files: &Files, folder: &Path) -> bool {
    let mut names = MANIFESTS.iter().chain(&DENO_FILES);
    names.any(|name| files.is_listed(&folder.join(name)))
}
