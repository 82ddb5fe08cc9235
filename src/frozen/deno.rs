//! Deno records the set of ranges that each manifest asks for, in a spelling of its own.

use foldhash::HashSet;

use super::changes::{Change, declared};
use super::comparison::{Comparison, Difference, Verdict};
use crate::lockfile::{Edge, EdgeKind};
use crate::manager::Feature;
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Field};

pub(super) fn compare(comparison: &Comparison) -> Vec<Difference> {
    let manifests = comparison.documents().filter(|document| {
        document.is_complete() && (document.is_manifest() || document.is_deno_json())
    });
    let mut differences: Vec<Difference> =
        manifests.flat_map(|manifest| compare_manifest(comparison, manifest)).collect();
    differences.extend(comparison.former_members(Verdict::Fails));
    if comparison.workspace.manager.has(Feature::LocksOverrides)
        || comparison.lockfile.settings("overrides").next().is_some()
    {
        differences.extend(comparison.compare_plain_overrides());
    }
    differences
}

fn compare_manifest<'w>(comparison: &Comparison<'w>, manifest: &'w Document) -> Vec<Difference> {
    let (lockfile, (_, importer)) = (comparison.lockfile, comparison.pair(manifest));
    let kind = if manifest.is_deno_json() { EdgeKind::Import } else { EdgeKind::Prod };
    let recorded = |name: &'w str| {
        importer
            .into_iter()
            .flat_map(move |importer| lockfile.edges_named(importer, name))
            .filter(move |edge| edge.kind == kind)
    };
    let is_from_registry = |dependency: &Dependency| {
        matches!(dependency.resolved().form(), Form::Plain | Form::Alias(_))
    };
    let asked = || declared(comparison, manifest).filter(is_from_registry);
    let is_installed = |dependency: &Dependency| {
        matches!(dependency.field(), Field::Dependencies | Field::Dev)
            && dependency.installed_by(manifest) == Some(*dependency)
    };
    let changed = asked()
        .filter(|dependency| is_installed(dependency) && dependency.sibling().is_none())
        .filter_map(|dependency| {
            let wanted = dependency.resolved();
            let mut edges = recorded(wanted.request.target());
            let first = edges.next();
            let is_same = |edge: Edge| {
                wanted.means(edge.specifier)
                    || wanted.specifier().sound_range().is_none_or(|range| !range.is_strict())
                        && wanted.specifier().tag().is_none()
            };
            (!first.into_iter().chain(edges).any(is_same)).then(|| {
                first
                    .map_or(Change::Added(dependency), |edge| Change::Respecified(dependency, edge))
            })
        });
    let targets: HashSet<&str> =
        asked().map(|dependency| dependency.resolved().request.target()).collect();
    let is_gone = |edge: &Edge| {
        // Other keys of deno.json name packages too, such as `scopes` and `compilerOptions`.
        let is_mentioned =
            || [edge.name, "\"importMap\""].iter().any(|word| manifest.source.text.contains(word));
        edge.kind == kind
            && !targets.contains(edge.name)
            && !edge.name.starts_with("@jsr/")
            && !is_mentioned()
    };
    let edges = importer.into_iter().flat_map(|importer| lockfile.edges(&importer.edges));
    let removed = edges.filter(is_gone).map(|edge| Change::Removed(manifest, edge));
    let is_unlocked = |dependency: &Dependency| {
        dependency.request.names_sibling()
            && !dependency.is_import()
            && !lockfile.has(dependency.name())
    };
    let left = asked()
        .filter(is_unlocked)
        .filter_map(|dependency| comparison.left_sibling(dependency, Verdict::Fails));
    changed
        .chain(removed)
        .filter_map(|change| comparison.report(change, Verdict::Fails))
        .chain(left)
        .collect()
}
