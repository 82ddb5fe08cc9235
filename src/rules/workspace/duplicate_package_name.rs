//! Two members with one name.

use crate::manager::Feature;
use crate::phrase::{counted, quoted};
use crate::rules::api::{Check, Context, Finding};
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
    let span = |document: &Document| {
        document.package.name.as_ref().map(|mention| mention.span).unwrap_or_default()
    };
    let mut bearers: Vec<&Document> =
        cx.workspace.siblings_named(name).filter(|document| !document.is_deno_json()).collect();
    bearers.get(1)?;
    let culprit =
        bearers.remove(bearers.iter().rposition(|document| document.scope != Scope::Excluded)?);
    let message = format!(
        "{} are named {}, which {} refuses",
        counted(bearers.len() + 1, "member"),
        quoted(name),
        cx.manager()
    );
    let label = if culprit.package.name.is_some() {
        "already taken"
    } else {
        "has no name, so its folder's is used"
    };
    let finding = cx
        .report_in(culprit, span(culprit), message)
        .label(label)
        .detail(name)
        .help("give each member a name of its own");
    let noted = |finding: Finding<'w>, other| finding.note(other, span(other), "the same name");
    Some(cx.refusal(bearers.into_iter().fold(finding, noted)))
}
