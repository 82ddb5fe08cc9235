//! The folders that a list of patterns stands for, by each manager's own rules for `!`.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use rayon::prelude::*;

use super::pattern::{MAX_LENGTH, MOST_SPELLINGS, Matches, Pattern};
use super::root::MANIFESTS;
use crate::span::Span;
use crate::syntax::Source;
use crate::workspace::{Damage, Defect, Document, Files, IdleReason, Role, Tool, paths};

/// Whose rules a list is read by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Globbing {
    Npm,
    Pnpm,
    YarnClassic,
    YarnBerry,
    Bun,
    Deno,
    Lerna,
    Rush,
}

impl Globbing {
    /// `None` where the manager ignores the list in `document`.
    pub fn of(document: &Document, tool: Tool) -> Option<Self> {
        Some(match (document.source.file_name(), tool) {
            ("rush.json", _) => Self::Rush,
            ("lerna.json", _) => Self::Lerna,
            (_, Tool::Bun) => Self::Bun,
            ("deno.json" | "deno.jsonc", _) | (_, Tool::Deno) => Self::Deno,
            _ if document.role == Role::Settings => Self::Pnpm,
            (_, Tool::Pnpm) => return None,
            (_, Tool::YarnClassic) => Self::YarnClassic,
            (_, Tool::YarnBerry) => Self::YarnBerry,
            (_, Tool::Npm | Tool::Unknown) => Self::Npm,
        })
    }

    /// Whether the negation at `negation.0` takes `folder` away from what `positive.0` found.
    fn removes(
        self,
        negation: (usize, &Pattern),
        positive: (usize, &Pattern),
        folder: &str,
    ) -> bool {
        let matches = |folder: &str| negation.1.matches(folder);
        match self {
            Self::Npm | Self::Pnpm => matches(folder),
            Self::YarnBerry => {
                matches(folder) || folder.match_indices('/').any(|(at, _)| matches(&folder[..at]))
            }
            Self::Bun => !positive.1.is_literal() && matches(folder),
            Self::Deno => !positive.1.is_literal() && negation.0 > positive.0 && matches(folder),
            Self::YarnClassic | Self::Lerna | Self::Rush => false,
        }
    }
}

#[derive(Default)]
pub(super) struct Members {
    /// Folders that are members if they hold a manifest.
    pub folders: Vec<PathBuf>,
    pub unreadable: Vec<Source>,
    /// A symbolic link was followed, so one package may go by two paths.
    has_links: bool,
}

impl Members {
    /// Adds what the list in `document` declares, and notes there the patterns that do nothing.
    pub fn add(&mut self, files: &Files, document: &mut Document, globbing: Globbing) {
        let Some(list) = &mut document.member_list else { return };
        let base = document.source.folder();
        let patterns: Vec<Pattern> =
            list.patterns.iter().map(|it| Pattern::new(&it.text, globbing)).collect();
        // npm throws a negation away when it matches the text of a later pattern.
        let is_revoked = |index: usize| {
            let mut later = patterns[index + 1..].iter().filter(|it| !it.is_negation);
            globbing == Globbing::Npm && later.any(|it| patterns[index].matches(&it.text))
        };
        let negations: Vec<(usize, &Pattern)> = patterns
            .iter()
            .enumerate()
            .filter(|(index, it)| it.is_negation && !is_revoked(*index))
            .collect();

        for (positive, written) in patterns.iter().enumerate().zip(&list.patterns) {
            if positive.1.is_over_limit {
                document.defects.push(over_limit(written.span));
                continue;
            }
            if positive.1.is_negation {
                if matches!(globbing, Globbing::YarnClassic | Globbing::Lerna) {
                    list.idle.push((written.clone(), IdleReason::NegationIgnored));
                }
                continue;
            }
            let Matches { mut folders, failures, has_links } = positive.1.find(base);
            if failures.is_empty() && !folders.iter().any(|folder| holds_package(folder)) {
                list.idle.push((written.clone(), IdleReason::MatchesNothing));
            }
            let is_kept = |folder: &Path| {
                negations.is_empty() || {
                    let folder = paths::relative(base, folder);
                    !negations.iter().any(|&negation| globbing.removes(negation, positive, &folder))
                }
            };
            folders.retain(|folder| is_kept(folder));
            self.folders.append(&mut folders);
            let failures = failures.iter().filter(|(path, _)| is_kept(path));
            self.unreadable.extend(failures.map(|(path, error)| files.unreadable(path, error)));
            self.has_links |= has_links;
        }
    }

    /// Sorts the folders and leaves each new package in once, under its real path if it has one.
    pub fn settle(&mut self, seen: &[&Path]) {
        let is_seen: HashSet<&OsStr> = seen.iter().map(|folder| folder.as_os_str()).collect();
        self.folders.retain(|folder| !is_seen.contains(folder.as_os_str()));
        self.unreadable.sort_by(|a, b| a.path.cmp(&b.path));
        self.unreadable.dedup_by(|a, b| a.path == b.path);
        self.folders.retain(|it| !self.unreadable.iter().any(|failed| failed.path == *it));
        if self.has_links {
            let real = |folder: &Path| folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
            let mut taken: HashSet<PathBuf> = seen.iter().copied().map(real).collect();
            self.folders.sort_by_cached_key(|folder| (real(folder) != *folder, folder.clone()));
            self.folders.retain(|folder| taken.insert(real(folder)));
        }
        self.folders.par_sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        self.folders.dedup_by(|a, b| a.as_os_str() == b.as_os_str());
    }
}

fn over_limit(span: Span) -> Defect {
    Defect {
        span,
        damage: Damage::Part,
        message: format!(
            "a workspace pattern is past rangelint's limit of {MAX_LENGTH} bytes and {MOST_SPELLINGS} spellings"
        ),
        label: "not followed".into(),
        help: "split it into several patterns".into(),
        ..Defect::default()
    }
}

fn holds_package(folder: &Path) -> bool {
    let mut names = MANIFESTS.iter().chain(&["deno.json", "deno.jsonc"]);
    names.any(|name| folder.join(name).symlink_metadata().is_ok())
}
