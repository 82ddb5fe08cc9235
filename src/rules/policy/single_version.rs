//! A package that the team wants at one version, locked at several.

use serde::Deserialize;

use crate::config::{GlobList, RuleOptions, Subject, joined};
use crate::lockfile::{Duplicated, LockedCopy};
use crate::phrase::{listed, listed_briefly, quoted};
use crate::resolve::locked;
use crate::rules::api::{Check, Context, Finding};
use crate::syntax::shorten;
use crate::workspace::{Document, Lock};

pub const CHECK: Check =
    Check::Workspace(|cx| cx.workspace.locks.iter().flat_map(|lock| check(cx, lock)).collect());

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
    /// Globs for the packages that may be locked at one version only.
    names: Option<GlobList>,
}

impl RuleOptions for Options {
    const KEYS: &[&str] = &["names"];

    fn followed_by(self, later: Self) -> Self {
        Self { names: joined(self.names, later.names, GlobList::followed_by) }
    }
}

const MAX_DEPENDENTS: usize = 4;

fn check<'w>(cx: &Context<'w>, lock: &'w Lock) -> Vec<Finding<'w>> {
    locked::duplicated(cx.workspace, lock, |name| must_be_single(cx, lock, name))
        .into_iter()
        .filter_map(|duplicated| report(cx, &lock.document, duplicated))
        .collect()
}

fn report<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    Duplicated { name, copies }: Duplicated<'w>,
) -> Option<Finding<'w>> {
    let versions = listed(copies.iter().map(|copy| copy.version.to_string()), "and");
    let (first, others) = copies.split_first()?;
    let mut finding = cx
        .report_in(
            document,
            first.span,
            format!("{} is locked at {versions}, but only one version is allowed", quoted(name)),
        )
        .concerning(None, Some(name))
        .label(describe(first))
        .help(
            "upgrade the packages that need the older version, run your package manager's dedupe \
             command, or add an override",
        );
    // A copy that moves to another version is not a new finding, but one more copy is.
    for (number, copy) in (2..).zip(others) {
        finding = finding.cause(format!("copy {number}")).note(document, copy.span, describe(copy));
    }
    Some(finding)
}

/// "1.0.0, for a and b"
fn describe(copy: &LockedCopy) -> String {
    if copy.dependents.is_empty() {
        return copy.version.to_string();
    }
    let names = copy.dependents.iter().map(|dependent| shorten(dependent).into_owned());
    format!("{}, for {}", copy.version, listed_briefly(names, MAX_DEPENDENTS))
}

fn must_be_single(cx: &Context, lock: &Lock, name: &str) -> bool {
    let subject = Subject { dependency: Some(name), ..Subject::from(&lock.document) };
    cx.option(subject, |options: &Options| options.names.as_ref())
        .is_some_and(|names| names.takes_name(name))
}
