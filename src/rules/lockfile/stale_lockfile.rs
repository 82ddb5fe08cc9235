//! A lockfile that is out of date, so that the manager's frozen install fails.

use crate::frozen::Verdict;
use crate::rules::common::{Check, Context, Finding};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    for stale in cx.lock_problems() {
        if stale.problem.verdict == Verdict::Stale {
            let consequence = format!("`{}` fails", stale.frozen_install(cx));
            findings.push(cx.refusal(stale.out_of_sync(cx, &consequence)));
        }
    }
    findings
}
