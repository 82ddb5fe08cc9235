//! Yarn 2+ fails if an install would change the lockfile at all.

use foldhash::HashMap;

use super::changes::{Change, Recording, declared, own_kind};
use super::comparison::{Comparison, Difference, Pair, Verdict};
use crate::lockfile::{Edge, EdgeKind, Origin};
use crate::phrase::quoted;
use crate::specifier::{Form, Registry, Specifier};
use crate::workspace::{AmendmentKind, Dependency, Field, Override};

type Resolutions<'w> = HashMap<&'w str, Vec<(&'w Override, Dependency<'w>)>>;

pub(super) fn compare(comparison: &Comparison) -> Vec<Difference> {
    let workspace = comparison.workspace;
    if !workspace.manager.profile().reads(".yarnrc.yml") {
        return Vec::new();
    }
    let mut resolutions = Resolutions::default();
    for (key, value) in workspace.overrides() {
        resolutions.entry(&key.name).or_default().push((key, value));
    }
    let mut differences =
        comparison.in_each_manifest(|pair| compare_manifest(comparison, pair, &resolutions));
    differences.extend(comparison.former_members(Verdict::Fails));
    // A plugin may turn any descriptor into another.
    if !workspace.settings.has_yarn_plugins {
        differences.extend(unresolved_edges(comparison, &resolutions));
    }
    differences
}

fn compare_manifest<'w>(
    comparison: &Comparison<'w>,
    pair @ (manifest, importer): Pair<'w>,
    resolutions: &Resolutions<'w>,
) -> Vec<Difference> {
    let workspace = comparison.workspace;
    let Some(importer) = importer.filter(|importer| {
        manifest.package_name().is_none_or(|name| importer.name.as_deref() == Some(name))
    }) else {
        return Vec::from_iter(
            (!workspace.settings.has_linked_members)
                .then(|| comparison.unknown_member(pair, Verdict::Fails)),
        );
    };
    let mut changes = comparison.changes(manifest, importer, &Recording { kind, is_same });
    // The manifest's own `dependenciesMeta` can make a dependency optional too.
    changes.retain(|change| !matches!(change, Change::Moved(moved, _) if moved.field().is_direct() && manifest.source.text.contains("\"dependenciesMeta\"")));
    if !changes.is_empty() || workspace.settings.has_yarn_plugins {
        let is_extended = manifest
            .package_name()
            .is_some_and(|name| workspace.is_amended(AmendmentKind::Extension, name));
        return changes
            .into_iter()
            .filter(|_| !is_extended)
            .filter_map(|change| comparison.report(change, Verdict::Fails))
            .collect();
    }
    let installed =
        declared(comparison, manifest).filter(|dependency| dependency.field().is_direct());
    installed
        .filter_map(|dependency| {
            unresolved(comparison, dependency, resolutions).filter(|_| kind(dependency).is_some())
        })
        .collect()
}

/// Prod and dev are recorded as one.
fn kind(dependency: Dependency) -> Option<EdgeKind> {
    let is_optional =
        || dependency.namesakes().any(|dependency| dependency.field() == Field::Optional);
    own_kind(dependency).map(|kind| match kind {
        EdgeKind::Dev if is_optional() => EdgeKind::Optional,
        EdgeKind::Dev => EdgeKind::Prod,
        kind => kind,
    })
}

fn is_same(dependency: Dependency, recorded: &str) -> bool {
    let is_rewritten_peer = !dependency.field().is_direct()
        && recorded == "*"
        && !dependency.specifier().is_strict_range();
    dependency.text() == recorded
        || recorded.strip_prefix("npm:") == Some(dependency.text())
        || is_rewritten_peer
}

/// The member's entry is as written, but the package that it leads to is filed under the range
/// that a catalog or a resolution gives.
fn unresolved(
    comparison: &Comparison,
    dependency: Dependency,
    resolutions: &Resolutions,
) -> Option<Difference> {
    let (lockfile, entry) = (comparison.lockfile, dependency.resolved());
    if let Some(missing) =
        missing_descriptor(comparison, dependency.name(), entry.specifier(), resolutions)
    {
        return comparison.at(
            missing.unwrap_or(entry),
            Verdict::Fails,
            cause(dependency.name(), missing.unwrap_or(entry).resolved().text()),
        );
    }
    let package = entry
        .request
        .names_sibling()
        .then(|| lockfile.by_descriptor(dependency.name(), entry.text()))??;
    matches!(lockfile.packages[package].origin, Origin::Link(_))
        .then(|| comparison.left_sibling(dependency, Verdict::Fails))?
}

fn unresolved_edges(comparison: &Comparison, resolutions: &Resolutions) -> Vec<Difference> {
    let lockfile = comparison.lockfile;
    let edges = lockfile
        .packages
        .iter()
        .flat_map(|package| lockfile.edges(&package.edges))
        .filter(|edge| !edge.kind.is_peer());
    let doubtful = edges.filter(|edge| {
        resolutions.contains_key(edge.name) || lockfile.resolve("", *edge).is_none()
    });
    let report = |edge: Edge| {
        let wanted = Specifier::parse_in(edge.specifier, comparison.workspace.manager.dialect());
        match missing_descriptor(comparison, edge.name, &wanted, resolutions)? {
            Some(value) => {
                comparison.at(value, Verdict::Fails, cause(edge.name, value.resolved().text()))
            }
            None => Some(comparison.in_lockfile(
                edge.span,
                Verdict::Fails,
                Some(edge.name),
                cause(edge.name, edge.specifier),
            )),
        }
    };
    doubtful.filter_map(report).collect()
}

fn cause(name: &str, range: &str) -> String {
    format!(
        "the lockfile does not have {}",
        quoted(&format!("{name}@{}", range.trim_start_matches("npm:")))
    )
}

/// `Some` if no descriptor that the request may turn into is a key, with the resolution that surely
/// applies.
fn missing_descriptor<'w>(
    comparison: &Comparison,
    name: &str,
    wanted: &Specifier,
    resolutions: &Resolutions<'w>,
) -> Option<Option<Dependency<'w>>> {
    // Other sources are filed under a spelling of Yarn's own.
    let may_be_key = |specifier: &Specifier| {
        comparison.lockfile.by_descriptor(name, specifier.text()).is_some()
            || !matches!(specifier.form, Form::Plain | Form::Alias(Registry::Npm))
            || specifier.text().is_empty()
    };
    let applying = resolutions.get(name).map(Vec::as_slice).unwrap_or_default();
    let always = applying
        .iter()
        .find(|(key, _)| !key.is_nested && key.selector.is_none())
        .map(|(_, value)| *value);
    let is_found = (always.is_none() && may_be_key(wanted))
        || applying.iter().any(|(_, value)| may_be_key(value.resolved().specifier()));
    (!is_found).then_some(always)
}
