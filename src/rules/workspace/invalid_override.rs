//! An override that the manager refuses.

use crate::config::Severity;
use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve;
use crate::rules::api::{Check, Context, Finding};
use crate::semver::Range;
use crate::workspace::{Dependency, Document, Field, KeyFault, Override, Workspace};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let findings = document.overrides.iter().filter_map(|key| check_key(cx, document, key));
    findings.map(|finding| cx.refusal(finding)).collect()
}

fn check_key<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    key: &'w Override,
) -> Option<Finding<'w>> {
    match (&key.fault, cx.workspace.override_value(document, key)) {
        (Some(KeyFault::Refused(help)), _) => {
            let message =
                format!("{} refuses the override key {}", cx.manager(), quoted(&key.path));
            Some(cx.report_override(document, key, message).label("the install fails").help(help))
        }
        (_, Some(value)) => dangling_reference(cx, value).or_else(|| clash(cx, key, value)),
        (None, None) => clash_of_parent(cx, document, key),
        _ => None,
    }
}

fn dangling_reference<'w>(cx: &Context<'w>, value: Dependency<'w>) -> Option<Finding<'w>> {
    let workspace = cx.workspace;
    let manager = cx.manager();
    let name = value.reference()?;
    if manager.lacks(Feature::References) {
        return Some(report_dangling(
            cx,
            value,
            format!("{manager} does not support references such as {}", quoted(value.text())),
            "write the range itself",
        ));
    }
    if resolve::referent(value).is_some()
        || !workspace.root_manifest()?.is_complete()
        || is_in_a_member(workspace, name)
    {
        return None;
    }
    let message = format!(
        "the override of {} refers to {}, which the root does not depend on",
        quoted(value.name()),
        quoted(name)
    );
    Some(report_dangling(
        cx,
        value,
        message,
        "add it to the root's dependencies or devDependencies, or write the range itself",
    ))
}

fn report_dangling<'w>(
    cx: &Context<'w>,
    value: Dependency<'w>,
    message: String,
    help: &str,
) -> Finding<'w> {
    let finding = cx.report(value, message).help(help);
    if cx.manager().has(Feature::DanglingReference) {
        finding.label("cannot be resolved, so it has no effect").at_most(Severity::Warning)
    } else {
        finding.label("cannot be resolved, so the install fails")
    }
}

fn is_in_a_member(workspace: &Workspace, name: &str) -> bool {
    !workspace.manager.lacks(Feature::ReferenceToMember)
        && workspace
            .members()
            .iter()
            .any(|document| workspace.dependencies_named(document, name).next().is_some())
}

/// npm also treats the range of a key that holds other keys as an override.
fn clash_of_parent<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    key: &'w Override,
) -> Option<Finding<'w>> {
    let selector = key
        .selector
        .as_deref()
        .filter(|selector| !key.is_nested && !matches!(*selector, "" | "*"))?;
    let direct = cx
        .workspace
        .dependencies_named(document, &key.name)
        .find_map(|dependency| dependency.installed_by(document))?;
    let overlaps = selector.parse::<Range>().ok()?.intersects(direct.range()?);
    if !cx.manager().lacks(Feature::OverridesRoot)
        || !overlaps
        || selector == direct.text()
        || direct.request.names_sibling()
    {
        return None;
    }
    let message = format!(
        "{} fails with EOVERRIDE: the range in the key {} differs from the root's own dependency",
        cx.manager(),
        quoted(&key.path)
    );
    let finding = cx
        .report_override(document, key, message)
        .label("counts as an override of this package too")
        .note(document, direct.value_span(), "the root's dependency");
    Some(finding.help(format!("write the key as {}", quoted(&key.name))))
}

/// npm's EOVERRIDE, which compares text and not versions.
fn clash<'w>(cx: &Context<'w>, key: &Override, value: Dependency<'w>) -> Option<Finding<'w>> {
    if !cx.manager().lacks(Feature::OverridesRoot) || key.is_nested || value.request.names_sibling()
    {
        return None;
    }
    let direct = value
        .installed_by(value.document)
        .or_else(|| value.namesakes().find(|dependency| dependency.field() == Field::Peer))?;
    let selector = key.selector.as_ref().and_then(|text| text.parse::<Range>().ok());
    let applies =
        selector.zip(direct.range()).is_none_or(|(selector, range)| selector.intersects(range));
    let text = resolve::definition(value).text();
    if !applies
        || matches!(text, "" | "*")
        || text == direct.text()
        || resolve::definition(value).is_directive()
    {
        return None;
    }
    let name = direct.name();
    let message = format!(
        "{} fails with EOVERRIDE: the override of {} differs from the root's own dependency",
        cx.manager(),
        quoted(name)
    );
    let finding = cx
        .report(value, message)
        .label("must be exactly the same text; an equivalent range is not enough")
        .note(direct.document, direct.value_span(), "the root's dependency");
    Some(finding.help(format!(
        "put the range in the dependency, and write {} here",
        quoted(&format!("${name}"))
    )))
}
