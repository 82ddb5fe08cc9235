//! A package that ships a dependency on itself.

use super::kit::{Check, Context, Finding, quoted};
use crate::workspace::{Dependency, Document};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let Some(name) = document.package_name() else { return Vec::new() };
    let named = cx.workspace.dependencies_named(document, name);
    let report = |dependency: Dependency<'w>| {
        cx.report(dependency, format!("{} depends on itself", quoted(name)))
            .at(dependency.key_span())
            .label("installs a second copy, or a link that loops")
            .help("remove it: with `exports`, a package can import itself by name")
    };
    named
        .filter(|it| it.field().is_public() && it.resolved().request.target() == name)
        .map(report)
        .collect()
}
