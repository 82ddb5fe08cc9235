//! `npm ci` compares no text. It fails if a dependency does not resolve, or to a package that does not
//! satisfy it.

mod graph;
mod manifests;
mod overrides;
mod peers;
mod settings;

use super::comparison::Comparison;
use super::problem::{Problem, Verdict};
use super::{Checks, cause};
use crate::lockfile::{FlawKind, Integrity, Package, PackageId};

pub(super) const CHECKS: Checks =
    Checks { graph: graph::check, settings: settings::check, manifests: manifests::check };

/// The verdict where the nearest copy of `name` does not fit.
///
/// If the copy further up fits, npm uses it unless the registry has a newer match, and then `npm
/// ci` sees nothing new to lock.
fn misfit(
    comparison: &Comparison,
    location: &str,
    name: &str,
    fits: impl FnOnce(&Package) -> bool,
) -> Verdict {
    let outer = comparison.lockfile.shadowed(location, name);
    if outer.is_some_and(fits) { Verdict::Unreliable } else { Verdict::Stale }
}

/// The problem of an entry without a valid version that the root does not depend on directly.
///
/// npm resolves the dependency again, and keeps the entry if the result has the same hash.
fn no_version(comparison: &Comparison, id: PackageId) -> Problem {
    let lockfile = comparison.lockfile;
    let package = lockfile.package(id);
    let is_malformed = lockfile.flaws.iter().any(|it| it.kind == FlawKind::MalformedVersion(id));
    let is_certain = is_malformed || package.integrity == Integrity::Missing;
    let verdict = if is_certain { Verdict::Invalid } else { Verdict::Unreliable };
    Problem::in_lockfile(package.span, verdict, cause::no_version(package))
}
