//! A lockfile that is out of date, so that the manager's frozen install fails.

use crate::frozen::Verdict;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::lock_problems;

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    for stale in lock_problems(cx) {
        if stale.problem.verdict == Verdict::Stale {
            let consequence = format!("`{}` fails", stale.frozen_install());
            findings.push(cx.refusal(stale.out_of_sync(cx, &consequence)));
        }
    }
    findings
}
