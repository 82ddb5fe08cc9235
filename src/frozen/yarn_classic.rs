//! Yarn 1 checks that each `name@range` of the root is a key of the lockfile. It never checks a
//! member's dependencies, or those of a locked package.

use foldhash::HashSet;

use super::changes::own_kind;
use super::comparison::Comparison;
use super::fit::allows;
use super::problem::{Problem, Verdict};
use super::{Checks, cause, entries, skip};
use crate::lockfile::{Edge, PackageSet};
use crate::resolve::{links, overrides};
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Role};

pub(super) const CHECKS: Checks =
    Checks { graph: check_graph, settings: check_resolutions, manifests: check_manifests };

fn check_graph(comparison: &Comparison) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    let installed = requested_packages(comparison);
    let mut problems = entries::malformed_hashes(comparison, &installed);
    problems.extend(entries::missing_versions(comparison, &installed));
    for id in lockfile.ids().filter(|&id| installed.contains(id)) {
        for edge in lockfile.dangling_edges(&lockfile[id].edges) {
            if needs_entry(comparison, edge) {
                problems.push(entries::missing_entry(&lockfile[id], edge, Verdict::Unlocked));
            }
        }
    }
    // A missing entry also hides what it depends on, which would all look unused.
    let workspace = comparison.workspace;
    if problems.is_empty()
        && workspace.is_complete()
        && !workspace.manager.installs_generated_files()
    {
        let mut manifests = comparison.manifests();
        if manifests.all(|manifest| compare_manifest(comparison, manifest).is_empty()) {
            problems.extend(entries::leftovers(comparison, &installed, Verdict::Rewritten));
        }
    }
    problems
}

/// The packages that any file of the workspace leads to.
fn requested_packages(comparison: &Comparison) -> PackageSet {
    let lockfile = comparison.lockfile;
    let mut roots = Vec::new();
    // Yarn normalises a path in the key, so every entry of that name counts.
    let mut respelled = HashSet::default();
    for request in &comparison.workspace.requests {
        roots.extend(lockfile.by_descriptor(&request.name, request.specifier.text()));
        if !matches!(request.specifier.form, Form::Plain) && respelled.insert(&request.name) {
            roots.extend(lockfile.slots_of(&request.name).iter().map(|slot| slot.package));
        }
    }
    lockfile.reached_from(roots)
}

/// A sibling has no entry, and the entry for a path or URL may be spelled differently.
fn needs_entry(comparison: &Comparison, edge: Edge) -> bool {
    !edge.specifier.contains([':', '/'])
        && comparison.workspace.siblings_named(edge.name).next().is_none()
}

fn check_resolutions(comparison: &Comparison) -> Vec<Problem> {
    let mut problems = Vec::new();
    for (_, value) in comparison.workspace.overrides() {
        if !value.is_directive() && is_missing(comparison, value) {
            let is_applied = comparison.lockfile.has(value.name());
            let verdict = if is_applied { Verdict::Unlocked } else { Verdict::Rewritten };
            problems.push(not_locked(comparison, value, verdict));
        }
    }
    problems
}

fn check_manifests(comparison: &Comparison) -> Vec<Problem> {
    if comparison.manager.installs_generated_files() {
        let why = "Rush locks manifests that it generates";
        return vec![Problem::skipped(skip::unsupported("rush", "the manifests", why))];
    }
    comparison.in_each_manifest(|manifest| compare_manifest(comparison, manifest))
}

fn compare_manifest<'w>(comparison: &Comparison<'w>, manifest: &'w Document) -> Vec<Problem> {
    let verdict = if manifest.role == Role::Root { Verdict::Stale } else { Verdict::Unlocked };
    let mut problems = Vec::new();
    for dependency in comparison.declared(manifest) {
        if own_kind(dependency).is_none_or(|kind| kind.is_peer()) {
            continue;
        }
        if is_missing(comparison, dependency) {
            problems.push(not_locked(comparison, dependency, verdict));
        } else {
            problems.extend(check_version(comparison, dependency, verdict));
        }
    }
    problems
}

fn is_missing(comparison: &Comparison, dependency: Dependency) -> bool {
    let lockfile = comparison.lockfile;
    if lockfile.by_descriptor(dependency.name(), dependency.text()).is_some() {
        return false;
    }
    let Some(sibling) = links::sibling(dependency) else {
        // Yarn normalises a path in the key.
        return !matches!(dependency.form(), Form::Local(_)) || !lockfile.has(dependency.name());
    };
    let versions = dependency.range().zip(sibling.package.version.as_ref());
    versions.is_some_and(|(range, version)| !range.contains(version))
}

/// Yarn drops an entry whose version is outside the range in its key.
fn check_version(
    comparison: &Comparison,
    dependency: Dependency,
    verdict: Verdict,
) -> Option<Problem> {
    let lockfile = comparison.lockfile;
    let package = lockfile.package(lockfile.by_descriptor(dependency.name(), dependency.text())?);
    if !matches!(dependency.form(), Form::Plain)
        || package.version.is_none()
        || allows(dependency.specifier(), package)
        || overrides::of_name(dependency).any(|(_, value)| allows(value.specifier(), package))
    {
        return None;
    }
    Some(comparison.at(dependency, verdict, cause::version_misses_range(&package.title())))
}

fn not_locked(comparison: &Comparison, dependency: Dependency, verdict: Verdict) -> Problem {
    let descriptor = format!("{}@{}", dependency.name(), dependency.text());
    comparison.at(dependency, verdict, cause::not_locked(&descriptor))
}
