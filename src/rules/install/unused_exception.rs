//! Approvals and exceptions for packages that are not locked.

use super::removal::remove_entries;
use super::unreviewed_script;
use crate::frozen::Verdict;
use crate::manager::policy::{Purpose, Support};
use crate::phrase::{counted, listed, quoted};
use crate::resolve::policy::pattern::{Pattern, Selector};
use crate::resolve::policy::{self, Placed};
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::rules::common::lock_problems;
use crate::workspace::{Decision, Lock, PolicyEntry};

pub const CHECK: Check = Check::Workspace(check);

const MAX_NOTES: usize = 3;

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let workspace = cx.workspace;
    // The pending install may add the package.
    if !workspace.settings.has_shared_lockfile()
        || lock_problems(cx).any(|found| found.problem.verdict > Verdict::Rewritten)
    {
        return Vec::new();
    }
    let Some(lock) = workspace.documents.first().and_then(|root| workspace.lock_of(root)) else {
        return Vec::new();
    };
    policy::in_effect(workspace).filter_map(|placed| report(cx, lock, placed)).collect()
}

fn report<'w>(cx: &Context<'w>, lock: &Lock, placed: Placed<'w>) -> Option<Finding<'w>> {
    let row = placed.row().filter(|row| placed.has_shape_of(row))?;
    let syntax = row.value.name_syntax()?;
    let entries = placed.setting.entries();
    let mut is_unused = Vec::new();
    for entry in entries {
        let pattern = Pattern::parse(&entry.name.text);
        let is_plain = matches!(entry.decision, Decision::Yes)
            && !pattern.is_glob()
            && pattern.support(syntax).0 == Support::Works;
        is_unused.push(is_plain && is_absent(cx, lock, placed.purpose(), &pattern));
    }
    let unused: Vec<&PolicyEntry> = entries
        .iter()
        .zip(&is_unused)
        .filter(|(_, is_unused)| **is_unused)
        .map(|(entry, _)| entry)
        .collect();
    let first = unused.first()?;
    let names = listed(unused.iter().map(|entry| quoted(&entry.name.text)), "and");
    let message = format!(
        "{} has {} that no locked package matches: {names}",
        quoted(&placed.setting.key.text),
        counted(unused.len(), "entry")
    );
    let help = "remove the unused entries, so that a package that returns later is checked again";
    let fix = remove_entries(placed, &is_unused).map(|edits| Fix {
        safety: Safety::Unsafe,
        description: "remove the unused entries".to_owned(),
        edits,
    });
    let mut finding = super::report(cx, placed, message)
        .at(first.name.span)
        .label("not locked")
        .help(help)
        .fix(fix);
    for entry in &unused {
        finding = finding.cause(&*entry.name.text);
    }
    for entry in unused.iter().skip(1).take(MAX_NOTES) {
        finding = finding.note(placed.document, entry.name.span, "not locked");
    }
    Some(finding)
}

fn is_absent(cx: &Context, lock: &Lock, purpose: Purpose, pattern: &Pattern) -> bool {
    let Some(versions) = lock.versions_of(pattern.name) else {
        return false;
    };
    // The manager, and its own tools, are fetched with these settings too.
    let is_a_tool =
        pattern.name == cx.manager().profile().command || pattern.name.starts_with("@pnpm/");
    if is_a_tool || cx.workspace.siblings_named(pattern.name).next().is_some() {
        return false;
    }
    match &pattern.selector {
        Selector::AnyVersion => lock.has_package(pattern.name) == Some(false),
        Selector::Versions(_) if purpose == Purpose::Approvals && has_lapsed(cx, lock, pattern) => {
            false
        }
        Selector::Versions(_) => !versions.iter().any(|version| pattern.accepts(version)),
        Selector::Range(_) => versions.is_empty(),
        Selector::Tag | Selector::Source => false,
    }
}

/// `unreviewed-script` reports an approval if another version of its package now needs one.
fn has_lapsed(cx: &Context, lock: &Lock, pattern: &Pattern) -> bool {
    let (Some(lockfile), true) = (lock.lockfile(), unreviewed_script::applies_to(cx.manager()))
    else {
        return false;
    };
    let mut copies =
        lockfile.slots_of(pattern.name).iter().map(|slot| lockfile.package(slot.package));
    let approved = cx.protections().map(|protections| &protections.approved);
    copies.any(|package| {
        package.has_install_script
            && approved.is_none_or(|approved| !approved.contains(&*package.title()))
    })
}
