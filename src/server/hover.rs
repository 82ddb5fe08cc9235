//! What an entry means, and where it leads.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use gen_lsp_types::{Hover, Location, MarkupContent, MarkupKind};

use super::analysis::Found;
use super::buffers::Buffers;
use crate::phrase::{counted, listed, quoted};
use crate::report::markdown_writer::prose;
use crate::resolve::{self, Redirect, catalogs, links, locked};
use crate::syntax::printable;
use crate::workspace::{Dependency, Workspace};

/// The entry whose name or specifier is at `offset`.
pub(super) fn entry_at(found: Found<'_>, offset: usize) -> Option<Dependency<'_>> {
    let mut entries = found.project.workspace.dependencies_of(found.document);
    entries.find(|dependency| {
        [dependency.key_span(), dependency.value_span()]
            .iter()
            .any(|span| (span.start()..=span.end()).contains(&offset))
    })
}

pub(super) fn hover(entry: Dependency, buffers: &Buffers, renders_markdown: bool) -> Hover {
    let facts = facts(entry);
    let (kind, value) = if renders_markdown {
        let paragraphs: Vec<String> = facts.iter().map(|fact| prose(fact).into()).collect();
        (MarkupKind::Markdown, paragraphs.join("\n\n"))
    } else {
        let lines: Vec<String> = facts.iter().map(|fact| printable(fact).into()).collect();
        (MarkupKind::PlainText, lines.join("\n"))
    };
    let range = buffers.range(&entry.document.source, entry.key_span().through(entry.value_span()));
    Hover { contents: MarkupContent { kind, value }.into(), range: Some(range) }
}

fn facts(entry: Dependency) -> Vec<String> {
    let mut facts = Vec::new();
    if !entry.is_directive() {
        facts.push(format!("{} means {}.", quoted(entry.text()), meaning(entry)));
        facts.extend(
            entry.range().map(|range| format!("It expands to {}.", quoted(&range.to_string()))),
        );
        facts.extend(entry.specifier().caveats().iter().map(|caveat| format!("Note: {caveat}")));
    }
    if let Some(Redirect { target, via }) = Redirect::of(entry) {
        let deciding = resolve::deciding_entry(entry);
        let is_elsewhere = deciding != entry && links::linked_sibling(entry).is_none();
        let meaning = if is_elsewhere { format!(": {}", meaning(deciding)) } else { String::new() };
        facts.push(match via {
            "sibling" => format!("It links to the sibling {}.", quoted(&target)),
            _ => format!("Through the {via}, it resolves to {}{meaning}.", quoted(&target)),
        });
    }
    facts.extend(
        locked::version_in_use(entry).map(|version| format!("The lockfile has {version}.")),
    );
    let others = specifiers_in_use(entry.workspace, entry.name(), |other| other != entry);
    let others =
        others.iter().map(|(text, uses)| format!("{} ({})", quoted(text), counted(*uses, "use")));
    let others = listed(others, "and");
    if entry.field().holds_packages() && !others.is_empty() {
        facts.push(format!("Elsewhere in the workspace: {others}."));
    }
    facts
}

fn meaning(entry: Dependency) -> String {
    entry.specifier().meaning(entry.range())
}

/// The specifiers that packages use for `name`, the most common first, among the entries that
/// `counts` accepts.
pub(super) fn specifiers_in_use<'w>(
    workspace: &'w Workspace,
    name: &str,
    counts: impl Fn(Dependency) -> bool,
) -> Vec<(&'w str, usize)> {
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    let entries = workspace
        .documents
        .iter()
        .flat_map(|document| workspace.dependencies_named(document, name));
    for entry in entries.filter(|&entry| entry.field().is_direct() && counts(entry)) {
        *uses.entry(entry.text()).or_default() += 1;
    }
    let mut uses = Vec::from_iter(uses);
    uses.sort_by_key(|&(_, count)| Reverse(count));
    uses
}

/// The catalog's entry, the dependency that `$name` refers to, or the sibling.
pub(super) fn definition(entry: Dependency, buffers: &Buffers) -> Option<Location> {
    if let Some(other) = catalogs::entry(entry).or_else(|| resolve::referent(entry)) {
        return Some(buffers.location(&other.document.source, other.key_span()));
    }
    let sibling = links::linked_sibling(entry)?;
    let name = sibling.package.name.as_ref().map(|name| name.span);
    Some(buffers.location(&sibling.source, name.unwrap_or_default()))
}
