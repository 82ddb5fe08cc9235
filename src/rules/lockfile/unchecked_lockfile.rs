//! A lockfile that was not read, or only partly checked.

use crate::frozen::Verdict;
use crate::lockfile::{Unreadable, Unsupported};
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding, Fold};
use crate::rules::common::{LockProblem, LockState, lock_problems};
use crate::span::Span;
use crate::workspace::{Contents, Lock, Standing};

pub const CHECK: Check = Check::Workspace(check);

const LABEL: &str = "not checked";

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::from_iter(moved(cx));
    for (lock, report) in cx.lock_reports() {
        match lock.standing {
            Standing::Own | Standing::Candidate => findings.extend(unread(cx, lock)),
            Standing::Secondary if LockState::of(lock, report) == LockState::UpToDate => {}
            Standing::Secondary => findings.push(secondary(cx, lock)),
            Standing::InMember => findings.push(inside_member(cx, lock)),
            Standing::Foreign => {}
        }
    }
    for skip in lock_problems(cx) {
        if skip.problem.verdict == Verdict::Skipped {
            findings.push(skipped(cx, skip));
        }
    }
    findings
}

fn skipped<'w>(cx: &Context<'w>, skip: LockProblem<'w>) -> Finding<'w> {
    let reason = &skip.problem.cause;
    let kind = reason.id.split(' ').next().unwrap_or_default();
    let fold = Fold::in_workspace(format!("skipped {kind}"), "skipped check").note(&reason.text);
    skip.finding(cx, reason.text.clone()).label(LABEL).folded(fold).leaving_lockfile_unchecked()
}

fn unread<'w>(cx: &Context<'w>, lock: &'w Lock) -> Option<Finding<'w>> {
    let Contents::Unreadable(unreadable) = &*lock.contents else {
        return None;
    };
    let (why, help) = match unreadable {
        Unreadable::Unsupported(Unsupported::Binary) => (
            "it is binary",
            "convert it with `bun install --save-text-lockfile --frozen-lockfile --lockfile-only`, \
             and delete bun.lockb",
        ),
        Unreadable::Unsupported(Unsupported::ObsoleteFormat) => {
            ("its format is obsolete", "install with a current release to upgrade the format")
        }
        Unreadable::Unsupported(Unsupported::NoProject) => {
            ("it locks only pnpm's own tools", "run `pnpm install` to lock the project too")
        }
        // `invalid-lockfile` reports these, if the run includes the file.
        _ if lock.document.is_selected() => return None,
        Unreadable::Broken(_) => ("it cannot be read", "restore it from version control"),
        Unreadable::TooNew(..) => ("its format is too new", "upgrade rangelint"),
    };
    let message = format!("{} was not checked, because {why}", lock.document.source.file_name());
    let finding = cx.report_in(&lock.document, Span::default(), message).cause("unread");
    Some(finding.label(LABEL).help(help).leaving_lockfile_unchecked())
}

/// Deno reads only parts of another manager's workspace, so a difference there proves nothing.
fn secondary<'w>(cx: &Context<'w>, lock: &'w Lock) -> Finding<'w> {
    let message = format!(
        "{} may be out of date, but was not checked, because the project installs with another manager",
        lock.document.source.file_name()
    );
    let help = format!("only `{}` itself can check this", lock.manager.commands().frozen_install);
    cx.report_in(&lock.document, Span::default(), message)
        .cause("secondary")
        .label(LABEL)
        .help(help)
}

fn inside_member<'w>(cx: &Context<'w>, lock: &'w Lock) -> Finding<'w> {
    let message = format!(
        "{} was not checked, because it is inside a workspace member, where an install of the \
         workspace ignores it",
        lock.document.source.file_name()
    );
    let help = "if the member is also installed by itself, check it with that install; \
                otherwise delete the file, because nothing updates it";
    let fold = Fold::in_workspace("inside a member", "lockfile").note("also inside a member");
    cx.report_in(&lock.document, Span::default(), message).label(LABEL).help(help).folded(fold)
}

/// A setting tells pnpm to use a lockfile other than the one at the root.
fn moved<'w>(cx: &Context<'w>) -> Option<Finding<'w>> {
    let pnpm = &cx.workspace.settings.pnpm;
    let why = match (&pnpm.lockfile_dir, &pnpm.branch_lockfile) {
        (Some(folder), _) => format!("`lockfileDir` moves it to {}", quoted(folder)),
        (None, Some(name)) => format!("`gitBranchLockfile` may replace it with {}", quoted(name)),
        (None, None) => return None,
    };
    let root = cx.workspace.root_documents().first()?;
    let message = format!("the lockfile was not checked, because {why}");
    let finding = cx.report_in(root, Span::default(), message).cause("moved").label(LABEL);
    let help = "only `pnpm install --frozen-lockfile` itself can check this";
    Some(finding.help(help).leaving_lockfile_unchecked())
}
