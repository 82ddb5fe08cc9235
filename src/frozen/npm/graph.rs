//! The edges between npm's locked packages. Each must lead to a package that satisfies it.

use foldhash::{HashMap, HashSet};

use super::overrides::{Applying, Overrides};
use super::peers::PeerConflicts;
use super::{misfit, no_version};
use crate::files::paths;
use crate::frozen::comparison::Comparison;
use crate::frozen::fit::{allows, allows_version};
use crate::frozen::problem::{Problem, Verdict};
use crate::frozen::{cause, entries, skip};
use crate::lockfile::{Edge, EdgeKind, LockFormat, Origin, Package, PackageId, PackageSet};
use crate::manager::Feature;
use crate::semver::{Style, Version};
use crate::specifier::Specifier;
use crate::workspace::{AmendmentKind, Role, Switch};

pub(super) fn check(comparison: &Comparison) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    let by_root = reached_from(comparison, |role| role == Role::Root);
    let installed = reached_from(comparison, |_| true);
    let mut problems = entries::malformed_hashes(comparison, &installed);
    if lockfile.format == LockFormat::OldNpm {
        let what = "the dependencies of locked packages";
        let why = "version 1 of the format does not record peers or which ones are optional";
        let reason = skip::unsupported("old-graph", what, why);
        problems.push(Problem::skipped(reason.advice("run `npm install` with npm 7 or later")));
        return problems;
    }
    problems.extend(foreign_binaries(comparison, &installed));
    let mut edges = EdgeCheck {
        comparison,
        by_root,
        overrides: Overrides::new(comparison),
        peers: PeerConflicts::new(comparison),
        extended: extended_edges(comparison),
        specifiers: HashMap::default(),
    };
    for id in lockfile.ids().filter(|&id| installed.contains(id)) {
        if !lockfile[id].is_self_contained {
            for edge in lockfile.edges(&lockfile[id].edges) {
                problems.extend(edges.check(id, edge));
            }
        }
    }
    problems
}

/// The packages that the manifests with a wanted role lead to, as they are now.
fn reached_from(comparison: &Comparison, is_wanted: fn(Role) -> bool) -> PackageSet {
    let lockfile = comparison.lockfile;
    let mut roots = Vec::new();
    // A request that is locked only at the top leads to the same package from every manifest.
    let mut is_done = vec![false; comparison.workspace.requests.len()];
    for manifest in comparison.manifests().filter(|manifest| is_wanted(manifest.role)) {
        for dependency in comparison.declared(manifest) {
            if is_done[dependency.request_id().index()] {
                continue;
            }
            match lockfile.slots_of(dependency.name()) {
                [only] if only.qualifier.is_empty() => {
                    is_done[dependency.request_id().index()] = true;
                    roots.push(only.package);
                }
                _ => {
                    let location = comparison.workspace.importer_key(comparison.lock, manifest);
                    roots.extend(lockfile.nearest(&location, dependency.name()));
                }
            }
        }
    }
    lockfile.reached_from(roots)
}

/// The dependents and dependencies whose range a package extension may replace.
fn extended_edges<'w>(comparison: &Comparison<'w>) -> HashSet<(&'w str, &'w str)> {
    let workspace = comparison.workspace;
    let mut edges = HashSet::default();
    for (holder, extension) in workspace.amendments(AmendmentKind::Extension) {
        for added in workspace.added_by(holder, extension) {
            edges.insert((extension.name(), added.name()));
        }
    }
    edges
}

/// A binary that only optional dependencies lead to must be marked as optional itself. Otherwise
/// older releases try to install it on every platform.
fn foreign_binaries(comparison: &Comparison, installed: &PackageSet) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    let mut required = None;
    let mut problems = Vec::new();
    for id in lockfile.ids().filter(|&id| installed.contains(id)) {
        let package = lockfile.package(id);
        let Some(platform) = &package.required_platform else {
            continue;
        };
        if required.get_or_insert_with(|| entries::required_packages(comparison)).contains(id) {
            continue;
        }
        // Most CI runs on Linux x64, so a binary for that fails only elsewhere.
        let is_usual = platform.supports("linux", "x64");
        let verdict = if is_usual { Verdict::Unreliable } else { Verdict::Invalid };
        let problem = Problem::in_lockfile(package.span, verdict, cause::foreign_binary(package));
        problems.extend(comparison.unless(Feature::ForeignBinaryPasses, problem));
    }
    problems
}

struct EdgeCheck<'c, 'w> {
    comparison: &'c Comparison<'w>,
    /// npm's search for broken edges does not pass through links, so it misses whatever only
    /// members reach.
    by_root: PackageSet,
    overrides: Overrides<'w>,
    peers: PeerConflicts<'c, 'w>,
    extended: HashSet<(&'w str, &'w str)>,
    /// The specifiers that were parsed so far.
    specifiers: HashMap<&'w str, Specifier>,
}

impl<'w> EdgeCheck<'_, 'w> {
    fn check(&mut self, id: PackageId, edge: Edge<'w>) -> Option<Problem> {
        let comparison = self.comparison;
        let dependent = comparison.lockfile.package(id);
        let skips_peers = comparison.workspace.settings.is_on(Switch::LegacyPeerDeps);
        if edge.kind == EdgeKind::Dev
            || (edge.kind.is_peer() && skips_peers)
            || self.extended.contains(&(&*dependent.name, edge.name))
        {
            return None;
        }
        let Some(target) = edge.target else {
            return self.missing(id, edge);
        };
        let applying = self.overrides.applying(id, edge);
        let package = comparison.lockfile.package(target);
        if !self.fits(edge, &applying, package) {
            return self.misfit(id, edge, &applying, target);
        }
        let unmet = applying.possible.first()?;
        let is_any_met = applying.possible.iter().any(|value| allows(value.specifier(), package));
        if is_any_met || !applying.certain.is_empty() || !self.by_root.contains(id) {
            return None;
        }
        let cause = cause::version_misses_override(&package.title());
        let reason = skip::undecided(&cause, "the path by which npm reaches the package");
        Some(comparison.at(*unmet, Verdict::Skipped, reason))
    }

    fn missing(&self, id: PackageId, edge: Edge) -> Option<Problem> {
        let is_seen = self.by_root.contains(id);
        let verdict = match edge.kind {
            EdgeKind::OptionalPeer => return None,
            EdgeKind::Peer if !is_seen => Verdict::Rewritten,
            _ if !is_seen => Verdict::NotInstalled,
            EdgeKind::Optional if !self.comparison.manager.lacks(Feature::PrunedOptionalPasses) => {
                Verdict::NotInstalled
            }
            _ => Verdict::Stale,
        };
        Some(entries::missing_entry(self.comparison.lockfile.package(id), edge, verdict))
    }

    /// Whether `package` is what the edge requests, or what an override puts in its place.
    fn fits(&mut self, edge: Edge<'w>, applying: &Applying, package: &Package) -> bool {
        let mut overrides = applying.certain.iter().chain(&applying.possible);
        overrides.any(|value| allows(value.specifier(), package))
            || (applying.certain.is_empty() && self.fits_own_range(edge, package))
    }

    fn fits_own_range(&mut self, edge: Edge<'w>, package: &Package) -> bool {
        let version = self.version_of(package);
        if let Some(fits) = version.as_ref().and_then(|it| Style::allows(edge.specifier, it)) {
            return fits;
        }
        let entry = self.specifiers.entry(edge.specifier);
        let wanted = entry.or_insert_with(|| Specifier::parse(edge.specifier));
        match version {
            Some(version) if package.is_link() => allows_version(wanted, &version),
            _ => allows(wanted, package),
        }
    }

    /// A link has the version that its member has now.
    fn version_of(&self, package: &Package) -> Option<Version> {
        let Origin::Link(folder) = &package.origin else {
            return package.version.clone();
        };
        let workspace = self.comparison.workspace;
        let member = workspace.package_in(&paths::resolve(&workspace.root, &**folder))?;
        member.package.version.clone()
    }

    fn misfit(
        &mut self,
        id: PackageId,
        edge: Edge<'w>,
        applying: &Applying<'w>,
        target: PackageId,
    ) -> Option<Problem> {
        let comparison = self.comparison;
        let dependent = comparison.lockfile.package(id);
        let package = comparison.lockfile.package(target);
        let is_seen = self.by_root.contains(id);
        if package.origin == Origin::Registry && package.version.is_none() {
            let problem = no_version(comparison, target);
            let verdict = if is_seen { problem.verdict } else { Verdict::Unreliable };
            return Some(Problem { verdict, ..problem });
        }
        let locked = match self.version_of(package) {
            Some(version) => format!("{}@{version}", package.name),
            None => package.title(),
        };
        if edge.kind.is_peer() {
            if !is_seen {
                return None;
            }
            return self.peers.judge(id, edge, &locked, applying.certain.first().copied());
        }
        let verdict = if is_seen {
            misfit(comparison, &dependent.location, edge.name, |outer| {
                self.fits(edge, applying, outer)
            })
        } else {
            Verdict::Rewritten
        };
        Some(match applying.certain.first() {
            Some(&value) => comparison.at(value, verdict, cause::version_misses_override(&locked)),
            None => {
                let cause = cause::unsatisfied(&dependent.title(), edge, &locked);
                Problem::in_lockfile(edge.span, verdict, cause).named(edge.name)
            }
        })
    }
}
