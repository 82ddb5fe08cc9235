//! A lockfile that is out of sync, although the frozen install passes.

use crate::config::Severity;
use crate::frozen::Verdict;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{LockProblem, lock_problems};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    lock_problems(cx).filter_map(|drift| report(cx, drift)).collect()
}

fn report<'w>(cx: &Context<'w>, drift: LockProblem<'w>) -> Option<Finding<'w>> {
    let verdict = drift.problem.verdict;
    let consequence = match verdict {
        Verdict::Blocked | Verdict::Skipped | Verdict::Stale | Verdict::Invalid => return None,
        Verdict::Rewritten => "the next install rewrites it",
        Verdict::Unlocked => "even a frozen install takes the newest matching version",
        Verdict::NotInstalled => "a frozen install may succeed without installing it",
        Verdict::Unreliable => "a frozen install may fail, or may install the wrong version",
    };
    let mut finding = drift.out_of_sync(cx, consequence);
    if verdict > Verdict::Rewritten && !finding.document().is_sample {
        finding.severity = Severity::Warning;
    }
    Some(finding)
}
