//! A catalog entry that nothing refers to.

use foldhash::HashSet;

use crate::phrase::quoted;
use crate::resolve::catalogs;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Dependency, Document, Field};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let workspace = cx.workspace;
    if !workspace.is_complete() {
        return Vec::new();
    }
    // Where a catalog is defined twice, it is not known which entries count.
    let holders =
        workspace.root_documents().iter().filter(|document| document.duplicates.is_empty());
    let all = holders.flat_map(|document| workspace.dependencies_of(document));
    let mut unused: Vec<Dependency> = all
        .filter(|dependency| {
            dependency.field() == Field::Catalog && catalogs::users(*dependency).next().is_none()
        })
        .collect();
    if !unused.is_empty() {
        let mentioned: HashSet<&str> = workspace.documents.iter().flat_map(mentions).collect();
        unused.retain(|entry| !mentioned.contains(entry.name()));
    }
    unused.into_iter().map(|entry| report(cx, entry)).collect()
}

fn report<'w>(cx: &Context<'w>, entry: Dependency<'w>) -> Finding<'w> {
    let reference =
        quoted(&format!("catalog:{}", entry.section().catalog_name().unwrap_or_default()));
    cx.report(entry, format!("no package uses the catalog entry for {}", quoted(entry.name())))
        .at(entry.key_span())
        .label("has no effect")
        .help(format!("remove it, or write {reference} where the package is needed"))
}

/// The names that a file uses from a catalog without installing them: in a script's `pnpm dlx
/// name@catalog:`, or in overrides that are not read in their current place.
fn mentions(document: &Document) -> impl Iterator<Item = &str> {
    let text = &document.source.text;
    let in_scripts = (text.match_indices("@catalog:"))
        .filter_map(|(at, _)| text[..at].rsplit([' ', '"', '\'', '=']).next());
    let in_overrides = document.sections.iter().flat_map(|section| &section.catalog_names);
    in_scripts.chain(in_overrides.map(|name| &**name))
}
