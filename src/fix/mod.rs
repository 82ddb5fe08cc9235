//! Applies fixes in memory until none is left, and only then touches the disk.

mod change;
mod diff;
mod pass;

use std::collections::BTreeMap;
use std::path::PathBuf;

pub use change::{FileChange, WriteError, write_all};
pub use diff::unified_diff;

use crate::files::Files;
use crate::lint::{LoadError, Outcome, Plan, Session};
use crate::rules::Safety;

/// One fix can lead to the next (misread, then style, then drift), but never this many times.
const MAX_PASSES: usize = 12;

#[derive(Debug, thiserror::Error)]
pub enum FixError {
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error(
        "a fix would have left {0} unreadable, so nothing was changed; this is a bug in rangelint"
    )]
    BreaksSyntax(String),
    #[error(
        "the fixes for {0} keep undoing each other, so nothing was changed; turn one of these rules off"
    )]
    NeverSettles(String),
}

/// The workspaces as they are with every change made.
pub struct Fixed<'s> {
    pub session: &'s Session,
    pub outcome: Outcome<'s>,
    pub changes: Vec<FileChange>,
    pub fixes: usize,
}

pub struct Fixer<'f> {
    pub files: &'f Files,
    pub plan: &'f Plan,
    /// Fixes that are less safe than this are left.
    pub least_safety: Safety,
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
        let mut files = self.files.clone();
        let mut before = Some(before);
        let mut changes: BTreeMap<PathBuf, FileChange> = BTreeMap::new();
        let mut fixes = 0;
        let mut last_rules = Vec::new();
        let problems_before = session.lock_problems();
        for _ in 0..MAX_PASSES {
            let outcome = session.lint();
            if let Some(before) = before.take() {
                before(&outcome);
            }
            let pass = pass::apply(&outcome, self.least_safety)?;
            if pass.changes.is_empty() {
                let changes = changes.into_values().collect();
                return Ok(after(Fixed { session: &session, outcome, changes, fixes }));
            }
            fixes += pass.rules.len();
            last_rules = pass.rules;
            for change in pass.changes {
                files.overlay(change.path.clone(), change.after.clone(), change.encoding);
                let original =
                    changes.remove(&change.path).map_or(change.before, |earlier| earlier.before);
                changes.insert(change.path.clone(), FileChange { before: original, ..change });
            }
            // Two copies of a large workspace would double the peak memory.
            drop(outcome);
            drop(session);
            session = Session::load(&files, self.plan)?;
            session.keep_only_lock_problems(&problems_before);
        }
        last_rules.sort_unstable();
        last_rules.dedup();
        Err(FixError::NeverSettles(last_rules.join(" and ")))
    }
}
