//! Whether package-lock.json has a fitting package for each dependency of each manifest.

use foldhash::HashSet;

use super::{misfit, no_version, peers};
use crate::files::paths;
use crate::frozen::changes::{Difference, Verbatim, own_kind};
use crate::frozen::comparison::Comparison;
use crate::frozen::fit::allows;
use crate::frozen::problem::{Problem, Verdict};
use crate::frozen::{cause, skip};
use crate::lockfile::{EdgeKind, Importer, LockFormat, Origin, Package};
use crate::manager::Feature;
use crate::resolve::{self, Link, links, local, overrides};
use crate::workspace::{Dependency, Document, Request, Role, Switch};

pub(super) fn check(comparison: &Comparison) -> Vec<Problem> {
    let workspace = comparison.workspace;
    if workspace.manager.installs_generated_files() {
        let why = "Rush locks manifests that it generates";
        return vec![Problem::skipped(skip::unsupported("rush", "the manifests", why))];
    }
    let requests = workspace.requests.iter();
    let is_settled: Vec<bool> =
        requests.map(|request| fits_everywhere(comparison, request)).collect();
    comparison.in_each_manifest(|manifest| compare_manifest(comparison, manifest, &is_settled))
}

/// Most packages are locked once, at the top, and then one test settles every use of a request.
fn fits_everywhere(comparison: &Comparison, request: &Request) -> bool {
    let [only] = comparison.lockfile.slots_of(&request.name) else {
        return false;
    };
    let package = comparison.lockfile.package(only.package);
    only.qualifier.is_empty()
        && package.origin == Origin::Registry
        && !request.is_overridden_somewhere
        && allows(&request.specifier, package)
}

fn compare_manifest<'w>(
    comparison: &Comparison<'w>,
    manifest: &'w Document,
    is_settled: &[bool],
) -> Vec<Problem> {
    let importer = comparison.importer(manifest);
    if manifest.role == Role::Member && !is_locked_member(comparison, manifest, importer) {
        return vec![unlocked_member(comparison, manifest)];
    }
    let mut problems = Vec::new();
    for dependency in comparison.declared(manifest) {
        if !is_settled[dependency.request_id().index()] {
            problems.extend(check_dependency(comparison, importer, dependency));
        }
    }
    if let Some(importer) = importer {
        let reported: HashSet<Box<str>> = problems.iter().filter_map(|p| p.name.clone()).collect();
        for change in comparison.changes(manifest, importer, &Verbatim) {
            if !reported.contains(change.name()) {
                problems.push(comparison.report(change, check_served(comparison, change)));
            }
        }
    }
    problems
}

/// The verdict for a change to a dependency that still has a package in its place.
fn check_served(comparison: &Comparison, change: Difference) -> Verdict {
    let Difference::Respecified(dependency, recorded) = change else {
        return Verdict::Rewritten;
    };
    let target = recorded.target.map(|id| &comparison.lockfile[id].origin);
    let (Some(Origin::Link(linked)), [(_, wanted)]) = (target, &local::paths(dependency)[..])
    else {
        return Verdict::Rewritten;
    };
    let root = &comparison.workspace.root;
    if overrides_of(dependency).next().is_some() || paths::resolve(root, &**linked) == *wanted {
        return Verdict::Rewritten;
    }
    let mut folders = comparison.lockfile.importers.iter().map(|importer| &*importer.folder);
    if folders.any(|folder| paths::resolve(root, folder) == *wanted) {
        Verdict::Unreliable
    } else {
        Verdict::Stale
    }
}

fn is_locked_member(
    comparison: &Comparison,
    member: &Document,
    importer: Option<&Importer>,
) -> bool {
    let Some(importer) = importer else {
        return false;
    };
    let Some(name) = member.package_name() else {
        return true;
    };
    let link = comparison.lockfile.nearest("", name).map(|id| &comparison.lockfile[id].origin);
    matches!(link, Some(Origin::Link(folder)) if *folder == importer.location)
}

fn unlocked_member(comparison: &Comparison, member: &Document) -> Problem {
    let lockfile = comparison.lockfile;
    let may_be_locked = member.package_name().is_none_or(|name| lockfile.has(name))
        || comparison.manager.lacks(Feature::LockfileFormat3);
    if lockfile.format == LockFormat::OldNpm && may_be_locked {
        let why = "version 1 of the format does not record them";
        return Problem::skipped(skip::unsupported("old-members", "the members", why));
    }
    comparison.unknown_member(member, Verdict::Stale)
}

fn check_dependency(
    comparison: &Comparison,
    importer: Option<&Importer>,
    dependency: Dependency,
) -> Option<Problem> {
    let lockfile = comparison.lockfile;
    let name = dependency.name();
    let location = importer.map_or("", |importer| &importer.location);
    let kind = own_kind(dependency).filter(|&kind| is_followed(comparison, dependency, kind))?;
    let Some(id) = lockfile.nearest(location, name) else {
        return missing(comparison, importer, dependency, kind);
    };
    let locked = lockfile.package(id);
    if is_served_by(dependency, locked) {
        return overridden_in_member(comparison, dependency, locked);
    }
    if locked.is_link() {
        return comparison.left_sibling(dependency, Verdict::Stale);
    }
    if locked.origin == Origin::Registry && locked.version.is_none() {
        let problem = no_version(comparison, id);
        let is_root = dependency.document.role == Role::Root;
        let verdict = if is_root { Verdict::Invalid } else { problem.verdict };
        return Some(Problem { verdict, ..problem });
    }
    if overrides_of(dependency).next().is_some() && allows(dependency.specifier(), locked) {
        // npm does not always look at a member's packages again when an override is added.
        let is_certain = dependency.document.role == Role::Root && !kind.is_peer();
        let verdict = if is_certain { Verdict::Stale } else { Verdict::Rewritten };
        let cause = cause::version_misses_override(&locked.title());
        return Some(comparison.at(dependency, verdict, cause));
    }
    let verdict = misfit(comparison, location, name, |outer| is_served_by(dependency, outer));
    let mut cause = cause::version_misses_range(&locked.title());
    if kind.is_peer() && peers::root_rules_out(comparison, name, dependency.range()).is_some() {
        cause = cause.advice(peers::ALIGN_RANGES);
    }
    let problem = comparison.at(dependency, verdict, cause);
    if kind == EdgeKind::OptionalPeer {
        return comparison.unless(Feature::OptionalPeerMisfitPasses, problem);
    }
    Some(problem)
}

/// Older releases apply an override to a member when they write the lockfile, but not when they
/// check it.
fn overridden_in_member(
    comparison: &Comparison,
    dependency: Dependency,
    locked: &Package,
) -> Option<Problem> {
    if dependency.document.role != Role::Member
        || !dependency.field().is_direct()
        || locked.origin != Origin::Registry
        || allows(dependency.specifier(), locked)
    {
        return None;
    }
    let cause = cause::overridden_in_member(&locked.title());
    let problem = comparison.at(dependency, Verdict::Stale, cause);
    comparison.unless(Feature::OverriddenMemberPasses, problem)
}

fn missing(
    comparison: &Comparison,
    importer: Option<&Importer>,
    dependency: Dependency,
    kind: EdgeKind,
) -> Option<Problem> {
    let name = dependency.name();
    let (verdict, cause) = match kind {
        EdgeKind::OptionalPeer => return None,
        EdgeKind::Optional if was_declared(comparison, importer, dependency) => {
            // Older releases look for it again, and pass only if the registry does not have it.
            let is_certain = comparison.manager.lacks(Feature::PrunedOptionalPasses);
            let verdict = if is_certain { Verdict::Stale } else { Verdict::Unreliable };
            (verdict, cause::optional_not_locked(name))
        }
        _ => (Verdict::Stale, cause::not_locked(name)),
    };
    Some(comparison.at(dependency, verdict, cause))
}

/// Whether npm saw the dependency when it wrote the file, and left it out.
fn was_declared(
    comparison: &Comparison,
    importer: Option<&Importer>,
    dependency: Dependency,
) -> bool {
    importer.is_none_or(|importer| {
        let mut recorded = comparison.lockfile.edges_named(importer, dependency.name());
        recorded.any(|edge| edge.specifier == dependency.text())
    })
}

fn is_followed(comparison: &Comparison, dependency: Dependency, kind: EdgeKind) -> bool {
    !kind.is_peer()
        || (comparison.lockfile.format == LockFormat::Npm
            && !comparison.workspace.settings.is_on(Switch::LegacyPeerDeps)
            && dependency.installed_by(dependency.document).is_none())
}

fn is_served_by(dependency: Dependency, package: &Package) -> bool {
    if package.is_link() {
        return links::outcome(dependency).is_none_or(|(link, _)| link != Link::Missed);
    }
    // Which of several overrides wins differs between releases.
    let mut overrides = overrides_of(dependency).peekable();
    if overrides.peek().is_none() {
        return allows(dependency.specifier(), package);
    }
    overrides.any(|value| allows(resolve::definition(value).specifier(), package))
}

fn overrides_of(dependency: Dependency<'_>) -> impl Iterator<Item = Dependency<'_>> {
    overrides::covering(dependency).chain(overrides::of_peer(dependency))
}
