//! Names and specifiers that the workspace already has.

use std::collections::BTreeMap;

use gen_lsp_types::{CompletionItem, CompletionItemKind, TextEdit};
use indexmap::IndexMap;

use super::analysis::Found;
use super::buffers::Buffers;
use super::cursor::Cursor;
use super::hover::specifiers_in_use;
use crate::manager::Feature;
use crate::phrase::counted;
use crate::resolve::catalogs;
use crate::specifier::{Form, Specifier};
use crate::syntax::printable;
use crate::workspace::Field;

/// Texts, the most likely first, each with what it is.
type Offers = IndexMap<String, String>;

pub(super) fn complete(found: Found, offset: usize, buffers: &Buffers) -> Vec<CompletionItem> {
    let source = &found.document.source;
    let Some(cursor) = Cursor::at(&source.text, offset) else { return Vec::new() };
    let (offers, kind) = match cursor.name {
        Some(name) => (specifiers(found, name), CompletionItemKind::Value),
        None => (names(found), CompletionItemKind::Module),
    };
    let range = buffers.range(source, cursor.span);
    // Text that would have to be masked or escaped is not offered.
    let plain = offers
        .into_iter()
        .filter(|(text, _)| *printable(text) == **text && !text.contains(['"', '\\']));
    let items = plain.enumerate().map(|(rank, (text, detail))| {
        let new_text = if cursor.is_in_quotes { text.clone() } else { format!("\"{text}\"") };
        CompletionItem {
            label: text,
            kind: Some(kind),
            detail: Some(printable(&detail).into()),
            sort_text: Some(format!("{rank:06}")),
            text_edit: Some(TextEdit { range, new_text }.into()),
            ..CompletionItem::default()
        }
    });
    items.collect()
}

fn names(found: Found) -> Offers {
    let workspace = &found.project.workspace;
    let entries =
        workspace.root_documents().iter().flat_map(|document| workspace.dependencies_of(document));
    let cataloged = entries
        .filter(|dependency| dependency.field() == Field::Catalog)
        .map(|dependency| (dependency.name(), "in a catalog"));
    let siblings = workspace.sibling_names().map(|(name, _)| (name, "a package of this workspace"));
    let others =
        cataloged.chain(siblings).filter(|(name, _)| found.document.package_name() != Some(name));
    BTreeMap::from_iter(others).into_iter().map(|(name, what)| (name.into(), what.into())).collect()
}

fn specifiers(Found { project, document, .. }: Found, name: &str) -> Offers {
    let workspace = &project.workspace;
    let in_use =
        specifiers_in_use(workspace, name, |entry| !std::ptr::eq(entry.document, document));
    // A path starts from the folder of the package that has it.
    let in_use = in_use
        .into_iter()
        .filter(|(text, _)| !matches!(Specifier::parse(text).form, Form::Local(_)));
    let in_use = in_use.map(|(text, uses)| {
        (text.to_owned(), format!("{} in the workspace", counted(uses, "use")))
    });

    let entries = workspace
        .root_documents()
        .iter()
        .flat_map(|document| workspace.dependencies_named(document, name));
    let cataloged = entries.filter_map(|entry| {
        let catalog = catalogs::key(workspace.manager, entry.section().catalog_name()?);
        Some((format!("catalog:{catalog}"), entry.text().to_owned()))
    });

    let linking = workspace.siblings_named(name).flat_map(|sibling| {
        let texts = match sibling.released_version() {
            _ if workspace.manager.has(Feature::WorkspaceProtocol) => {
                vec!["workspace:^".into(), "workspace:*".into()]
            }
            Some(version) => vec![format!("^{version}")],
            None => vec!["*".into()],
        };
        texts.into_iter().map(|text| (text, "the sibling".to_owned()))
    });
    let mut offers = Offers::new();
    for (text, what) in in_use.chain(cataloged).chain(linking) {
        offers.entry(text).or_insert(what);
    }
    offers
}
