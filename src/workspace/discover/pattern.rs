//! One workspace glob, followed segment by segment so that only folders it can match are listed.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use globset::{GlobBuilder, GlobMatcher};
use walkdir::{DirEntry, WalkDir};

use super::members::Globbing;
use crate::workspace::paths;

// No real pattern comes near either of these.
pub(super) const MAX_LENGTH: usize = 1024;
pub(super) const MOST_SPELLINGS: usize = 1024;

pub(super) struct Pattern {
    /// Without `!`, `./` and a trailing slash.
    pub text: String,
    pub is_negation: bool,
    /// Too long, or its braces multiply too far. It then matches nothing.
    pub is_over_limit: bool,
    globbing: Globbing,
    /// One for each choice among its braces.
    spellings: Vec<Vec<Segment>>,
}

enum Segment {
    Literal(String),
    /// `*`
    Any,
    /// `**`
    AnyDepth,
    Glob {
        matcher: GlobMatcher,
        takes_dot: bool,
    },
    /// `!(a|b)`
    NoneOf(Vec<Segment>),
}

#[derive(Default)]
pub(super) struct Matches {
    pub folders: Vec<PathBuf>,
    pub failures: Vec<(PathBuf, io::Error)>,
    pub has_links: bool,
}

impl Pattern {
    pub fn new(written: &str, globbing: Globbing) -> Self {
        let body = written.trim_start_matches('!');
        let is_negation = (written.len() - body.len()) % 2 == 1;
        let takes_backslash = matches!(globbing, Globbing::Npm | Globbing::Bun | Globbing::Rush);
        let body = if takes_backslash { body.replace('\\', "/") } else { body.to_owned() };
        let parts: Vec<&str> = body.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
        let text = parts.join("/");
        let spellings = match globbing {
            _ if text.len() > MAX_LENGTH => None,
            _ if body.starts_with('/') && globbing != Globbing::Npm => Some(Vec::new()),
            Globbing::Rush | Globbing::Deno => Some(vec![text.clone()]),
            _ => spell_out(&text),
        };
        let segments =
            |it: &String| it.split('/').map(|part| Segment::new(part, globbing)).collect();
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

    /// The folders below `base` that it matches.
    pub fn find(&self, base: &Path) -> Matches {
        let mut found = Matches::default();
        for segments in &self.spellings {
            let mut folders = vec![base.to_owned()];
            for segment in segments {
                folders =
                    folders.iter().flat_map(|it| self.step(it, segment, &mut found)).collect();
                if matches!(segment, Segment::AnyDepth) {
                    folders.sort_unstable();
                    folders.dedup();
                }
            }
            found.folders.append(&mut folders);
        }
        found
    }

    fn step(&self, folder: &Path, segment: &Segment, found: &mut Matches) -> Vec<PathBuf> {
        if let Segment::Literal(name) = segment {
            let next = paths::resolve(folder, name);
            found.has_links |= next.is_symlink();
            let is_shunned = matches!(self.globbing, Globbing::Npm | Globbing::Pnpm)
                && self.shuns(name.as_ref());
            return Vec::from_iter((!is_shunned && next.is_dir()).then_some(next));
        }
        let is_deep = matches!(segment, Segment::AnyDepth);
        let mut followed: HashSet<PathBuf> = HashSet::default();
        let is_wanted = |entry: &DirEntry| {
            let name = entry.file_name();
            let is_hidden = name.as_encoded_bytes().starts_with(b".")
                && !matches!(segment, Segment::Glob { takes_dot: true, .. });
            entry.depth() == 0
                || (entry.file_type().is_dir()
                    && !is_hidden
                    && !self.shuns(name)
                    && segment.matches(name)
                    && !(is_deep
                        && entry.path_is_symlink()
                        && !self.follows(entry.path(), &mut followed)))
        };
        let walk =
            WalkDir::new(folder).follow_links(true).max_depth(if is_deep { usize::MAX } else { 1 });
        let mut folders = Vec::new();
        for entry in walk.into_iter().filter_entry(is_wanted) {
            match entry {
                Ok(entry) if entry.depth() == 0 && !is_deep => {}
                Ok(entry) => {
                    found.has_links |= entry.path_is_symlink();
                    folders.push(entry.into_path());
                }
                // Loops and links that lead nowhere hold no package.
                Err(error) => {
                    let path = error.path().filter(|path| !path.is_symlink()).map(Path::to_owned);
                    found.failures.extend(path.zip(error.into_io_error()));
                }
            }
        }
        folders
    }

    fn shuns(&self, name: &OsStr) -> bool {
        name == "node_modules" || (self.globbing == Globbing::Pnpm && name == "bower_components")
    }

    /// `**` follows a link once, and never one that leads back up.
    fn follows(&self, link: &Path, followed: &mut HashSet<PathBuf>) -> bool {
        let parent = link.parent().and_then(|parent| parent.canonicalize().ok());
        self.globbing != Globbing::Bun
            && (link.canonicalize().ok().zip(parent)).is_some_and(|(target, parent)| {
                !parent.starts_with(&target) && followed.insert(target)
            })
    }
}

impl Segment {
    fn new(text: &str, globbing: Globbing) -> Self {
        let is_deno = globbing == Globbing::Deno;
        let specials: &[char] = if is_deno { &['*', '?'] } else { &['*', '?', '['] };
        let excluded = text.strip_prefix("!(").and_then(|rest| rest.strip_suffix(')'));
        match (text, excluded) {
            _ if globbing == Globbing::Rush => Self::Literal(text.to_owned()),
            ("*", _) => Self::Any,
            ("**", _) => Self::AnyDepth,
            (_, Some(names)) if !names.contains('(') => {
                Self::NoneOf(names.split('|').map(|name| Self::new(name, globbing)).collect())
            }
            _ if !text.contains(specials) => Self::Literal(text.to_owned()),
            _ => match GlobBuilder::new(text).case_insensitive(is_deno).build() {
                Ok(glob) => {
                    Self::Glob { matcher: glob.compile_matcher(), takes_dot: text.starts_with('.') }
                }
                Err(_) => Self::Literal(text.to_owned()),
            },
        }
    }

    fn matches(&self, name: &OsStr) -> bool {
        match self {
            Self::Literal(literal) => name == literal.as_str(),
            Self::Any | Self::AnyDepth => true,
            Self::Glob { matcher, .. } => matcher.is_match(name),
            Self::NoneOf(excluded) => !excluded.iter().any(|segment| segment.matches(name)),
        }
    }
}

/// Expands `{a,b}`, `@(a|b)`, `+(a|b)` and `?(a|b)`, which globset lacks or keeps within a segment.
fn spell_out(text: &str) -> Option<Vec<String>> {
    let (mut done, mut pending) = (Vec::new(), vec![text.to_owned()]);
    while done.len() + pending.len() <= MOST_SPELLINGS
        && let Some(text) = pending.pop()
    {
        match innermost_group(&text) {
            Some((before, choices, after)) => {
                pending.extend(choices.iter().map(|choice| format!("{before}{choice}{after}")));
            }
            None => done.push(text),
        }
    }
    pending.is_empty().then_some(done)
}

fn innermost_group(text: &str) -> Option<(&str, Vec<&str>, &str)> {
    [("{", '}', ','), ("@(", ')', '|'), ("+(", ')', '|'), ("?(", ')', '|')].into_iter().find_map(
        |(open, close, separator)| {
            let (before, rest) = text.rsplit_once(open)?;
            let (inside, after) = rest.split_once(close)?;
            let nothing = (open == "?(").then_some("");
            Some((before, inside.split(separator).chain(nothing).collect(), after))
        },
    )
}
