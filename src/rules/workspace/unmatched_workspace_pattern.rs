//! A member pattern, or a whole list of them, that has no effect.

use foldhash::HashSet;

use crate::config::Severity;
use crate::manager::Feature;
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Document, Mention, UnmatchedReason};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let unmatched = document.member_list.iter().flat_map(|list| &list.unmatched);
    unmatched.map(|(pattern, reason)| report(cx, document, pattern, *reason)).collect()
}

fn report<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    pattern: &Mention,
    reason: UnmatchedReason,
) -> Finding<'w> {
    let text = quoted(&pattern.text);
    let manager = cx.manager();
    let is_refused = reason == UnmatchedReason::MissingFolder
        && document.is_manifest()
        && manager.lacks(Feature::MissingMemberFolder);
    let (message, label, help) = match reason {
        UnmatchedReason::MissingFolder if is_refused => (
            format!("{manager} refuses to install: the member {text} has no package.json"),
            "no package.json here",
            "correct it, or remove it",
        ),
        UnmatchedReason::MatchesNothing | UnmatchedReason::MissingFolder => (
            format!("the workspace pattern {text} matches no package"),
            "no package.json here",
            "correct it, or remove it",
        ),
        UnmatchedReason::NegationIgnored => (
            format!("the workspace pattern {text} excludes nothing: {manager} ignores `!`"),
            "has no effect",
            "narrow the other patterns instead",
        ),
        UnmatchedReason::ListIgnored if only_repeats(cx, document) => (
            "pnpm ignores `workspaces`, which repeats the members in pnpm-workspace.yaml"
                .to_owned(),
            "ignored",
            "remove it, unless another tool needs it",
        ),
        UnmatchedReason::ListIgnored => (
            "pnpm ignores `workspaces`, and takes its members from pnpm-workspace.yaml".to_owned(),
            "ignored",
            "list the members under `packages` there",
        ),
        UnmatchedReason::ListInMember => (
            format!("{manager} ignores the `workspaces` of a member"),
            "ignored",
            "list these folders at the workspace root",
        ),
    };
    let mut finding = cx
        .report_in(document, pattern.span, message)
        .label(label)
        .help(help)
        .detail(&*pattern.text);
    if is_refused {
        finding.severity = Severity::Warning;
        return cx.refusal(finding);
    }
    finding
}

/// Whether each of the document's patterns is also in the list that is read.
fn only_repeats(cx: &Context, document: &Document) -> bool {
    let declaration = cx.workspace.declaration().filter(|other| other.id != document.id);
    let read: HashSet<&str> = declaration.into_iter().flat_map(patterns).collect();
    !read.is_empty() && patterns(document).all(|pattern| read.contains(pattern))
}

fn patterns(document: &Document) -> impl Iterator<Item = &str> {
    let all = document.member_list.iter().flat_map(|list| &list.patterns);
    all.map(|pattern| pattern.text.trim_start_matches("./").trim_end_matches('/'))
}
