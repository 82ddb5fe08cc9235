//! What `npm ci` does if the peer of a locked package is locked at a version outside its range.
//!
//! npm tries to put a fitting version in that place. If it can, the tree differs from the lockfile
//! and the install fails. If it cannot, the install fails only if the conflict is the project's own.

use foldhash::{HashMap, HashSet};

use crate::frozen::comparison::Comparison;
use crate::frozen::problem::{Cause, Problem, Verdict};
use crate::frozen::{cause, skip};
use crate::lockfile::{Edge, EdgeKind, Lockfile, PackageId, PackageSet};
use crate::manager::Feature;
use crate::semver::Range;
use crate::workspace::{Dependency, Switch};

pub(super) const ALIGN_RANGES: &str = "change the ranges so that they agree, and run `npm install`; \
    or accept the conflict with `npm config set legacy-peer-deps=true --location=project`";
const INSTALL_OR_ACCEPT: &str = "run `npm install`, and commit the lockfile; if you install with \
    `--legacy-peer-deps`, set `legacy-peer-deps=true` in .npmrc";

pub(super) struct PeerConflicts<'c, 'w> {
    comparison: &'c Comparison<'w>,
    /// Built for the first conflict, since most lockfiles have none.
    index: Option<PeerIndex>,
}

/// A peer set is a package together with its peers, their peers and so on. npm moves it as a whole.
struct PeerIndex {
    /// The packages in the peer set of a manifest's dependency.
    own: PackageSet,
    /// For a package that npm cannot move deeper: the ranges of the peers that hold it in place.
    held_by: HashMap<PackageId, HashSet<Box<str>>>,
}

impl<'c, 'w> PeerConflicts<'c, 'w> {
    pub fn new(comparison: &'c Comparison<'w>) -> Self {
        Self { comparison, index: None }
    }

    /// `edge` is a peer of `dependent` that `locked` does not satisfy. `replacement` is the override
    /// of its range.
    pub fn judge(
        &mut self,
        dependent: PackageId,
        edge: Edge,
        locked: &str,
        replacement: Option<Dependency>,
    ) -> Option<Problem> {
        let comparison = self.comparison;
        let cause = match replacement {
            Some(_) => cause::version_misses_override(locked),
            None => cause::unsatisfied(&comparison.lockfile[dependent].title(), edge, locked),
        };
        let problem = match replacement {
            Some(value) => comparison.at(value, Verdict::Stale, cause),
            None => self.check_own_range(dependent, edge, cause)?,
        };
        if edge.kind == EdgeKind::OptionalPeer && problem.verdict == Verdict::Stale {
            return comparison.unless(Feature::OptionalPeerMisfitPasses, problem);
        }
        let is_tolerated = edge.kind == EdgeKind::OptionalPeer
            && comparison.manager.has(Feature::OptionalPeerMisfitPasses);
        if is_tolerated { None } else { Some(problem) }
    }

    fn check_own_range(
        &mut self,
        dependent: PackageId,
        edge: Edge,
        cause: Cause,
    ) -> Option<Problem> {
        let comparison = self.comparison;
        let settings = &comparison.workspace.settings;
        let index = self.index.get_or_insert_with(|| PeerIndex::new(comparison));
        let host = edge.target?;
        let range = edge.specifier.parse::<Range>().ok();
        let is_at_top = comparison.lockfile.nearest("", edge.name) == Some(host);
        let by_root =
            if is_at_top { root_rules_out(comparison, edge.name, range.as_ref()) } else { None };
        let holders = index.held_by.get(&host).into_iter().flatten();
        let mut other_ranges = holders.filter(|other| ***other != *edge.specifier).peekable();
        let is_held = other_ranges.peek().is_some();
        let is_conflict = by_root.is_some()
            || comparison.lockfile[host].is_link()
            || other_ranges.any(|other| is_disjoint(other, range.as_ref()));
        let must_resolve = (index.own.contains(dependent)
            || settings.is_on(Switch::StrictPeerDeps))
            && !settings.is_on(Switch::Force);

        let (verdict, cause) = match (is_conflict, must_resolve) {
            (true, true) => (Verdict::Stale, cause.advice(ALIGN_RANGES)),
            // npm warns, and keeps the tree as it is.
            (true, false) => return None,
            (false, false) if is_held => {
                (Verdict::Skipped, skip::undecided(&cause, "the versions in the registry"))
            }
            (false, _) => (Verdict::Stale, cause.advice(INSTALL_OR_ACCEPT)),
        };
        Some(match by_root {
            Some(declared) => comparison.at(declared, verdict, cause),
            None => Problem::in_lockfile(edge.span, verdict, cause).named(edge.name),
        })
    }
}

/// The root's dependency on `name`, if it shares no version with `range`.
pub(super) fn root_rules_out<'w>(
    comparison: &Comparison<'w>,
    name: &str,
    range: Option<&Range>,
) -> Option<Dependency<'w>> {
    let workspace = comparison.workspace;
    let root = workspace.root_manifest()?;
    let any =
        workspace.dependencies_named(root, name).find(|entry| entry.field().holds_packages())?;
    let declared = any.installed_by(root).unwrap_or(any);
    let shares_a_version = declared.range().zip(range).is_some_and(|(a, b)| a.intersects(b));
    if shares_a_version { None } else { Some(declared) }
}

fn is_disjoint(text: &str, range: Option<&Range>) -> bool {
    text.parse::<Range>().ok().zip(range).is_some_and(|(a, b)| !a.intersects(b))
}

impl PeerIndex {
    fn new(comparison: &Comparison) -> Self {
        let lockfile = comparison.lockfile;
        let mut held_by: HashMap<PackageId, HashSet<Box<str>>> = HashMap::default();
        let mut declared = Vec::new();
        // A package cannot move deeper if its dependent's own node_modules holds it.
        let mut anchors = Vec::new();
        for importer in &lockfile.importers {
            for edge in lockfile.edges(&importer.edges) {
                let Some(target) = edge.target else {
                    continue;
                };
                declared.push(target);
                if edge.kind.is_peer() {
                    held_by.entry(target).or_default().insert(edge.specifier.into());
                }
                if edge.kind.is_peer() || is_child(lockfile, &importer.location, edge) {
                    anchors.push(target);
                }
            }
        }
        for package in lockfile.packages() {
            let edges = lockfile.edges(&package.edges).filter(|edge| !edge.kind.is_peer());
            let children = edges.filter(|&edge| is_child(lockfile, &package.location, edge));
            anchors.extend(children.filter_map(|edge| edge.target));
        }
        let anchored = lockfile.reached_through(anchors, EdgeKind::is_peer);
        for id in lockfile.ids().filter(|&id| anchored.contains(id)) {
            for edge in lockfile.edges(&lockfile[id].edges).filter(|edge| edge.kind.is_peer()) {
                if let Some(target) = edge.target
                    && parent_of(lockfile, target) == parent_of(lockfile, id)
                {
                    held_by.entry(target).or_default().insert(edge.specifier.into());
                }
            }
        }
        Self { own: lockfile.reached_through(declared, EdgeKind::is_peer), held_by }
    }
}

fn is_child(lockfile: Lockfile, location: &str, edge: Edge) -> bool {
    edge.target.is_some_and(|target| parent_of(lockfile, target) == location)
}

/// The location of the package or importer whose node_modules holds the package.
fn parent_of(lockfile: Lockfile<'_>, id: PackageId) -> &str {
    let location = &lockfile.package(id).location;
    location.rsplit_once("/node_modules/").map_or("", |(parent, _)| parent)
}
