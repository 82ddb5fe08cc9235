//! One workspace glob. It is followed segment by segment, so only folders that can match are listed.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashSet;

use super::braces;
use super::listing::{Listings, is_hidden};
use super::segment::Segment;
use crate::files::{FileKind, Files, paths};
use crate::manager::Globbing;

// The limits on patterns. No real pattern comes near any of them.
pub(super) const MAX_LENGTH: usize = 1024;
pub(super) const MAX_EXPANSIONS: usize = 1024;
/// How many expansions braces may add in one workspace, over all its patterns.
pub(super) const MAX_TOTAL_EXPANSIONS: usize = 4096;

pub(super) struct MemberPattern {
    /// The pattern without `!`, `./` and a trailing slash.
    pub text: String,
    pub is_negation: bool,
    /// The pattern is too long, or its braces expand too far. It then matches nothing.
    pub is_over_limit: bool,
    globbing: Globbing,
    /// The pattern's segments, once for each expansion of its braces.
    expansions: Vec<Vec<Segment>>,
}

#[derive(Default)]
pub(super) struct Matches {
    pub folders: Vec<PathBuf>,
    pub failures: Vec<(PathBuf, Rc<io::Error>)>,
    pub has_links: bool,
}

/// The state of one search for the folders that a pattern matches.
struct Expansion<'e> {
    globbing: Globbing,
    listings: &'e mut Listings,
    matches: Matches,
}

impl MemberPattern {
    /// `total_expansions` counts the expansions that braces have added so far.
    pub fn new(written: &str, globbing: Globbing, total_expansions: &mut usize) -> Self {
        let body = written.trim_start_matches('!');
        let is_negation = (written.len() - body.len()) % 2 == 1;
        let body = if globbing.takes_backslash { body.replace('\\', "/") } else { body.to_owned() };
        let parts: Vec<&str> = body.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
        let text = parts.join("/");
        let texts = if text.len() > MAX_LENGTH {
            None
        } else if body.starts_with('/') && !globbing.takes_leading_slash {
            Some(Vec::new())
        } else if globbing.has_braces {
            expand_braces(&text, globbing, total_expansions)
        } else {
            Some(vec![text.clone()])
        };
        let mut expansions = Vec::new();
        for text in texts.iter().flatten() {
            expansions.push(text.split('/').map(|part| Segment::new(part, globbing)).collect());
        }
        Self { text, is_negation, is_over_limit: texts.is_none(), globbing, expansions }
    }

    pub fn is_literal(&self) -> bool {
        let [segments] = &self.expansions[..] else {
            return false;
        };
        segments.iter().all(|segment| matches!(segment, Segment::Literal(_)))
    }

    /// The work of one call of `matches`, in steps.
    pub fn cost(&self) -> usize {
        self.expansions.len()
    }

    /// Whether the pattern matches a path that is relative to its base.
    pub fn matches(&self, path: &str) -> bool {
        let names: Vec<&str> = path.split('/').collect();
        self.expansions.iter().any(|segments| segments_match(segments, &names))
    }

    /// The matching folders below `base`, or only some of them if `listings` exceeds its limit.
    pub fn find(&self, base: &Path, listings: &mut Listings) -> Matches {
        let mut expansion =
            Expansion { globbing: self.globbing, listings, matches: Matches::default() };
        for segments in &self.expansions {
            let mut folders = vec![base.to_owned()];
            for segment in segments {
                folders = expansion.step(folders, segment);
            }
            expansion.matches.folders.append(&mut folders);
        }
        expansion.matches
    }
}

fn expand_braces(text: &str, globbing: Globbing, total: &mut usize) -> Option<Vec<String>> {
    let limit = MAX_EXPANSIONS.min(1 + MAX_TOTAL_EXPANSIONS.saturating_sub(*total));
    let texts = braces::expand(text, globbing.brace_ranges, limit);
    *total += texts.as_ref().map_or(limit, Vec::len).saturating_sub(1);
    texts
}

fn segments_match(segments: &[Segment], names: &[&str]) -> bool {
    // `reached[n]` says that the segments so far can match the first n names.
    let mut reached = vec![false; names.len() + 1];
    reached[0] = true;
    for segment in segments {
        if let Segment::AnyDepth = segment {
            for count in 1..reached.len() {
                reached[count] |= reached[count - 1];
            }
        } else {
            for count in (1..reached.len()).rev() {
                reached[count] = reached[count - 1] && segment.matches(names[count - 1].as_ref());
            }
            reached[0] = false;
        }
    }
    reached[names.len()]
}

impl Expansion<'_> {
    /// The folders that `segment` leads to from any of `folders`.
    fn step(&mut self, folders: Vec<PathBuf>, segment: &Segment) -> Vec<PathBuf> {
        let mut next = Vec::new();
        for folder in folders {
            self.listings.spend(1);
            if self.listings.is_over_limit() {
                break;
            }
            match segment {
                Segment::Literal(name) => next.extend(self.named(&folder, name)),
                Segment::AnyDepth => next.append(&mut self.at_any_depth(folder)),
                Segment::Any | Segment::Glob(_) => {
                    next.append(&mut self.children(&folder, segment))
                }
            }
        }
        if let Segment::AnyDepth = segment {
            next.sort_unstable();
            next.dedup();
        }
        next
    }

    fn named(&mut self, folder: &Path, name: &str) -> Option<PathBuf> {
        // Windows would take a backslash for a separator, which this manager's globs do not.
        if name.contains('\\') {
            return None;
        }
        let path = paths::resolve(folder, name);
        let kind = self.listings.kind_of(&path);
        self.matches.has_links |= kind == Some(FileKind::Link);
        if self.globbing.skips_even_when_named && self.skips(name.as_ref()) {
            return None;
        }
        let is_folder = kind == Some(FileKind::Folder) || self.listings.files.is_folder(&path);
        is_folder.then_some(path)
    }

    fn children(&mut self, folder: &Path, segment: &Segment) -> Vec<PathBuf> {
        let listing = self.listings.children(folder);
        self.matches.failures.extend_from_slice(&listing.failures);
        let candidates = listing.starting_with(segment.prefix());
        self.listings.spend(candidates.len());
        let mut children = Vec::new();
        for child in candidates {
            let name = child.name();
            if (segment.takes_hidden() || !is_hidden(name))
                && !self.skips(name)
                && segment.matches(name)
            {
                self.matches.has_links |= child.is_link;
                children.push(child.path.clone());
            }
        }
        children
    }

    /// `top` and the folders below it. A link is followed once, and never if it leads back up.
    fn at_any_depth(&mut self, top: PathBuf) -> Vec<PathBuf> {
        let mut folders = vec![top.clone()];
        let mut link_targets = HashSet::default();
        let mut pending = VecDeque::from([top]);
        while let Some(folder) = pending.pop_front() {
            let listing = self.listings.descendants(&folder, self.globbing.skipped_folders);
            self.matches.failures.extend_from_slice(&listing.failures);
            self.listings.spend(listing.folders.len());
            for descendant in &listing.folders {
                if !descendant.is_link {
                    folders.push(descendant.path.clone());
                } else if self.globbing.follows_links
                    && let Some(target) =
                        target_unless_above(&self.listings.files, &descendant.path)
                    && link_targets.insert(target)
                {
                    self.matches.has_links = true;
                    folders.push(descendant.path.clone());
                    pending.push_back(descendant.path.clone());
                }
            }
        }
        folders
    }

    fn skips(&self, name: &OsStr) -> bool {
        self.globbing.skipped_folders.iter().any(|skipped| name == *skipped)
    }
}

fn target_unless_above(files: &Files, link: &Path) -> Option<PathBuf> {
    let target = files.real_path(link)?;
    let parent = files.real_path(link.parent()?)?;
    if parent.starts_with(&target) { None } else { Some(target) }
}
