//! A lockfile that cannot be read.

use crate::lockfile::Unreadable;
use crate::rules::common::{Check, Context, Finding, quoted};
use crate::workspace::{Contents, Lock};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let report = |lock: &'w Lock| match &*lock.contents {
        Contents::Unreadable(Unreadable::Broken(error)) => {
            let finding = cx.report_locked(
                &lock.document,
                error.span,
                format!("the lockfile cannot be read: {}", error.cause),
            );
            let command = cx.manager().profile().command;
            Some(finding.label("nothing in it is checked").help(format!("restore a whole version of it, such as one side of a merge, and run `{command} install`")))
        }
        Contents::Unreadable(Unreadable::TooNew(version, span)) => {
            let message = format!(
                "the lockfile is in version {} of its format, which rangelint does not know yet",
                quoted(version)
            );
            Some(
                cx.report_locked(&lock.document, *span, message)
                    .label("nothing in it is checked")
                    .help("upgrade rangelint")
                    .advisory(),
            )
        }
        _ => None,
    };
    cx.workspace.locks.iter().filter_map(report).collect()
}
