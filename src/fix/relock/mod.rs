//! Records fixed specifiers in the lockfile, as the package manager would write them.
//!
//! Only the text that records a specifier changes, and never a version or a hash. The changes of one
//! package name are recorded together or not at all, because catalogs and overrides tie them together.

mod bun;
mod deno;
mod npm;
mod pnpm;
mod respecified;
mod update;
mod yarn;

use std::path::PathBuf;

use foldhash::{HashMap, HashSet};

use self::respecified::changes_by_name;
use self::update::Update;
use super::FileChange;
use crate::frozen::{LockReport, Verdict};
use crate::lint::{Project, Session};
use crate::lockfile::{self, LockFormat, Lockfile};
use crate::workspace::{Lock, Scope, Standing};

/// Updates the lockfiles after each round of fixes.
#[derive(Default)]
pub(super) struct Relocker {
    /// For each lockfile, the names whose changes it does not record. A later round must not
    /// mistake the record of another dependent for theirs.
    unrecorded: HashMap<PathBuf, HashSet<Box<str>>>,
}

impl Relocker {
    /// `before` and `after` are the same projects with the same lockfiles, around one round of fixes.
    pub fn relock(
        &mut self,
        before: &Session,
        after: &Session,
        may_edit: impl Fn(&Lock) -> bool,
    ) -> Vec<FileChange> {
        let mut changes = Vec::new();
        for (old, new) in before.projects.iter().zip(&after.projects) {
            debug_assert_eq!(old.workspace.root, new.workspace.root);
            for (lock, report) in old.workspace.locks.iter().zip(&old.reports) {
                if lock.is_in_use() {
                    let is_editable = may_edit(lock) && can_be_updated(lock, report);
                    changes.extend(self.relock_one(old, new, lock, report, is_editable));
                }
            }
        }
        changes
    }

    /// Whether some fixed specifier was left out of the lockfile.
    pub fn is_behind(&self, lock: &Lock) -> bool {
        self.unrecorded.contains_key(&lock.document.source.path)
    }

    fn relock_one(
        &mut self,
        old: &Project,
        new: &Project,
        lock: &Lock,
        report: &LockReport,
        is_editable: bool,
    ) -> Option<FileChange> {
        let source = &lock.document.source;
        let mut groups = changes_by_name(&old.workspace, &new.workspace, lock);
        let mut unrecorded: HashSet<Box<str>> = groups.keys().map(|&name| name.into()).collect();
        let disputed = names_with_problems(report);
        let earlier = self.unrecorded.get(&source.path);
        groups.retain(|&name, group| {
            !disputed.contains(name)
                && earlier.is_none_or(|earlier| !earlier.contains(name))
                && group.iter().all(|change| change.keeps_the_locked_version())
        });
        let mut text = None;
        if is_editable
            && !groups.is_empty()
            && let Some(lockfile) = lock.lockfile()
        {
            let mut update = Update::new(lock, lockfile, &new.workspace, groups);
            text = updated_text(&mut update);
            if text.is_some() {
                unrecorded.retain(|name| !update.groups.contains_key(&**name));
            }
        }
        if !unrecorded.is_empty() {
            self.unrecorded.entry(source.path.clone()).or_default().extend(unrecorded);
        }
        Some(FileChange::new(source, text.filter(|text| *text != source.text)?))
    }
}

/// Rush locks manifests that it generates, and may keep a hash of the lockfile.
fn can_be_updated(lock: &Lock, report: &LockReport) -> bool {
    lock.standing == Standing::Own
        && lock.document.scope != Scope::Excluded
        && !lock.manager.installs_generated_files()
        && lock
            .lockfile()
            .is_some_and(|lockfile| lockfile.has_packages && lockfile.flaws.is_empty())
        && report.verdict() != Some(Verdict::Invalid)
}

/// npm itself can lock an optional package outside its range. That is reported under any specifier, so
/// recording a new one hides nothing.
fn names_with_problems(report: &LockReport) -> HashSet<&str> {
    let problems = report.problems().filter(|problem| {
        !matches!(problem.verdict, Verdict::Blocked | Verdict::Skipped | Verdict::Unreliable)
    });
    problems.filter_map(|problem| problem.name.as_deref()).collect()
}

fn updated_text(update: &mut Update) -> Option<String> {
    let text = match update.lockfile.format {
        // This format does not record the manifests.
        LockFormat::OldNpm => return Some(update.lockfile.text.to_owned()),
        LockFormat::Npm => npm::update(update),
        LockFormat::Pnpm => pnpm::update(update),
        LockFormat::YarnClassic | LockFormat::YarnBerry => yarn::update(update),
        LockFormat::Bun => bun::update(update),
        LockFormat::Deno => deno::update(update),
    }?;
    let graph = lockfile::read(update.lock.document.source.file_name(), &text).ok()?;
    let updated = Lockfile { text: &text, graph: &graph };
    let is_sound = updated.flaws.is_empty() && contents(updated) == contents(update.lockfile);
    if is_sound { Some(text) } else { None }
}

/// The name, version and hash of every locked package.
fn contents(lockfile: Lockfile<'_>) -> Vec<(String, &str)> {
    let packages = lockfile.packages();
    let mut all: Vec<_> = packages.map(|it| (it.title(), lockfile.excerpt(it.hash))).collect();
    all.sort_unstable();
    all
}
