//! A lockfile on which the manager's frozen install fails.

use crate::frozen::Verdict;
use crate::rules::common::{Check, Context, Finding, out_of_step};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let command = if cx.workspace.settings.is_rush {
        "rush install"
    } else {
        cx.manager().profile().frozen_install
    };
    let findings = out_of_step(cx, |verdict| {
        (verdict == Verdict::Fails).then(|| format!("`{command}` fails"))
    });
    findings.into_iter().map(|(_, finding)| cx.refusal(finding)).collect()
}
