//! A lockfile that the project's manager does not read.

use crate::rules::common::{Check, Context, Finding, listed};
use crate::span::Span;
use crate::workspace::{Contents, Document};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let (workspace, manager) = (cx.workspace, cx.manager());
    let foreign = workspace
        .locks
        .iter()
        .filter(|lock| matches!(*lock.contents, Contents::Foreign))
        .map(|lock| &lock.document);
    let committed: Vec<&Document> =
        foreign.filter(|document| !workspace.is_gitignored(&document.source.path, false)).collect();
    if manager.tool.is_some() {
        let report = |file: &'w Document| {
            let message = format!(
                "{manager} does not read {}, so it only goes out of date",
                file.source.file_name()
            );
            cx.report_locked(file, Span::default(), message)
                .help("delete it, and gitignore it if it keeps coming back")
        };
        return committed.into_iter().map(report).collect();
    }
    let [first, _, ..] = committed[..] else { return Vec::new() };
    let names =
        listed(committed.iter().map(|document| document.source.file_name().to_owned()), "and");
    let finding = cx.report_locked(
        first,
        Span::default(),
        format!("{names} are for different managers, and none of them is checked"),
    );
    vec![finding.help("name your manager in `packageManager`, and delete the others' lockfiles")]
}
