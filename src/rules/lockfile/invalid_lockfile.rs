//! A lockfile that cannot be read, or that is damaged inside.

use crate::frozen::Verdict;
use crate::lockfile::Unreadable;
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding, Fold};
use crate::rules::common::{LockProblem, lock_problems};
use crate::workspace::{Contents, Lock};

pub const CHECK: Check = Check::Workspace(check);

const UNREADABLE_LABEL: &str = "nothing in the file is checked";

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let locks = cx.workspace.locks.iter().filter(|lock| lock.is_in_use());
    let mut findings: Vec<Finding> = locks.filter_map(|lock| unreadable(cx, lock)).collect();
    for damage in lock_problems(cx) {
        if damage.problem.verdict == Verdict::Invalid {
            findings.push(damaged(cx, damage));
        }
    }
    findings
}

fn unreadable<'w>(cx: &Context<'w>, lock: &'w Lock) -> Option<Finding<'w>> {
    let finding = match &*lock.contents {
        Contents::Unreadable(Unreadable::Broken(error)) => {
            let message = format!("the lockfile cannot be read: {}", error.cause);
            let help = format!(
                "restore a complete version of it, such as one side of the merge, and run `{}`",
                lock.manager.commands().install
            );
            cx.report_in(&lock.document, error.span, message).cause("unreadable").help(help)
        }
        Contents::Unreadable(Unreadable::TooNew(version, span)) => {
            let message = format!(
                "the lockfile is in version {} of its format, which rangelint does not support yet",
                quoted(version)
            );
            let finding = cx.report_in(&lock.document, *span, message).cause("too-new");
            finding.help("upgrade rangelint").advisory()
        }
        _ => return None,
    };
    Some(cx.unless_unused(lock, finding.label(UNREADABLE_LABEL).leaving_lockfile_unchecked()))
}

fn damaged<'w>(cx: &Context<'w>, damage: LockProblem<'w>) -> Finding<'w> {
    let cause = &damage.problem.cause.text;
    let message = format!("{cause}, so `{}` fails", damage.frozen_install());
    // Baselines of format 1 identify a damaged lockfile only by its file.
    let finding =
        damage.finding(cx, message).concerning(None, None).label("the install fails here");
    let finding = finding.folded(Fold::in_file("damaged", "problem").note(cause));
    cx.refusal(cx.unless_unused(damage.lock, finding))
}
