//! The edges between npm's locked packages, which must each lead to a package that fits.

use foldhash::{HashMap, HashSet};

use super::changes::declared;
use super::comparison::{Comparison, Difference, Verdict};
use crate::lockfile::{Edge, EdgeKind, Origin, Package};
use crate::manager::Feature;
use crate::phrase::quoted;
use crate::semver::Style;
use crate::specifier::{Form, Specifier, repository_path};
use crate::workspace::{AmendmentKind, Dependency, Role};

/// npm's test of an edge, where it can be made without the registry.
pub(super) fn admits(wanted: &Specifier, package: &Package) -> bool {
    let url = package.url.as_ref().map(|(url, _)| &**url);
    match &wanted.form {
        Form::Plain | Form::Alias(_) => {
            (wanted.range().zip(package.version.as_ref())).is_none_or(|(range, version)| {
                range.contains(version) || matches!(range.text().trim(), "*" | "")
            })
        }
        Form::Git(git) => url.is_none_or(|url| {
            let has_commit = git
                .reference
                .as_deref()
                .is_none_or(|commit| !git.is_pinned() || url.contains(commit));
            package.origin == Origin::Git
                && has_commit
                && url.to_lowercase().contains(&repository_path(wanted.text()).to_lowercase())
        }),
        Form::Url => {
            url.is_none_or(|url| url == wanted.text() || package.origin != Origin::Registry)
        }
        Form::Local(_) => package.origin != Origin::Registry || url.is_none(),
        _ => true,
    }
}

pub(super) fn pruned_optional(comparison: &Comparison) -> Verdict {
    if comparison.workspace.manager.lacks(Feature::PrunedOptionalPasses) {
        Verdict::Fails
    } else {
        Verdict::NotInstalled
    }
}

/// The verdict where the nearest copy of `name` does not fit. If the copy further up does, npm
/// settles for it unless the registry has a newer one, and `npm ci` then sees nothing new to lock.
/// It drops the nearer copy only if that is the older of the two.
pub(super) fn misfit(
    comparison: &Comparison,
    location: &str,
    name: &str,
    fits: impl FnOnce(&Package) -> bool,
) -> Verdict {
    let outer = comparison.lockfile.shadowed(location, name);
    if outer.is_some_and(fits) { Verdict::Unreliable } else { Verdict::Fails }
}

/// For one name: the overrides' values, and whether one of them applies wherever it is asked for.
type Replacements<'w> = HashMap<&'w str, (Vec<Dependency<'w>>, bool)>;

/// The specifiers that have been met, by their text.
type Parsed<'l> = HashMap<&'l str, Specifier>;

/// npm's search for broken edges does not pass through links, so it misses what only members reach.
pub(super) fn dangling_edges(comparison: &Comparison) -> Vec<Difference> {
    let (workspace, lockfile) = (comparison.workspace, comparison.lockfile);
    let mut replacements = Replacements::default();
    for (key, value) in workspace.overrides() {
        let (values, is_always) = replacements.entry(&key.name).or_default();
        values.push(value.resolved());
        *is_always |= !key.is_nested
            && key.selector.is_none()
            && !value.resolved().is_directive()
            && !matches!(value.text(), "" | "*");
    }
    let extended: HashSet<&str> = workspace
        .amendments(AmendmentKind::Extension)
        .map(|(_, amendment)| amendment.name())
        .collect();
    let packages =
        lockfile.packages.iter().enumerate().filter(|(_, package)| {
            !package.is_self_contained && !extended.contains(&*package.name)
        });
    let edges = packages
        .flat_map(|(index, package)| lockfile.edges(&package.edges).map(move |edge| (index, edge)));
    let mut parsed = Parsed::default();
    let broken: Vec<(usize, Edge)> = edges
        .filter(|&(index, edge)| {
            is_broken(comparison, &lockfile.packages[index], edge, &replacements, &mut parsed)
        })
        .collect();
    if broken.is_empty() {
        return Vec::new();
    }
    let reached_from = |role: Role| {
        let manifests = comparison
            .documents()
            .filter(|document| document.role == role)
            .map(|document| comparison.pair(document));
        lockfile.reached_from(manifests.flat_map(|(manifest, importer)| {
            declared(comparison, manifest).filter_map(move |dependency| {
                lockfile
                    .nearest(importer.map_or("", |importer| &importer.location), dependency.name())
            })
        }))
    };
    let (by_root, by_members) = (reached_from(Role::Root), reached_from(Role::Member));
    let reached = broken.into_iter().filter(|&(index, _)| by_root[index] || by_members[index]);
    reached
        .filter_map(|(index, edge)| {
            report(comparison, &lockfile.packages[index], edge, by_root[index], &replacements)
        })
        .collect()
}

fn is_broken<'l>(
    comparison: &Comparison,
    from: &Package,
    edge: Edge<'l>,
    replacements: &Replacements,
    parsed: &mut Parsed<'l>,
) -> bool {
    let lockfile = comparison.lockfile;
    let skips_peers = comparison.workspace.settings.switch("legacyPeerDeps") == Some(true);
    let Some(target) =
        lockfile.resolve(&from.location, edge).map(|index| &lockfile.packages[index])
    else {
        return match edge.kind {
            EdgeKind::Peer => !skips_peers,
            kind => matches!(kind, EdgeKind::Prod | EdgeKind::Optional),
        };
    };
    // npm lets a conflict among other packages' peers stand.
    if edge.kind.is_peer() || edge.kind == EdgeKind::Dev || matches!(target.origin, Origin::Link(_))
    {
        return false;
    }
    !fits(edge, target, replacements, parsed)
}

/// Whether `target` is what the edge asks for, or what an override puts in its place.
fn fits<'l>(
    edge: Edge<'l>,
    target: &Package,
    replacements: &Replacements,
    parsed: &mut Parsed<'l>,
) -> bool {
    let mut fits_own = || match (Style::read(edge.specifier), &target.version) {
        (Some((style, floor)), Some(version)) if !version.is_prerelease() => {
            floor <= *version && *version < style.ceiling(&floor)
        }
        _ => admits(
            parsed.entry(edge.specifier).or_insert_with(|| Specifier::parse(edge.specifier)),
            target,
        ),
    };
    match replacements.get(edge.name) {
        None => fits_own(),
        Some((values, is_always)) => {
            values.iter().any(|dependency| admits(dependency.specifier(), target))
                || (!is_always && fits_own())
        }
    }
}

fn report(
    comparison: &Comparison,
    from: &Package,
    edge: Edge,
    is_seen: bool,
    replacements: &Replacements,
) -> Option<Difference> {
    let (lockfile, asker) = (comparison.lockfile, quoted(&from.title()));
    let Some(target) =
        lockfile.resolve(&from.location, edge).map(|index| &lockfile.packages[index])
    else {
        let (verdict, relation) = match edge.kind {
            EdgeKind::Optional => (
                if is_seen { pruned_optional(comparison) } else { Verdict::NotInstalled },
                "an optional dependency",
            ),
            EdgeKind::Peer => (if is_seen { Verdict::Fails } else { Verdict::Rewritten }, "a peer"),
            _ => (if is_seen { Verdict::Fails } else { Verdict::NotInstalled }, "a dependency"),
        };
        let cause = format!("the lockfile lacks {}, {relation} of {asker}", quoted(edge.name));
        return Some(comparison.in_lockfile(edge.span, verdict, Some(edge.name), cause));
    };
    let would_do = |outer: &Package| fits(edge, outer, replacements, &mut Parsed::default());
    let verdict = if is_seen {
        misfit(comparison, &from.location, edge.name, would_do)
    } else {
        Verdict::Rewritten
    };
    let locked = quoted(&target.title());
    match replacements.get(edge.name).filter(|(_, is_always)| *is_always) {
        Some((values, _)) => comparison.at(
            *values.first()?,
            verdict,
            format!("the lockfile has {locked} for {asker}, which the override rules out"),
        ),
        None => {
            let cause = format!(
                "the lockfile has {locked}, where {asker} asks for {}",
                quoted(edge.specifier)
            );
            Some(comparison.in_lockfile(edge.span, verdict, Some(edge.name), cause))
        }
    }
}
