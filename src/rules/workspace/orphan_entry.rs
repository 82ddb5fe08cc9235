//! A note about a dependency that the manifest does not have.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Document, Field, Mention};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    if !document.is_complete() {
        return Vec::new();
    }
    let package = &document.package;
    let lacks = |name: &Mention, is_home: fn(Field) -> bool| {
        !cx.workspace
            .dependencies_named(document, &name.text)
            .any(|dependency| is_home(dependency.field()))
    };
    let report = |name: &'w Mention, field: &'static str, home: &str| {
        cx.report_in(
            document,
            name.span,
            format!("{field} names {}, which is not among the {home}", quoted(&name.text)),
        )
        .concerning(Some(field), Some(&name.text))
        .label("has no effect with npm")
        .help(format!("add it to {home}, or remove this entry"))
    };
    let notes = package
        .peer_notes
        .iter()
        .map(|(name, _)| name)
        .filter(|mention| lacks(mention, |field| field == Field::Peer));
    let bundled = package.bundled.iter().filter(|name| lacks(name, Field::is_direct));
    (notes.map(|name| report(name, "peerDependenciesMeta", "peerDependencies")))
        .chain(bundled.map(|name| report(name, "bundleDependencies", "dependencies")))
        .collect()
}
