//! Lets a fix run leave out the lockfile problems that it causes itself.

use std::path::PathBuf;

use foldhash::HashSet;

use super::session::{Project, Session};
use crate::frozen::{Problem, Verdict};
use crate::workspace::{Lock, Workspace};

/// Identifies a problem across edits of the files.
#[derive(PartialEq, Eq, Hash)]
pub struct ProblemKey {
    file: PathBuf,
    name: Option<Box<str>>,
    fails_install: bool,
}

impl Session {
    pub fn lock_problems(&self) -> HashSet<ProblemKey> {
        let mut keys = HashSet::default();
        for Project { workspace, reports, .. } in &self.projects {
            for (lock, report) in workspace.locks.iter().zip(reports) {
                keys.extend(report.problems().map(|problem| key_of(workspace, lock, problem)));
            }
        }
        keys
    }

    /// Forgets the problems that are not among `before`. Returns the lockfiles that had any,
    /// for which the fix run tells the user to install.
    pub fn keep_only_lock_problems(&mut self, before: &HashSet<ProblemKey>) -> HashSet<PathBuf> {
        let mut affected = HashSet::default();
        for Project { workspace, reports, .. } in &mut self.projects {
            for (lock, report) in workspace.locks.iter().zip(reports) {
                for (_, problems) in &mut report.checks {
                    let count = problems.len();
                    problems.retain(|problem| {
                        problem.verdict <= Verdict::Skipped
                            || before.contains(&key_of(workspace, lock, problem))
                    });
                    if problems.len() < count {
                        affected.insert(lock.document.source.path.clone());
                    }
                }
            }
        }
        affected
    }
}

fn key_of(workspace: &Workspace, lock: &Lock, problem: &Problem) -> ProblemKey {
    ProblemKey {
        file: problem.document(workspace, lock).source.path.clone(),
        name: problem.name.clone(),
        fails_install: problem.verdict.fails(),
    }
}
