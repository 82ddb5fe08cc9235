//! A lockfile that the project's manager does not read.

use crate::phrase::listed;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::LockState;
use crate::span::Span;
use crate::workspace::{Lock, Standing};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    // Then the field that names the manager is the likelier mistake: see `manager-mismatch`.
    if cx.workspace.settings.pin_without_lockfile.is_some() {
        return Vec::new();
    }
    let own = states_of(cx, Standing::Own).into_iter().next();
    let foreign = states_of(cx, Standing::Foreign).into_iter();
    let mut findings: Vec<Finding> =
        foreign.map(|(lock, state)| report_foreign(cx, lock, state, own)).collect();
    findings.extend(report_rivals(cx, &states_of(cx, Standing::Candidate)));
    findings
}

fn states_of<'w>(cx: &Context<'w>, standing: Standing) -> Vec<(&'w Lock, LockState)> {
    let reports = cx.lock_reports().filter(|(lock, _)| lock.standing == standing);
    reports.map(|(lock, report)| (lock, LockState::of(lock, report))).collect()
}

fn report_foreign<'w>(
    cx: &Context<'w>,
    lock: &'w Lock,
    state: LockState,
    own: Option<(&Lock, LockState)>,
) -> Finding<'w> {
    let manager = cx.manager();
    let install = manager.commands().install;
    let mut message = format!("{manager} does not read {}, which {}", name(lock), state.describe());
    if let Some((own, own_state)) = own {
        message += &format!("; {} {}", name(own), own_state.describe());
    }
    let help = match own {
        None if lock.manager.tool == manager.tool => "rename it to package-lock.json".to_owned(),
        None => format!("keep it until `{install}` has written a lockfile of its own"),
        Some((_, own_state)) if own_state.is_failing() && !state.is_failing() => format!(
            "someone installs with {}: agree on one manager, and keep only its lockfile",
            lock.manager
        ),
        Some(_) => "delete it, and add it to .gitignore if it keeps coming back".to_owned(),
    };
    cx.report_locked(&lock.document, Span::default(), message).help(help)
}

/// The manager is not known, and several have a lockfile.
fn report_rivals<'w>(cx: &Context<'w>, rivals: &[(&'w Lock, LockState)]) -> Option<Finding<'w>> {
    let [(first, _), _, ..] = rivals else {
        return None;
    };
    let states = rivals.iter().map(|(lock, state)| format!("{} {}", name(lock), state.describe()));
    let message = format!("there are lockfiles of several managers: {}", listed(states, "and"));
    let usable: Vec<_> = rivals.iter().filter(|(_, state)| !state.is_failing()).collect();
    let help = match usable[..] {
        [(only, _)] => format!(
            "the project seems to use {}: name it in `packageManager`, and keep only {}",
            only.manager,
            name(only)
        ),
        _ => "name your manager in `packageManager`, and keep only its lockfile".to_owned(),
    };
    Some(cx.report_locked(&first.document, Span::default(), message).help(help))
}

fn name(lock: &Lock) -> &str {
    lock.document.source.file_name()
}
