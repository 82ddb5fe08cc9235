//! Deno records the set of ranges that each manifest requests, in a spelling of its own.

use foldhash::HashSet;

use super::changes::Difference;
use super::comparison::Comparison;
use super::problem::{Problem, Verdict};
use super::{Checks, cause, entries, skip};
use crate::lockfile::{Edge, EdgeKind, FlawKind};
use crate::manager::Feature;
use crate::resolve::{self, links};
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Field};

pub(super) const CHECKS: Checks =
    Checks { graph: check_graph, settings: check_overrides, manifests: check_manifests };

/// Deno checks every entry when it loads the file, whether or not anything depends on it.
fn check_graph(comparison: &Comparison) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    let mut problems = entries::malformed_hashes(comparison, &lockfile.reached_from_importers());
    problems.extend(entries::missing_versions(comparison, &lockfile.reached_from(lockfile.ids())));
    for flaw in lockfile.flaws.iter().filter(|flaw| flaw.kind == FlawKind::DanglingSpecifier) {
        let cause = cause::missing_entry(&flaw.subject, EdgeKind::Prod, None);
        problems.push(Problem::in_lockfile(flaw.span, Verdict::Invalid, cause));
    }
    for package in lockfile.packages() {
        // An edge with a specifier belongs to a JSR package, which Deno resolves when it is used.
        for edge in lockfile.dangling_edges(&package.edges).filter(|it| it.specifier.is_empty()) {
            problems.push(entries::missing_entry(package, edge, Verdict::Invalid));
        }
    }
    problems
}

fn check_overrides(comparison: &Comparison) -> Vec<Problem> {
    let is_recorded = !comparison.lockfile.settings.overrides.is_empty();
    let problems = comparison.compare_plain_overrides();
    if is_recorded || comparison.manager.has(Feature::LocksOverrides) {
        return problems;
    }
    if comparison.manager.lacks(Feature::LocksOverrides) {
        return Vec::new();
    }
    let failing = problems.into_iter().filter(|problem| problem.verdict.fails());
    failing.filter_map(|problem| comparison.unless(Feature::LocksOverrides, problem)).collect()
}

fn check_manifests(comparison: &Comparison) -> Vec<Problem> {
    let mut problems =
        comparison.in_each_manifest(|manifest| compare_manifest(comparison, manifest));
    // Beside a package.json, the root's deno.json counts as a settings file.
    for file in comparison.documents.iter().filter(|it| it.is_deno_json() && !it.is_manifest()) {
        problems.extend(compare_manifest(comparison, file));
    }
    problems.extend(comparison.former_members(Verdict::Stale));
    problems
}

fn compare_manifest<'w>(comparison: &Comparison<'w>, manifest: &'w Document) -> Vec<Problem> {
    let kind = if manifest.is_deno_json() { EdgeKind::Import } else { EdgeKind::Prod };
    let importer = comparison.importer(manifest);
    let edges = importer.into_iter().flat_map(|it| comparison.lockfile.edges(&it.edges));
    let mut recorded: Vec<Edge> = edges.filter(|edge| edge.kind == kind).collect();
    recorded.sort_by_key(|edge| edge.name);
    let mut is_requested = vec![false; recorded.len()];
    let mut changed_names = HashSet::default();
    let mut problems = Vec::new();
    for dependency in comparison.declared(manifest).filter(|&it| is_from_registry(it)) {
        let wanted = resolve::definition(dependency);
        let name = wanted.request.target();
        let first = recorded.partition_point(|edge| edge.name < name);
        let named = first..recorded.partition_point(|edge| edge.name <= name);
        let same = named.clone().find(|&index| is_spelling_of(wanted, recorded[index].specifier));
        if let Some(index) = same {
            is_requested[index] = true;
        }
        if !is_installed(dependency) {
            continue;
        }
        let problem = match same {
            _ if links::sibling(dependency).is_some() => left_sibling(comparison, dependency),
            Some(index) => unresolved(comparison, dependency, recorded[index]),
            None => {
                changed_names.insert(name);
                let change = match recorded[named].first() {
                    Some(&edge) => Difference::Respecified(dependency, edge),
                    None => Difference::Added(dependency),
                };
                Some(comparison.report(change, Verdict::Stale))
            }
        };
        problems.extend(problem);
    }
    if manifest.package.has_import_map {
        let why = "they are in a separate file";
        let what = "the imports of `importMap`";
        problems.push(Problem::skipped(skip::unsupported("import-map", what, why)));
        return problems;
    }
    changed_names.extend(manifest.package.other_requests.iter().map(|name| &**name));
    for (edge, is_requested) in recorded.into_iter().zip(is_requested) {
        // Deno records a JSR dependency of package.json under its name on npm.
        if !is_requested && !changed_names.contains(edge.name) && !edge.name.starts_with("@jsr/") {
            problems.push(comparison.report(Difference::Removed(manifest, edge), Verdict::Stale));
        }
    }
    problems
}

/// Deno reads only these two fields of a local manifest.
fn is_from_registry(dependency: Dependency) -> bool {
    matches!(dependency.field(), Field::Dependencies | Field::Dev)
        && matches!(
            resolve::definition(dependency).form(),
            Form::Plain | Form::Alias(_) | Form::Invalid(_)
        )
}

fn is_installed(dependency: Dependency) -> bool {
    dependency.installed_by(dependency.document) == Some(dependency)
}

/// Deno has a parser of its own, so any spelling is accepted for a range that is not strict.
fn is_spelling_of(wanted: Dependency, recorded: &str) -> bool {
    let specifier = wanted.specifier();
    let is_strict = specifier.sound_range().is_some_and(|range| range.is_strict());
    wanted.means(recorded) || (!is_strict && specifier.tag().is_none())
}

/// The range is recorded for the manifest, but `specifiers` has no version for it.
fn unresolved(comparison: &Comparison, dependency: Dependency, edge: Edge) -> Option<Problem> {
    let mut slots = comparison.lockfile.slots_of(edge.name).iter();
    if edge.target.is_some()
        || slots.any(|slot| resolve::definition(dependency).means(&slot.qualifier))
    {
        return None;
    }
    let cause = cause::not_locked(&format!("{}@{}", edge.name, edge.specifier));
    Some(comparison.at(dependency, Verdict::Stale, cause))
}

fn left_sibling(comparison: &Comparison, dependency: Dependency) -> Option<Problem> {
    if dependency.is_import() || comparison.lockfile.has(dependency.name()) {
        return None;
    }
    comparison.left_sibling(dependency, Verdict::Stale)
}
