//! Applies fixes in memory until none is left, and only then touches the disk.

mod change;
mod diff;
mod pass;
mod relock;

use std::collections::BTreeMap;
use std::path::PathBuf;

use foldhash::HashSet;

pub use change::{FileChange, WriteError, write_all};
pub use diff::{changed_lines, unified_diff};

use self::relock::Relocker;
use crate::files::Files;
use crate::lint::{LoadError, Outcome, Plan, Session};
use crate::phrase::{counted, listed_briefly};
use crate::rules::{Fix, Safety};
use crate::workspace::Lock;

/// One fix can lead to the next (misread, then style, then drift), but never this many times.
const MAX_PASSES: usize = 12;
const MAX_NAMES: usize = 3;

#[derive(Debug, thiserror::Error)]
pub enum FixError {
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error(
        "a fix would have left {0} unreadable, so nothing was changed; this is a bug in rangelint"
    )]
    BreaksSyntax(String),
    #[error(
        "the fixes of {0} conflict with each other, so nothing was changed; turn one of these rules off"
    )]
    NeverSettles(String),
}

/// The workspaces as they are with every change made.
pub struct Fixed<'s> {
    pub session: &'s Session,
    pub outcome: Outcome<'s>,
    pub changes: Vec<FileChange>,
    pub fixes: usize,
    /// The lockfiles that the fixes leave out of date.
    pub stale_locks: Vec<&'s Lock>,
}

pub struct Fixer<'f> {
    pub files: &'f Files,
    pub plan: &'f Plan,
    /// Fixes that are less safe than this are not applied.
    pub least_safety: Safety,
    /// Whether a lockfile is updated even if the plan does not list it as editable.
    pub updates_any_lockfile: bool,
}

/// The files with the changes that have been made so far.
struct Draft<'f> {
    fixer: &'f Fixer<'f>,
    files: Files,
    changes: BTreeMap<PathBuf, FileChange>,
    relocker: Relocker,
}

impl Fixed<'_> {
    /// Says how many fixes were applied, which lockfiles were updated, and which need an install.
    pub fn remarks(&self) -> Vec<String> {
        if self.fixes == 0 {
            return vec!["No fix was applied, so no file changed.".to_owned()];
        }
        let mut remarks = vec![format!("Applied {}.", counted(self.fixes, "fix"))];
        let lockfiles = self.changes.iter().filter(|change| change.is_lockfile);
        let updated = listed_briefly(lockfiles.map(|it| it.name.clone()), MAX_NAMES);
        if !updated.is_empty() {
            remarks.push(format!("Updated {updated}; no locked version changed."));
        }
        remarks.extend(self.install_advice());
        remarks
    }

    /// One sentence for each install command.
    pub fn install_advice(&self) -> Vec<String> {
        let mut by_command: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for lock in &self.stale_locks {
            let names = by_command.entry(lock.manager.commands().install).or_default();
            names.push(lock.document.source.name.to_string());
        }
        let mut sentences = Vec::new();
        for (command, names) in by_command {
            let names = listed_briefly(names, MAX_NAMES);
            sentences
                .push(format!("Some fixes need an install: run `{command}` to update {names}."));
        }
        sentences
    }
}

impl Fixer<'_> {
    /// `session` is what the plan loaded. An outcome borrows from a session that the next pass
    /// replaces, so the first is lent to `before` and the last to `after`.
    pub fn apply_fixes<T>(
        &self,
        mut session: Session,
        before: impl FnOnce(&Outcome),
        after: impl FnOnce(Fixed) -> T,
    ) -> Result<T, FixError> {
        let mut draft = Draft::new(self);
        let mut before = Some(before);
        let mut fixes = 0;
        let mut last_rules = Vec::new();
        let problems_before = session.lock_problems();
        let mut with_new_problems = HashSet::default();
        for _ in 0..MAX_PASSES {
            let outcome = session.lint();
            if let Some(before) = before.take() {
                before(&outcome);
            }
            let pass = pass::apply(&outcome, self.least_safety)?;
            if pass.changes.is_empty() {
                let stale_locks = draft.stale_locks(&session, &with_new_problems);
                let changes = draft.changes.into_values().collect();
                return Ok(after(Fixed {
                    session: &session,
                    outcome,
                    changes,
                    fixes,
                    stale_locks,
                }));
            }
            fixes += pass.rules.len();
            last_rules = pass.rules;
            draft.add(pass.changes);
            drop(outcome);
            session = draft.reload(session)?;
            with_new_problems = session.keep_only_lock_problems(&problems_before);
        }
        last_rules.sort_unstable();
        last_rules.dedup();
        Err(FixError::NeverSettles(last_rules.join(" and ")))
    }

    /// The changes to the lockfiles that belong to one fix of `session`.
    pub fn lockfile_changes(
        &self,
        session: &Session,
        fix: &Fix,
    ) -> Result<Vec<FileChange>, FixError> {
        if !has_lockfile(session) {
            return Ok(Vec::new());
        }
        let mut draft = Draft::new(self);
        draft.add(pass::apply_in_order(vec![("", fix)])?.changes);
        let fixed = Session::load(&draft.files, self.plan)?;
        Ok(draft.relocker.relock(session, &fixed, |lock| self.may_update(lock)))
    }

    fn may_update(&self, lock: &Lock) -> bool {
        let editable = self.plan.editable.as_ref();
        self.updates_any_lockfile
            || editable.is_none_or(|editable| editable.contains(&lock.document.source.path))
    }
}

impl<'f> Draft<'f> {
    fn new(fixer: &'f Fixer) -> Self {
        let files = fixer.files.clone();
        Self { fixer, files, changes: BTreeMap::new(), relocker: Relocker::default() }
    }

    fn add(&mut self, changes: Vec<FileChange>) {
        for change in changes {
            self.files.overlay(change.path.clone(), change.after.clone(), change.encoding);
            let earlier = self.changes.remove(&change.path);
            let before = earlier.map_or(change.before, |earlier| earlier.before);
            self.changes.insert(change.path.clone(), FileChange { before, ..change });
        }
    }

    /// Loads the fixed manifests, and brings the lockfiles up to date with them.
    fn reload(&mut self, previous: Session) -> Result<Session, LoadError> {
        // Two copies of a large workspace double the peak memory, so each is dropped early.
        if !has_lockfile(&previous) {
            drop(previous);
            return Session::load(&self.files, self.fixer.plan);
        }
        let session = Session::load(&self.files, self.fixer.plan)?;
        let changes = self.relocker.relock(&previous, &session, |it| self.fixer.may_update(it));
        if changes.is_empty() {
            return Ok(session);
        }
        drop((previous, session));
        self.add(changes);
        Session::load(&self.files, self.fixer.plan)
    }

    fn stale_locks<'s>(
        &self,
        session: &'s Session,
        with_new_problems: &HashSet<PathBuf>,
    ) -> Vec<&'s Lock> {
        let mut stale = Vec::new();
        for project in &session.projects {
            for (lock, report) in project.workspace.locks.iter().zip(&project.reports) {
                let is_proven_fresh = !report.checks.is_empty() && report.verdict().is_none();
                if with_new_problems.contains(&lock.document.source.path)
                    || (self.relocker.is_behind(lock) && !is_proven_fresh)
                {
                    stale.push(lock);
                }
            }
        }
        stale
    }
}

fn has_lockfile(session: &Session) -> bool {
    session.workspaces().any(|workspace| workspace.locks.iter().any(Lock::is_in_use))
}
