//! A manifest that declares a package and its peer, with the peer locked outside the peer range.

use foldhash::{HashMap, HashSet};

use crate::lockfile::{Edge, EdgeKind, Lockfile, Package};
use crate::manager::Tool;
use crate::phrase::quoted;
use crate::resolve::{self, locked, overrides};
use crate::rules::api::{Check, Context, Finding, Fold};
use crate::rules::common::pair_in_manifest;
use crate::semver::{Range, Style, Version};
use crate::specifier::{Form, split_name};
use crate::workspace::{Dependency, Override, Scope};

pub const CHECK: Check = Check::Workspace(check);

/// A peer of `plugin` that the locked version of `host` does not satisfy.
struct Misfit<'w> {
    plugin: Dependency<'w>,
    package: &'w Package,
    peer: Edge<'w>,
    range: Range,
    host: Dependency<'w>,
    version: Version,
}

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut suspects = HashSet::default();
    for (_, lockfile) in cx.lockfiles() {
        add_suspects(cx, lockfile, &mut suspects);
    }
    let failing = names_that_fail_the_install(cx);
    let mut findings = Vec::new();
    for plugin in cx.workspace.uses_of(|request| suspects.contains(&*request.name)) {
        if plugin.document.scope == Scope::Excluded || !is_installed_by_name(plugin) {
            continue;
        }
        let Some((lockfile, id)) = locked::package(plugin) else {
            continue;
        };
        let package = lockfile.package(id);
        for peer in lockfile.peers(package).filter(|peer| !failing.contains(peer.name)) {
            findings.extend(misfit(cx, plugin, package, peer).map(|misfit| report(cx, misfit)));
        }
    }
    findings
}

/// Adds the declared names that have a peer which some locked version misses. Most have none.
fn add_suspects<'w>(cx: &Context<'w>, lockfile: Lockfile<'w>, suspects: &mut HashSet<&'w str>) {
    let declared = &cx.workspace.index.names;
    let mut ranges: HashMap<&str, Option<Range>> = HashMap::default();
    for package in lockfile.packages().filter(|package| declared.contains(&*package.name)) {
        for peer in lockfile.peers(package).filter(|peer| declared.contains(peer.name)) {
            let copies = lockfile.slots_of(peer.name).iter();
            let mut versions =
                copies.filter_map(|slot| lockfile.package(slot.package).version.as_ref());
            if versions.any(|version| may_miss(peer, version, &mut ranges)) {
                suspects.insert(&package.name);
            }
        }
    }
}

/// `ranges` holds the ranges that have been parsed so far.
fn may_miss<'w>(
    peer: Edge<'w>,
    version: &Version,
    ranges: &mut HashMap<&'w str, Option<Range>>,
) -> bool {
    let mut alternatives = peer.specifier.split('|').map(str::trim);
    if alternatives.any(|text| Style::allows(text, version) == Some(true)) {
        return false;
    }
    let range = ranges.entry(peer.specifier).or_insert_with(|| peer_range(peer));
    range.as_ref().is_some_and(|range| !range.contains(version))
}

/// `stale-lockfile` reports a conflict that fails `npm ci`.
fn names_that_fail_the_install<'w>(cx: &Context<'w>) -> HashSet<&'w str> {
    let problems = cx.lock_reports().flat_map(|(_, report)| report.problems());
    problems
        .filter(|problem| problem.verdict.fails())
        .filter_map(|problem| problem.name.as_deref())
        .collect()
}

/// An alias has the versions of some other package, which the peer range does not describe.
fn is_installed_by_name(dependency: Dependency) -> bool {
    dependency.installed_by(dependency.document) == Some(dependency)
        && matches!(resolve::deciding_entry(dependency).form(), Form::Plain)
}

/// `*` accepts everything, even a prerelease.
fn peer_range(peer: Edge) -> Option<Range> {
    if matches!(peer.specifier.trim(), "" | "*") { None } else { peer.specifier.parse().ok() }
}

fn misfit<'w>(
    cx: &Context<'w>,
    plugin: Dependency<'w>,
    package: &'w Package,
    peer: Edge<'w>,
) -> Option<Misfit<'w>> {
    let workspace = cx.workspace;
    let mut declared = workspace.dependencies_named(plugin.document, peer.name);
    let host = declared.find(|&host| is_installed_by_name(host))?;
    let version = locked::version(host)?;
    let range = peer_range(peer)?;
    let is_accepted = range.contains(&version)
        || (!cx.manager().is(Tool::Npm) && range.including_prereleases().contains(&version))
        || workspace.settings.exemptions.allows_peer(plugin.name(), peer.name, &version)
        || is_overridden(cx, plugin, host);
    if is_accepted { None } else { Some(Misfit { plugin, package, peer, range, host, version }) }
}

/// Yarn's resolutions choose the version, but leave the peer range in force.
fn is_overridden(cx: &Context, plugin: Dependency, host: Dependency) -> bool {
    let is_yarn = cx.manager().is(Tool::YarnClassic) || cx.manager().is(Tool::YarnBerry);
    !is_yarn && overrides::of_name(host).any(|(key, _)| applies_below(key, plugin.name()))
}

fn applies_below(key: &Override, dependent: &str) -> bool {
    let parent = key.parent.as_deref().unwrap_or(key.outermost());
    !key.is_nested || split_name(parent).0 == dependent
}

fn report<'w>(cx: &Context<'w>, misfit: Misfit<'w>) -> Finding<'w> {
    let Misfit { plugin, package, peer, range, host, version } = misfit;
    let title = quoted(&package.title());
    let host_name = quoted(peer.name);
    let wanted = quoted(peer.specifier);
    let is_optional = peer.kind == EdgeKind::OptionalPeer;
    let role = if is_optional { "an optional peer" } else { "a peer" };
    let message = format!("{title} needs {host_name} {wanted} as {role}, but {version} is locked");
    let is_too_old = is_below_some_version(&version, &range);
    let finding = if is_too_old {
        let help = format!(
            "upgrade {host_name} to a version within {wanted}, or use a release of {} that supports {version}",
            quoted(plugin.name())
        );
        cx.report(host, message)
            .label("too old for the peer range")
            .help(help)
            .detail(plugin.name())
    } else {
        let help = format!(
            "upgrade {} to a release that supports {host_name} {version}",
            quoted(plugin.name())
        );
        cx.report(plugin, message)
            .label(format!("does not declare support for {version}"))
            .help(help)
            .detail(peer.name)
    };
    let key = format!("peer {}@{version} {is_too_old}", peer.name);
    let fold = Fold::in_workspace(key, "unmet peer").note(format!("{title} needs {wanted}"));
    let finding = finding.folded(fold).overlapping(pair_in_manifest(plugin, host));
    if is_too_old && !is_optional { finding } else { finding.advisory() }
}

/// A prerelease that is within the bounds is not too old, although npm does not accept it.
fn is_below_some_version(version: &Version, range: &Range) -> bool {
    let mut intervals = range.set().releases().iter();
    intervals.any(|interval| interval.low > *version)
        && !range.including_prereleases().contains(version)
}
