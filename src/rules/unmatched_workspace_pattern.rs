//! A member pattern, or a whole list of them, that achieves nothing.

use super::kit::{Check, Context, Finding, quoted};
use crate::workspace::{Document, IdleReason, Mention};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let idle = document.member_list.iter().flat_map(|list| &list.idle);
    idle.map(|(pattern, reason)| report(cx, document, pattern, *reason)).collect()
}

fn report<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    pattern: &Mention,
    reason: IdleReason,
) -> Finding<'w> {
    let (text, manager) = (quoted(&pattern.text), cx.manager());
    let (message, label, help) = match reason {
        IdleReason::MatchesNothing => (
            format!("the workspace pattern {text} matches no package"),
            "no package.json here",
            "correct it, or remove it",
        ),
        IdleReason::NegationIgnored => (
            format!("the workspace pattern {text} excludes nothing: Yarn 1 and Lerna ignore `!`"),
            "has no effect",
            "narrow the other patterns instead",
        ),
        IdleReason::ListIgnored => (
            "pnpm ignores `workspaces`, and takes its members from pnpm-workspace.yaml".to_owned(),
            "never read",
            "list the members under `packages` there",
        ),
        IdleReason::ListInMember => (
            format!("{manager} ignores the `workspaces` of a member"),
            "never read",
            "list these folders at the workspace root",
        ),
    };
    cx.report_in(document, pattern.span, message).label(label).help(help).detail(&*pattern.text)
}
