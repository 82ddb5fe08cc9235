//! A package that ships a dependency on itself.

use crate::phrase::quoted;
use crate::resolve::{self, links};
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Dependency, Document};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let Some(name) = document.package_name() else { return Vec::new() };
    (cx.workspace.dependencies_named(document, name))
        .filter(|dependency| {
            dependency.field().is_public()
                && resolve::definition(*dependency).request.target() == name
        })
        .map(|dependency| report(cx, dependency))
        .collect()
}

fn report<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Finding<'w> {
    let document = dependency.document;
    let name = quoted(dependency.name());
    if links::linked_sibling(dependency).is_some_and(|sibling| std::ptr::eq(sibling, document)) {
        return at_key(cx, dependency, format!("{name} depends on itself"))
            .label("a circular link")
            .help(
                "with `exports`, a package can import itself without this entry; \
             if you want the registry's package, rename this one",
            );
    }
    if document.is_published() {
        return at_key(cx, dependency, format!("{name} depends on itself"))
            .label("installs a second copy")
            .help(
                "if you want an earlier release, give it an `npm:` alias; \
             if this is an app that uses that package, rename it and add `\"private\": true`",
            );
    }
    at_key(cx, dependency, format!("this package has the same name as its dependency {name}"))
        .label("the registry's package, not this one")
        .help("rename this package, so that the two cannot be confused")
        .advisory()
}

fn at_key<'w>(cx: &Context<'w>, dependency: Dependency<'w>, message: String) -> Finding<'w> {
    cx.report(dependency, message).at(dependency.key_span())
}
