//! What happened to the dependencies between two states of a repository.
//!
//! `matching` pairs each entry with its earlier state, `verdict` compares the two as sets of
//! versions, and `locked` compares the lockfiles. The other modules are the output formats.

mod json;
mod locked;
mod markdown;
mod matching;
mod merge;
mod policy;
mod step;
mod terminal;
mod toolchain;
mod verdict;
mod words;

use std::cmp::Reverse;
use std::io;

use self::locked::LockChange;
use self::matching::Matched;
use self::policy::Loosening;
use self::step::Step;
use self::toolchain::ToolchainChange;
use self::verdict::{Assessment, Kind};
use crate::lint::{FilePair, WorkspaceFile};
use crate::report::{Output, Palette};
use crate::resolve::{self, Exposure, catalogs};
use crate::semver::Version;
use crate::workspace::{Dependency, Document};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ChangesFormat {
    Terminal,
    Markdown,
    Json,
}

#[derive(Default)]
pub struct Changes<'w> {
    /// The base commit, as the user named it.
    reference: &'w str,
    /// The commit that the reference resolved to. `None` before the first commit.
    base: Option<&'w str>,
    /// The riskiest first.
    all: Vec<Change<'w>>,
    locks: Vec<LockChange<'w>>,
    toolchain: Vec<ToolchainChange<'w>>,
    loosenings: Vec<Loosening<'w>>,
    unreadable: Vec<UncomparedFile<'w>>,
}

struct Change<'w> {
    /// The entry as it is now, or as it was if it has been removed.
    entry: Dependency<'w>,
    before: Option<Dependency<'w>>,
    after: Option<Dependency<'w>>,
    verdict: Assessment,
    locked_before: Option<Version>,
    locked_after: Option<Version>,
}

/// A file that could not be compared.
struct UncomparedFile<'w> {
    document: &'w Document,
    /// The file is broken in the base commit, and not today.
    is_earlier: bool,
}

impl<'w> Changes<'w> {
    pub fn new(mut pairs: Vec<FilePair<'w>>, reference: &'w str, base: Option<&'w str>) -> Self {
        let mut unreadable = Vec::new();
        pairs.retain(|pair| {
            let Some(broken) = UncomparedFile::of(pair) else { return true };
            if !is_unchanged(pair) {
                unreadable.push(broken);
            }
            false
        });
        let mut all: Vec<Change> =
            matching::changed_entries(&pairs).into_iter().filter_map(Change::new).collect();
        all.sort_by_cached_key(|change| {
            let entry = change.entry;
            let verdict = &change.verdict;
            let step = verdict.step.unwrap_or(Step::Minor);
            let risk = (verdict.kind, Reverse(verdict.is_open), step, Reverse(Exposure::of(entry)));
            (risk, entry.name(), &entry.document.source.name, entry.key_span())
        });
        let locks = pairs.iter().filter_map(LockChange::of).collect();
        let toolchain = pairs.iter().flat_map(toolchain::changes).collect();
        Self {
            reference,
            base,
            all,
            locks,
            toolchain,
            loosenings: policy::loosenings(&pairs),
            unreadable,
        }
    }

    pub fn write(
        &self,
        format: ChangesFormat,
        palette: Palette,
        out: &mut Output,
    ) -> io::Result<()> {
        match format {
            ChangesFormat::Terminal => terminal::write(self, palette, out),
            ChangesFormat::Markdown => markdown::write(self, out),
            ChangesFormat::Json => json::write(self, out),
        }
    }
}

impl<'w> Change<'w> {
    fn new(Matched { before, after }: Matched<'w>) -> Option<Self> {
        Some(Self {
            entry: after.or(before)?,
            before,
            after,
            verdict: Assessment::between(before, after)?,
            locked_before: before.and_then(resolve::locked::version_in_use),
            locked_after: after.and_then(resolve::locked::version_in_use),
        })
    }

    fn kind(&self) -> Kind {
        self.verdict.kind
    }

    /// For a catalog entry, the files that refer to it.
    fn users(&self) -> Vec<&'w Document> {
        let mut users: Vec<&Document> =
            catalogs::users(self.entry).map(|dependency| dependency.document).collect();
        users.dedup_by(|a, b| std::ptr::eq(*a, *b));
        users
    }
}

impl<'w> UncomparedFile<'w> {
    fn of(pair: &FilePair<'w>) -> Option<Self> {
        if let Some(file) = pair.after.filter(is_broken) {
            return Some(Self { document: file.document, is_earlier: false });
        }
        let file = pair.before.filter(is_broken)?;
        Some(Self { document: file.document, is_earlier: true })
    }
}

fn is_broken(file: &WorkspaceFile) -> bool {
    file.document.fatal_defect().is_some() || file.lock().is_some_and(|lock| lock.is_broken())
}

fn is_unchanged(pair: &FilePair) -> bool {
    let [before, after] = [pair.before, pair.after].map(|file| Some(&file?.document.source));
    before
        .zip(after)
        .is_some_and(|(before, after)| before.text == after.text && after.failure.is_none())
}
