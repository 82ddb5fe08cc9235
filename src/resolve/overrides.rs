//! Tells which overrides replace a dependency that a package declares.

use foldhash::HashMap;

use super::references::{definition, referent};
use crate::glob_index::GlobIndex;
use crate::manager::{Feature, Manager};
use crate::semver::Range;
use crate::specifier::{Form, Registry, split_name};
use crate::wildcard;
use crate::workspace::{
    Dependency, Document, Field, NameId, Override, OverrideId, OverridesOfName, Role, Workspace,
};

pub(super) fn build_index(workspace: &mut Workspace) {
    let mut keys = Vec::new();
    for document in workspace.root_documents() {
        for (index, key) in document.overrides.iter().enumerate() {
            if key.has_value {
                keys.push((key, OverrideId { document: document.id, key: index }));
            }
        }
    }
    if keys.is_empty() {
        return;
    }
    // The name in a key may hold a wildcard.
    let globs: GlobIndex = keys.iter().map(|(key, _)| &*key.name).collect();
    let mut by_name: HashMap<NameId, OverridesOfName> = HashMap::default();
    for (index, name) in workspace.index.names.iter().enumerate() {
        for (key, id) in globs.candidates(name).map(|number| keys[number]) {
            if wildcard::matches(&key.name, name) {
                add_key(by_name.entry(NameId::new(index)).or_default(), key, id, workspace.manager);
            }
        }
    }
    for request in &mut workspace.requests {
        request.is_overridden_somewhere = by_name.contains_key(&request.name_id);
    }
    workspace.index.overrides = by_name;
}

fn add_key(overrides: &mut OverridesOfName, key: &Override, id: OverrideId, manager: Manager) {
    overrides.all.push(id);
    let selector = key.selector.as_deref().map(without_npm);
    if let Some(text) = selector
        && !manager.has(Feature::KeysSelectByOverlap)
    {
        overrides.by_text.entry(text.into()).or_default().push(id);
    }
    match (&key.parent, selector) {
        (Some(parent), _) if parent.contains('*') => overrides.unconditional.push(id),
        (Some(parent), _) => {
            overrides.by_parent.entry(split_name(parent).0.into()).or_default().push(id)
        }
        (None, _) if key.is_nested => {}
        (None, None) => overrides.unconditional.push(id),
        (None, Some(_)) if manager.lacks(Feature::KeysSelectByOverlap) => {}
        (None, Some(text)) => overrides.by_range.extend(text.parse().map(|range| (range, id))),
    }
}

/// The entry whose text the install uses: an override, a catalog entry, or `dependency` itself.
pub fn deciding_entry(dependency: Dependency<'_>) -> Dependency<'_> {
    definition(winner(dependency).unwrap_or(dependency))
}

/// The override that decides the dependency's version in this workspace.
pub fn winner(dependency: Dependency<'_>) -> Option<Dependency<'_>> {
    // `$name` can refer to the same entry that it replaces.
    covering(dependency).next().filter(|&value| referent(value) != Some(dependency))
}

/// The overrides that apply to the dependency, the most specific first. Which of several wins
/// differs even between releases of a manager.
pub fn covering(dependency: Dependency<'_>) -> impl Iterator<Item = Dependency<'_>> {
    let candidates = if can_be_overridden(dependency) { indexed(dependency) } else { None };
    candidates.into_iter().flat_map(move |candidates| selecting(dependency, candidates))
}

/// The overrides whose keys select a peer. They change what is locked for it, although the range
/// that it is published with stays the same.
pub fn of_peer(dependency: Dependency<'_>) -> impl Iterator<Item = Dependency<'_>> {
    let candidates = if dependency.field() == Field::Peer { indexed(dependency) } else { None };
    candidates.into_iter().flat_map(move |candidates| selecting(dependency, candidates))
}

/// Every override that sets the dependency's name, whether or not its key selects the dependency.
pub fn of_name(dependency: Dependency<'_>) -> impl Iterator<Item = (&Override, Dependency<'_>)> {
    let ids = indexed(dependency).into_iter().flat_map(|candidates| &candidates.all);
    ids.filter_map(|&id| key_and_value(dependency.workspace, id))
}

/// Whether a Yarn resolution would select the dependency if its specifier were `text`. Yarn compares
/// only the text.
pub fn selects_text(dependency: Dependency, text: &str) -> bool {
    indexed(dependency).is_some_and(|candidates| candidates.by_text.contains_key(without_npm(text)))
}

fn indexed(dependency: Dependency<'_>) -> Option<&OverridesOfName> {
    if !dependency.request.is_overridden_somewhere {
        return None;
    }
    dependency.workspace.index.overrides.get(&dependency.request.name_id)
}

fn key_and_value(workspace: &Workspace, id: OverrideId) -> Option<(&Override, Dependency<'_>)> {
    let document = &workspace[id.document];
    let key = &document.overrides[id.key];
    Some((key, workspace.override_value(document, key)?))
}

fn selecting<'w>(
    dependency: Dependency<'w>,
    candidates: &'w OverridesOfName,
) -> impl Iterator<Item = Dependency<'w>> {
    let by_parent =
        dependency.document.package_name().and_then(|name| candidates.by_parent.get(name));
    let by_text = candidates.by_text.get(without_npm(dependency.text()));
    let range = compared_entry(dependency).range();
    let by_range = candidates
        .by_range
        .iter()
        .filter(move |(selector, _)| range.is_none_or(|declared| declared.intersects(selector)));
    let ids = by_parent.into_iter().chain(by_text).flatten();
    ids.chain(by_range.map(|(_, id)| id))
        .chain(&candidates.unconditional)
        .filter_map(|&id| key_and_value(dependency.workspace, id))
        .filter(move |&(key, value)| covers(key, value, dependency))
        .map(|(_, value)| value)
}

fn can_be_overridden(dependency: Dependency) -> bool {
    if !dependency.request.is_overridden_somewhere {
        return false;
    }
    let manager = dependency.workspace.manager;
    // Yarn 1 reaches the root's own dependencies only by way of its workspaces.
    let needs_members =
        manager.has(Feature::OverridesRoot) && manager.lacks(Feature::OverridesLoneRoot);
    let is_alias = matches!(dependency.form(), Form::Alias(Registry::Npm));
    (dependency.field().is_direct() || dependency.field() == Field::Extension)
        && !dependency.is_import()
        && (dependency.workspace.settings.is_declared || !needs_members)
        && !(is_alias && manager.lacks(Feature::OverridesAliases))
}

fn covers(key: &Override, value: Dependency, dependency: Dependency) -> bool {
    takes_effect(key, value, dependency)
        && key.group.is_none_or(|group| group == dependency.field())
        && value.document.subspace == dependency.document.subspace
        && (!key.is_nested
            || key.parent.as_deref().is_some_and(|parent| is_parent(parent, dependency)))
        && key.selector.as_deref().is_none_or(|selector| selects(selector, dependency))
}

fn takes_effect(key: &Override, value: Dependency, dependency: Dependency) -> bool {
    let manager = dependency.workspace.manager;
    let is_roots_own =
        dependency.document.role == Role::Root && dependency.field() != Field::Extension;
    if is_roots_own && manager.lacks(Feature::OverridesRoot) {
        // The install fails unless the two texts agree.
        return !key.is_nested && value.text() == dependency.text();
    }
    if matches!(value.text(), "" | "*") && manager.lacks(Feature::StarOverride) {
        return false;
    }
    value.reference().is_none() || referent(value).is_some()
}

/// Whether `parent`, written `name` or `name@range`, matches the package that has `dependency`.
fn is_parent(parent: &str, dependency: Dependency) -> bool {
    if dependency.field() == Field::Extension
        || dependency.workspace.manager.lacks(Feature::MemberAsParent)
    {
        return false;
    }
    let (pattern, range) = split_name(parent);
    dependency.document.package_name().is_some_and(|name| wildcard::matches(pattern, name))
        && range.is_none_or(|range| has_version_in(dependency.document, range))
}

fn has_version_in(package: &Document, range: &str) -> bool {
    match (range.parse::<Range>(), &package.package.version) {
        (Ok(range), Some(version)) => range.contains(version),
        _ => false,
    }
}

/// `selector` is the `range` of a key `name@range`.
fn selects(selector: &str, dependency: Dependency) -> bool {
    let manager = dependency.workspace.manager;
    let selector = without_npm(selector);
    if selector == without_npm(dependency.text()) {
        return true;
    }
    if manager.lacks(Feature::KeysSelectByOverlap) {
        return false;
    }
    // As a convergence key, `name@` only picks a version that the range already accepts.
    if selector.is_empty() {
        return manager.lacks(Feature::ConvergenceKeys);
    }
    let compared = compared_entry(dependency);
    match (compared.form(), compared.range()) {
        (Form::Plain, Some(range)) => {
            selector.parse().is_ok_and(|selected| range.intersects(&selected))
        }
        _ => manager.has(Feature::KeysSelectTags) && compared.specifier().tag().is_some(),
    }
}

/// The entry that a selector is compared with.
fn compared_entry(dependency: Dependency<'_>) -> Dependency<'_> {
    if dependency.workspace.manager.has(Feature::KeysSeeCatalogs) {
        definition(dependency)
    } else {
        dependency
    }
}

/// Yarn writes `npm:` before a range in some places and not in others.
fn without_npm(text: &str) -> &str {
    text.strip_prefix("npm:").unwrap_or(text)
}
