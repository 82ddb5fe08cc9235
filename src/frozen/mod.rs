//! Predicts whether each package manager's frozen install accepts a lockfile.
//!
//! Every check ends as passed, failed or skipped. A false verdict costs more than a missed one, so
//! whatever cannot be decided is reported as skipped, with the reason.

mod bun;
mod cause;
mod changes;
mod comparison;
mod deno;
mod entries;
mod file;
mod fit;
mod npm;
mod pnpm;
mod problem;
mod settings;
mod skip;
mod yarn_berry;
mod yarn_classic;

use rayon::prelude::*;

pub use problem::{Anchor, LockReport, Problem, Repair, Verdict};

use self::comparison::Comparison;
use self::problem::LockCheck;
use crate::discover;
use crate::lockfile::{LockFormat, Lockfile};
use crate::workspace::{Document, Lock, LockId, Scope, Standing, Workspace};

/// The functions that run the checks of one format.
struct Checks {
    graph: fn(&Comparison) -> Vec<Problem>,
    settings: fn(&Comparison) -> Vec<Problem>,
    manifests: fn(&Comparison) -> Vec<Problem>,
}

/// One report for each of the workspace's lockfiles, in the same order.
pub fn verify(workspace: &Workspace) -> Vec<LockReport> {
    let reports = workspace.locks.par_iter().enumerate().map(|(index, lock)| match lock.parsed() {
        Some(lockfile) if lock.document.scope != Scope::Excluded => {
            verify_lockfile(workspace, LockId::new(index), lockfile)
        }
        _ => LockReport::default(),
    });
    reports.collect()
}

fn verify_lockfile(workspace: &Workspace, id: LockId, lockfile: Lockfile) -> LockReport {
    let lock = &workspace.locks[id.index()];
    if lock.standing != Standing::Own {
        return verify_for_other_manager(workspace, lock, lockfile);
    }
    let nearby = workspace.documents_near(lock).iter();
    let documents = nearby.filter(|document| document.lock == Some(id)).collect();
    run_checks(&Comparison::new(workspace, lock, lockfile, documents))
}

/// The members, overrides and settings that count depend on the manager, so the manifests are read
/// again as the lockfile's own manager reads them.
fn verify_for_other_manager(workspace: &Workspace, lock: &Lock, lockfile: Lockfile) -> LockReport {
    let Some(other) = discover::reload_as(workspace, lock.manager) else {
        return LockReport::default();
    };
    let documents = other.documents.iter().filter(|file| !file.package.is_lerna_only).collect();
    let mut report = run_checks(&Comparison::new(&other, lock, lockfile, documents));
    for (_, problems) in &mut report.checks {
        for problem in problems {
            problem.place = problem.place.translated(&other, workspace);
        }
    }
    report
}

fn run_checks(comparison: &Comparison) -> LockReport {
    let checks = match comparison.lockfile.format {
        LockFormat::OldNpm | LockFormat::Npm => npm::CHECKS,
        LockFormat::Pnpm => pnpm::CHECKS,
        LockFormat::YarnClassic => yarn_classic::CHECKS,
        LockFormat::YarnBerry => yarn_berry::CHECKS,
        LockFormat::Bun => bun::CHECKS,
        LockFormat::Deno => deno::CHECKS,
    };
    let mut report = LockReport { checks: vec![(LockCheck::File, file::check(comparison))] };
    for (check, run) in [
        (LockCheck::Graph, checks.graph),
        (LockCheck::Settings, checks.settings),
        (LockCheck::Manifests, checks.manifests),
    ] {
        let problems = match reason_to_stop(comparison) {
            Some(skipped) => vec![skipped],
            None => run(comparison),
        };
        report.checks.push((check, problems));
    }
    report
}

fn reason_to_stop(comparison: &Comparison) -> Option<Problem> {
    if !file::is_usable(comparison) {
        return Some(Problem::about_file(Verdict::Blocked, skip::unusable_file()));
    }
    // Whatever is missing from a broken root would count as removed.
    let mut root_files = comparison.workspace.root_documents().iter();
    let broken = root_files.find(|document| !Document::is_complete(document))?;
    Some(Problem::skipped(skip::broken_manifest(&broken.source.name)))
}
