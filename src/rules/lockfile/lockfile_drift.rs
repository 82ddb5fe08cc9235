//! A lockfile that is out of step, though the frozen install passes.

use crate::config::Severity;
use crate::frozen::Verdict;
use crate::rules::common::{Check, Context, Finding, out_of_step};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let consequence = |verdict: Verdict| match verdict {
        Verdict::Rewritten => Some("the next install rewrites it".to_owned()),
        Verdict::Unlocked => Some("even a frozen install takes whatever is newest".to_owned()),
        Verdict::NotInstalled => Some("a frozen install may pass and leave it out".to_owned()),
        Verdict::Unreliable => {
            Some("a frozen install may fail, or pass without noticing".to_owned())
        }
        Verdict::Fails => None,
    };
    let grade = |(verdict, mut finding): (Verdict, Finding<'w>)| {
        if verdict > Verdict::Rewritten && !finding.document().is_sample {
            finding.severity = Severity::Warning;
        }
        finding
    };
    out_of_step(cx, consequence).into_iter().map(grade).collect()
}
