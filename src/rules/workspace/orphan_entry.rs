//! A note about a dependency that the manifest does not have.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Document, Field, Mention};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    if !document.is_complete() {
        return Vec::new();
    }
    let mut findings = Vec::new();
    for (name, _) in &document.package.peer_notes {
        let mut entries = cx.workspace.dependencies_named(document, &name.text);
        if !entries.any(|entry| entry.field() == Field::Peer) {
            findings.push(report(cx, document, name, "peerDependenciesMeta", "peerDependencies"));
        }
    }
    for name in &document.package.bundled {
        let mut entries = cx.workspace.dependencies_named(document, &name.text);
        if !entries.any(|entry| entry.field().is_direct()) {
            findings.push(report(cx, document, name, "bundleDependencies", "dependencies"));
        }
    }
    findings
}

fn report<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    name: &'w Mention,
    field: &'static str,
    home: &str,
) -> Finding<'w> {
    cx.report_in(
        document,
        name.span,
        format!("{field} names {}, which is not in {home}", quoted(&name.text)),
    )
    .concerning(Some(field), Some(&name.text))
    .label("has no effect with npm")
    .help(format!("add it to {home}, or remove this entry"))
}
