//! Checks the references in pnpm-lock.yaml. No hook can repair one that does not resolve.

use crate::frozen::comparison::Comparison;
use crate::frozen::problem::{Problem, Verdict};
use crate::frozen::{cause, entries, skip};
use crate::lockfile::{Edge, FlawKind, Package};

pub(super) fn check(comparison: &Comparison) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    if !lockfile.has_packages {
        let why = "version 13 of the format is experimental";
        return vec![Problem::skipped(skip::unsupported("format-13", "the locked packages", why))];
    }
    // pnpm never looks at an entry that nothing leads to.
    let installed = lockfile.reached_from_importers();
    let mut problems = entries::malformed_hashes(comparison, &installed);
    for importer in &lockfile.importers {
        problems.extend(lockfile.dangling_edges(&importer.edges).map(|edge| dangling(None, edge)));
    }
    for id in lockfile.ids().filter(|&id| installed.contains(id)) {
        let package = lockfile.package(id);
        for edge in lockfile.dangling_edges(&package.edges) {
            problems.push(dangling(Some(package), edge));
        }
    }
    for flaw in &lockfile.flaws {
        if matches!(flaw.kind, FlawKind::MissingMetadata(id) if installed.contains(id)) {
            let cause = cause::missing_metadata(&flaw.subject);
            problems.push(Problem::in_lockfile(flaw.span, Verdict::Invalid, cause));
        }
    }
    problems
}

fn dangling(dependent: Option<&Package>, edge: Edge) -> Problem {
    let entry = format!("{}@{}", edge.name, edge.reference);
    let cause = cause::missing_entry(&entry, edge.kind, dependent.map(Package::title).as_deref());
    Problem::in_lockfile(edge.span, Verdict::Invalid, cause)
}
