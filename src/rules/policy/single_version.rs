//! A package that the team wants at one version, locked at several.

use crate::config::Subject;
use crate::lockfile::{Duplicated, LockedCopy};
use crate::phrase::listed_briefly;
use crate::rules::common::{Check, Context, Finding, listed, quoted};
use crate::syntax::shorten;
use crate::workspace::{Document, Lock};

pub const CHECK: Check =
    Check::Workspace(|cx| cx.workspace.locks.iter().flat_map(|lock| check(cx, lock)).collect());

const MAX_DEPENDENTS: usize = 4;

fn check<'w>(cx: &Context<'w>, lock: &'w Lock) -> Vec<Finding<'w>> {
    let must_be_single = |name: &str| {
        let subject = Subject { dependency: Some(name), ..Subject::from(&lock.document) };
        let mut settings = cx.config.settings(cx.rule.id(), &[subject]);
        settings
            .find_map(|options| options.names.as_ref())
            .is_some_and(|names| names.takes_name(name))
    };
    cx.workspace
        .duplicated(lock, must_be_single)
        .into_iter()
        .filter_map(|duplicated| report(cx, &lock.document, duplicated))
        .collect()
}

fn report<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    Duplicated { name, copies }: Duplicated<'w>,
) -> Option<Finding<'w>> {
    let dependents = |copy: &LockedCopy| match listed_briefly(
        copy.dependents.iter().map(|dependent| shorten(dependent).into_owned()),
        MAX_DEPENDENTS,
    ) {
        names if names.is_empty() => copy.version.to_string(),
        names => format!("{}, for {names}", copy.version),
    };
    let versions = listed(copies.iter().map(|copy| copy.version.to_string()), "and");
    let (first, others) = copies.split_first()?;
    let mut finding = cx
        .report_in(
            document,
            first.span,
            format!("{} is locked at {versions}, but may have one version only", quoted(name)),
        )
        .concerning(None, Some(name))
        .label(dependents(first))
        .help(
            "upgrade what asks for the older version, run the manager's dedupe, or add an override",
        );
    // A copy that moves to another version is not a new finding, but one more copy is.
    for (number, copy) in (2..).zip(others) {
        finding =
            finding.cause(format!("copy {number}")).note(document, copy.span, dependents(copy));
    }
    Some(finding)
}
