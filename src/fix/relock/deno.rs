//! deno.lock records each request in a normal form: as a key of `specifiers`, and in a list for each
//! manifest.

use std::collections::{BTreeMap, BTreeSet};

use super::respecified::Respecified;
use super::update::{Replacement, Update, by_key, json_string, replace};
use crate::resolve::{self, links};
use crate::semver::{Range, Style};
use crate::span::Span;
use crate::specifier::split_name;
use crate::syntax::{Node, json};
use crate::workspace::{Dependency, Field};

/// A request that changes in one manifest's list, such as `npm:a@*` to `npm:a@^1.1.0`.
struct Rename<'n, 't> {
    list: &'n Node<'t>,
    old: &'n str,
    new: String,
}

pub(super) fn update(update: &mut Update) -> Option<String> {
    let text = update.lockfile.text;
    let top = json::parse(text, |key| key != "remote").ok()?;
    let workspace = top.get("workspace")?;
    let mut importers = by_key(workspace.members_at("members"));
    importers.insert("", workspace);
    let versions = by_key(top.members_at("specifiers"));
    let needed_by_jsr = requests_of_jsr_packages(&top);
    let renames = update.collect(|update, change| {
        // Deno's record of overrides, and its effect on the requests, differs between releases.
        if change.old.request.is_overridden_somewhere {
            return None;
        }
        if !matches!(change.old.field(), Field::Dependencies | Field::Dev) {
            return Some(Vec::new());
        }
        let rename = rename_of(importers.get(&*update.importer_key(change))?, change)?;
        if rename.old == rename.new {
            return Some(Vec::new());
        }
        let locked = versions.get(rename.old).map(|version| version.as_str());
        let rival = versions.get(&*rename.new).map(|version| version.as_str());
        let is_missing = locked.is_none() && links::linked_sibling(change.old).is_none();
        // The spelling of those requests depends on how many specifiers the name has.
        let is_shared = needed_by_jsr.contains(package_of(rename.old));
        if is_missing || is_shared || (rival.is_some() && rival != locked) {
            return None;
        }
        Some(vec![rename])
    });

    let mut replacements = Vec::new();
    let mut requested = BTreeSet::new();
    let mut by_list: BTreeMap<Span, Vec<&Rename>> = BTreeMap::new();
    for rename in &renames {
        by_list.entry(rename.list.span).or_default().push(rename);
    }
    for importer in importers.values() {
        for list in [importer.get("dependencies"), manifest_list(importer)].into_iter().flatten() {
            let renames = by_list.get(&list.span).map_or(&[][..], Vec::as_slice);
            let requests = renamed_requests(list, renames);
            if !renames.is_empty() {
                let lines = requests.iter().map(|request| json_string(request)).collect();
                let items = list.items().first()?.span.through(list.items().last()?.span);
                replacements.push(rewrite_lines(text, items, lines));
            }
            requested.extend(requests);
        }
    }
    if !renames.is_empty() {
        replacements.extend(update_specifiers(text, &top, &renames, &requested));
    }
    replace(text, replacements)
}

fn manifest_list<'n, 't>(importer: &'n Node<'t>) -> Option<&'n Node<'t>> {
    importer.get("packageJson")?.get("dependencies")
}

fn rename_of<'n, 't>(importer: &'n Node<'t>, change: Respecified) -> Option<Rename<'n, 't>> {
    let list = if change.old.is_import() {
        importer.get("dependencies")?
    } else {
        manifest_list(importer)?
    };
    let wanted = resolve::definition(change.old);
    let old = list.strings().find(|request| is_request_for(request, wanted))?;
    let range = normal_form(resolve::definition(change.new).specifier().sound_range()?)?;
    Some(Rename { list, old, new: format!("{}@{range}", package_of(old)) })
}

fn is_request_for(request: &str, dependency: Dependency) -> bool {
    let (name, range) = split_name(request.split_once(':').unwrap_or_default().1);
    name == dependency.request.target() && dependency.means(range.unwrap_or("*"))
}

/// `npm:a` for `npm:a@^1.1.0`.
fn package_of(request: &str) -> &str {
    let (protocol, rest) = request.split_once(':').unwrap_or_default();
    request.get(..=protocol.len() + split_name(rest).0.len()).unwrap_or(request)
}

fn requests_of_jsr_packages<'n>(top: &'n Node) -> BTreeSet<&'n str> {
    let lists = top.members_at("jsr").iter().filter_map(|entry| entry.node.get("dependencies"));
    lists.flat_map(Node::strings).map(package_of).collect()
}

/// How Deno writes a version, a caret or a tilde. Its spelling of other ranges is not predicted.
fn normal_form(range: &Range) -> Option<String> {
    let lowest = range.lowest()?;
    let (major, minor, patch) = lowest.numbers();
    match range.style()? {
        Style::Exact if range.text().starts_with('^') => Some(format!("^{lowest}")),
        Style::Exact => Some(lowest.to_string()),
        _ if lowest.is_prerelease() => None,
        Style::Caret if (minor, patch) == (0, 0) => Some(major.to_string()),
        Style::Caret => Some(format!("^{lowest}")),
        Style::Tilde if patch == 0 => Some(format!("{major}.{minor}")),
        Style::Tilde => Some(format!("~{lowest}")),
    }
}

fn renamed_requests<'n>(list: &'n Node, renames: &[&'n Rename]) -> Vec<&'n str> {
    let mut requests = Vec::new();
    for request in list.strings() {
        let rename = renames.iter().find(|rename| rename.old == request);
        requests.push(rename.map_or(request, |rename| &rename.new));
    }
    for same_package in requests.chunk_by_mut(|a, b| package_of(a) == package_of(b)) {
        same_package.sort_unstable();
    }
    requests.dedup();
    requests
}

/// Adds the new requests to `specifiers`, and removes the old ones that no manifest has any more.
fn update_specifiers(
    text: &str,
    top: &Node,
    renames: &[Rename],
    requested: &BTreeSet<&str>,
) -> Option<Replacement> {
    let members = top.members_at("specifiers");
    let mut versions: BTreeMap<&str, &str> =
        members.iter().map(|member| (&*member.key, member.node.span.text(text))).collect();
    for rename in renames {
        if let Some(&version) = versions.get(rename.old) {
            versions.insert(&rename.new, version);
        }
    }
    for rename in renames.iter().filter(|rename| !requested.contains(rename.old)) {
        versions.remove(rename.old);
    }
    let lines = versions.iter().map(|(key, version)| format!("{}: {version}", json_string(key)));
    let span = members.first()?.key_span.through(members.last()?.node.span);
    Some(rewrite_lines(text, span, lines.collect()))
}

/// Replaces the items of a list or a map, and keeps the white space that precedes the first.
fn rewrite_lines(text: &str, span: Span, lines: Vec<String>) -> Replacement {
    let before = Span::new(0, span.start()).text(text);
    let indent = &before[before.trim_end().len()..];
    Replacement { span, text: lines.join(&format!(",{indent}")) }
}
