//! A catalog entry that nothing refers to.

use super::kit::{Check, Context, Finding, quoted};
use crate::workspace::{Dependency, Field};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let workspace = cx.workspace;
    if !workspace.is_complete() {
        return Vec::new();
    }
    // Where a catalog is defined twice, it is not known which entries count.
    let holders = workspace.root_documents().iter().filter(|it| it.duplicates.is_empty());
    let all = holders.flat_map(|document| workspace.dependencies_of(document));
    let unused =
        all.filter(|it| it.field() == Field::Catalog && it.catalog_users().next().is_none());
    let report = |entry: Dependency<'w>| {
        let reference =
            quoted(&format!("catalog:{}", entry.section().catalog_name().unwrap_or_default()));
        cx.report(entry, format!("no package uses the catalog entry for {}", quoted(entry.name())))
            .at(entry.key_span())
            .label("decides nothing")
            .help(format!("remove it, or write {reference} where the package is needed"))
    };
    unused.map(report).collect()
}
