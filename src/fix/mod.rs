//! Applies fixes in memory until none is left, and only then touches the disk.

mod change;
mod diff;
mod pass;

use std::collections::BTreeMap;
use std::path::PathBuf;

pub use change::{Change, WriteError, write_all};
pub use diff::unified_diff;

use crate::files::Files;
use crate::lint::{LoadError, Plan, Session};
use crate::rules::Safety;

/// One fix can lead to the next (misread, then style, then drift), but never this many times.
const MOST_PASSES: usize = 12;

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

pub struct Mended {
    /// The workspaces as they are with every change made.
    pub session: Session,
    pub changes: Vec<Change>,
    pub fixes: usize,
}

/// Applies the fixes that are at least as safe as `boldest`. `session` is what `plan` loaded.
pub fn mend(
    mut session: Session,
    files: &Files,
    plan: &Plan,
    boldest: Safety,
) -> Result<Mended, FixError> {
    let mut files = files.clone();
    let mut changes: BTreeMap<PathBuf, Change> = BTreeMap::new();
    let (mut fixes, mut last_rules) = (0, Vec::new());
    let stale_before = session.stale_places();
    for _ in 0..MOST_PASSES {
        let pass = pass::apply(&session.lint(), boldest)?;
        if pass.changes.is_empty() {
            return Ok(Mended { session, changes: changes.into_values().collect(), fixes });
        }
        fixes += pass.rules.len();
        last_rules = pass.rules;
        for change in pass.changes {
            files.overlay(change.path.clone(), change.after.clone(), change.encoding);
            let before =
                changes.remove(&change.path).map_or(change.before, |earlier| earlier.before);
            changes.insert(change.path.clone(), Change { before, ..change });
        }
        // Two copies of a large workspace would double the peak memory.
        drop(session);
        session = Session::load(&files, plan)?;
        session.keep_stale_places(&stale_before);
    }
    last_rules.sort_unstable();
    last_rules.dedup();
    Err(FixError::NeverSettles(last_rules.join(" and ")))
}
