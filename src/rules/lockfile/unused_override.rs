//! An override of a package that nothing installs.

use crate::frozen::Verdict;
use crate::phrase::quoted;
use crate::resolve;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::lock_problems;
use crate::specifier::{Form, split_name};
use crate::workspace::{Dependency, Override};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    // The pending install may add the package.
    if lock_problems(cx).any(|found| found.problem.verdict > Verdict::Rewritten) {
        return Vec::new();
    }
    cx.workspace.overrides().filter_map(|(key, value)| report(cx, key, value)).collect()
}

fn report<'w>(cx: &Context<'w>, key: &'w Override, value: Dependency<'w>) -> Option<Finding<'w>> {
    let workspace = cx.workspace;
    if !workspace.settings.has_shared_lockfile() {
        return None;
    }
    let lock = workspace.lock_of(value.document)?;
    // Whatever removes a package, or puts another in its place, leaves no trace of it.
    let keeps_name =
        value.text() != "-" && matches!(resolve::definition(value).form(), Form::Plain);
    let parent = key.parent.as_deref().map(|parent| split_name(parent).0).filter(|name| {
        Some(*name) != workspace.root_manifest().and_then(|root| root.package_name())
    });
    let mut names = keeps_name.then_some(&*key.name).into_iter().chain(parent);
    let absent = names.find(|name| {
        !name.contains('*')
            && lock.has_package(name) == Some(false)
            && workspace.siblings_named(name).next().is_none()
    })?;
    let message = format!(
        "the override of {} changes nothing: the lockfile has no {}",
        quoted(&key.path),
        quoted(absent)
    );
    let finding = cx.report(value, message).at(key.key).label("no locked package matches");
    Some(finding.help("remove it, unless you keep it in case the package is added again"))
}
