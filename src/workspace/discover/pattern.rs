//! One workspace glob, followed segment by segment so that only folders it can match are listed.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashSet;

use super::braces;
use super::listing::{Listings, starting_with};
use super::segment::Segment;
use crate::files::{Files, Kind, paths};
use crate::manager::Globbing;

// The limits on patterns. No real one comes near any of them.
pub(super) const MAX_LENGTH: usize = 1024;
pub(super) const MOST_SPELLINGS: usize = 1024;
/// What braces may add in one workspace, over all its patterns.
pub(super) const MOST_SPELLINGS_IN_ALL: usize = 4096;

pub(super) struct Pattern {
    /// The pattern without `!`, `./` and a trailing slash.
    pub text: String,
    pub is_negation: bool,
    /// Too long, or its braces multiply too far. It then matches nothing.
    pub is_over_limit: bool,
    globbing: Globbing,
    /// The pattern's segments, once for each choice among its braces.
    spellings: Vec<Vec<Segment>>,
}

#[derive(Default)]
pub(super) struct Matches {
    pub folders: Vec<PathBuf>,
    pub failures: Vec<(PathBuf, Rc<io::Error>)>,
    pub has_links: bool,
}

impl Pattern {
    /// `spelled` counts the spellings that braces have added so far.
    pub fn new(written: &str, globbing: Globbing, spelled: &mut usize) -> Self {
        let body = written.trim_start_matches('!');
        let is_negation = (written.len() - body.len()) % 2 == 1;
        let body = if globbing.takes_backslash { body.replace('\\', "/") } else { body.to_owned() };
        let parts: Vec<&str> = body.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
        let text = parts.join("/");
        let spellings = match globbing {
            _ if text.len() > MAX_LENGTH => None,
            _ if body.starts_with('/') && !globbing.takes_leading_slash => Some(Vec::new()),
            _ if !globbing.has_braces => Some(vec![text.clone()]),
            _ => {
                let most = MOST_SPELLINGS.min(1 + MOST_SPELLINGS_IN_ALL.saturating_sub(*spelled));
                let spellings = braces::expand(&text, globbing.brace_ranges, most);
                *spelled += spellings.as_ref().map_or(most, Vec::len).saturating_sub(1);
                spellings
            }
        };
        let segments = |spelling: &String| {
            spelling.split('/').map(|part| Segment::new(part, globbing)).collect()
        };
        let is_over_limit = spellings.is_none();
        Self {
            spellings: spellings.iter().flatten().map(segments).collect(),
            text,
            is_negation,
            is_over_limit,
            globbing,
        }
    }

    pub fn is_literal(&self) -> bool {
        let is_literal = |segment: &Segment| matches!(segment, Segment::Literal(_));
        matches!(&self.spellings[..], [only] if only.iter().all(is_literal))
    }

    /// The work of one call of `matches`, in steps.
    pub fn cost(&self) -> usize {
        self.spellings.len()
    }

    /// Whether it matches a path relative to its base.
    pub fn matches(&self, path: &str) -> bool {
        let names: Vec<&str> = path.split('/').collect();
        self.spellings.iter().any(|segments| {
            // `reached[n]`: the segments so far can stand for the first n names.
            let mut reached: Vec<bool> = (0..=names.len()).map(|count| count == 0).collect();
            for segment in segments {
                reached = (0..=names.len())
                    .map(|count| match segment {
                        Segment::AnyDepth => reached[..=count].contains(&true),
                        _ => {
                            count > 0
                                && reached[count - 1]
                                && segment.matches(names[count - 1].as_ref())
                        }
                    })
                    .collect();
            }
            reached[names.len()]
        })
    }

    /// The folders below `base` that it matches, or some of them if `listings` runs over its limit.
    pub fn find(&self, base: &Path, listings: &mut Listings) -> Matches {
        let mut found = Matches::default();
        for segments in &self.spellings {
            let mut folders = vec![base.to_owned()];
            for segment in segments {
                let step = |folder: PathBuf| self.step(folder, segment, listings, &mut found);
                folders = folders.into_iter().flat_map(step).collect();
                if matches!(segment, Segment::AnyDepth) {
                    folders.sort_unstable();
                    folders.dedup();
                }
            }
            found.folders.append(&mut folders);
        }
        found
    }

    fn step(
        &self,
        folder: PathBuf,
        segment: &Segment,
        listings: &mut Listings,
        found: &mut Matches,
    ) -> Vec<PathBuf> {
        listings.spend(1);
        match segment {
            _ if listings.is_over_limit() => Vec::new(),
            Segment::Literal(name) => {
                let next = paths::resolve(&folder, name);
                let kind = listings.kind_of(&next);
                found.has_links |= kind == Some(Kind::Link);
                let is_skipped = self.globbing.skips_even_when_named && self.skips(name.as_ref());
                let is_folder = kind == Some(Kind::Folder) || listings.files.is_folder(&next);
                Vec::from_iter((!is_skipped && is_folder).then_some(next))
            }
            Segment::AnyDepth => {
                let (mut folders, mut followed, mut done) = (vec![folder], HashSet::default(), 0);
                while let Some(next) = folders.get(done) {
                    let follows =
                        |files: &Files, link: &Path| self.follows(files, link, &mut followed);
                    let mut within = self.matching_in(next, segment, follows, listings, found);
                    folders.append(&mut within);
                    done += 1;
                }
                folders
            }
            _ => self.matching_in(&folder, segment, |_, _| true, listings, found),
        }
    }

    fn matching_in(
        &self,
        folder: &Path,
        segment: &Segment,
        mut follows: impl FnMut(&Files, &Path) -> bool,
        listings: &mut Listings,
        found: &mut Matches,
    ) -> Vec<PathBuf> {
        let listing = listings.of(folder).unwrap_or_else(|error| {
            found.failures.push((folder.to_owned(), error));
            Rc::default()
        });
        let candidates = starting_with(&listing, segment.prefix());
        listings.spend(candidates.len());
        let wanted = candidates.iter().filter(|subfolder| {
            let is_hidden =
                subfolder.name.as_encoded_bytes().starts_with(b".") && !segment.takes_hidden();
            !is_hidden && !self.skips(&subfolder.name) && segment.matches(&subfolder.name)
        });
        let paths = wanted.filter_map(|subfolder| {
            let path = folder.join(&subfolder.name);
            let is_entered = !subfolder.is_link || follows(&listings.files, &path);
            found.has_links |= subfolder.is_link && is_entered;
            is_entered.then_some(path)
        });
        paths.collect()
    }

    fn skips(&self, name: &OsStr) -> bool {
        self.globbing.skipped_folders.iter().any(|skipped| name == *skipped)
    }

    /// `**` follows a link once, and never one that leads back up.
    fn follows(&self, files: &Files, link: &Path, followed: &mut HashSet<PathBuf>) -> bool {
        let parent = link.parent().and_then(|parent| files.real_path(parent));
        self.globbing.follows_links
            && (files.real_path(link).zip(parent)).is_some_and(|(target, parent)| {
                !parent.starts_with(&target) && followed.insert(target)
            })
    }
}
