//! Two members with one name.

use crate::manager::Feature;
use crate::phrase::{counted, quoted};
use crate::rules::api::{Check, Context, Finding};
use crate::span::Span;
use crate::workspace::{Document, Scope};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    if cx.manager().has(Feature::SharedMemberNames) || cx.workspace.settings.members_are_guessed {
        return Vec::new();
    }
    let shared = cx.workspace.sibling_names().filter(|(_, bearers)| *bearers > 1);
    shared.filter_map(|(name, _)| report(cx, name)).collect()
}

fn report<'w>(cx: &Context<'w>, name: &str) -> Option<Finding<'w>> {
    let mut bearers: Vec<&Document> =
        cx.workspace.siblings_named(name).filter(|document| !document.is_deno_json()).collect();
    if bearers.len() < 2 {
        return None;
    }
    let culprit =
        bearers.remove(bearers.iter().rposition(|document| document.scope != Scope::Excluded)?);
    let message = format!(
        "{} are named {}, which {} refuses",
        counted(bearers.len() + 1, "member"),
        quoted(name),
        cx.manager()
    );
    let label = if culprit.package.name.is_some() {
        "already used by another member"
    } else {
        "has no name, so its folder name is used"
    };
    let mut finding = cx
        .report_in(culprit, name_span(culprit), message)
        .label(label)
        .detail(name)
        .help("give each member a unique name");
    for other in bearers {
        finding = finding.note(other, name_span(other), "the same name");
    }
    Some(cx.refusal(finding))
}

fn name_span(document: &Document) -> Span {
    document.package.name.as_ref().map(|mention| mention.span).unwrap_or_default()
}
