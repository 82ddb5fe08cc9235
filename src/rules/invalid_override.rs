//! An override that the manager refuses.

use super::kit::{Check, Context, Finding, quoted};
use crate::semver::Range;
use crate::workspace::{Dependency, Document, Field, KeyFault, Override, Tool};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let judge = |key: &'w Override| match (&key.fault, cx.workspace.override_value(document, key)) {
        (Some(KeyFault::Refused(help)), _) => {
            let message =
                format!("{} refuses the override key {}", cx.manager(), quoted(&key.path));
            Some(cx.report_override(document, key, message).label("the install fails").help(*help))
        }
        (_, Some(value)) => dangling_reference(cx, value).or_else(|| clash(cx, key, value)),
        _ => None,
    };
    document.overrides.iter().filter_map(judge).collect()
}

fn dangling_reference<'w>(cx: &Context<'w>, value: Dependency<'w>) -> Option<Finding<'w>> {
    let (workspace, manager, name) = (cx.workspace, cx.manager(), value.reference()?);
    if manager.tool == Tool::YarnBerry {
        let finding =
            cx.report(value, format!("Yarn has no references such as {}", quoted(value.text())));
        return Some(finding.label("the install fails").help("write the range itself"));
    }
    // Failing the root, npm looks in the package that has the dependency.
    let is_in_a_member = || {
        matches!(manager.tool, Tool::Npm | Tool::Unknown)
            && workspace
                .members()
                .iter()
                .any(|it| workspace.dependencies_named(it, name).next().is_some())
    };
    if value.referent().is_some() || !workspace.root_manifest()?.is_complete() || is_in_a_member() {
        return None;
    }
    let message = format!(
        "the override of {} refers to {}, which the root does not depend on",
        quoted(value.name()),
        quoted(name)
    );
    Some(
        cx.report(value, message)
            .label("leads nowhere")
            .help("add it to the root's dependencies, or write the range itself"),
    )
}

/// npm's EOVERRIDE, which compares text and not versions.
fn clash<'w>(cx: &Context<'w>, key: &Override, value: Dependency<'w>) -> Option<Finding<'w>> {
    if cx.manager().tool != Tool::Npm || key.is_nested || value.request.names_sibling() {
        return None;
    }
    let peer = || value.namesakes().find(|it| it.field() == Field::Peer);
    let direct = value.installed_by(value.document).or_else(peer)?;
    let selector = key.selector.as_ref().and_then(|text| text.parse::<Range>().ok());
    let applies =
        selector.zip(direct.range()).is_none_or(|(selector, range)| selector.intersects(range));
    let text = value.resolved().text();
    if !applies
        || matches!(text, "" | "*")
        || text == direct.text()
        || value.resolved().is_directive()
    {
        return None;
    }
    let name = direct.name();
    let message = format!(
        "npm fails with EOVERRIDE: the override of {} differs from the root's own dependency",
        quoted(name)
    );
    let finding = cx
        .report(value, message)
        .label("must be the same text, even if it means the same")
        .note(direct.document, direct.value_span(), "the root's dependency");
    Some(finding.help(format!(
        "put the range in the dependency, and write {} here",
        quoted(&format!("${name}"))
    )))
}
