//! A lockfile that fetches from a host that nothing in the project explains.

use foldhash::{HashMap, HashSet};

use crate::lockfile::{LockFormat, Lockfile, Origin};
use crate::phrase::quoted;
use crate::resolve::registries::hosts_in_settings;
use crate::rules::api::{Check, Context, Finding, Fold};
use crate::rules::common::{LockedUrl, urls_in};
use crate::rules::policy::lockfile_host;
use crate::url;
use crate::workspace::Document;

pub const CHECK: Check = Check::Workspace(check);

/// Where a registry package comes from.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Registry {
    /// The lockfile has no URL, so the registry of the settings is used.
    Configured,
    /// The hosts of the public registry serve the same files, so they count as one.
    Public,
    Host(String),
}

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    for (document, lockfile) in cx.lockfiles() {
        // If the config lists the allowed hosts, `lockfile-host` checks them.
        if !lockfile_host::is_in_force(cx, document) {
            findings.extend(check_lockfile(cx, document, lockfile));
        }
    }
    findings
}

fn check_lockfile<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    lockfile: Lockfile<'w>,
) -> Vec<Finding<'w>> {
    let counts = count_by_authority(lockfile);
    let usual = usual_registry(lockfile, &counts);
    let mut doubtful: HashSet<&str> = counts.into_keys().flatten().collect();
    doubtful.retain(|authority| is_doubtful(&url::canonical_host(authority), usual.as_ref()));
    if doubtful.is_empty() {
        return Vec::new();
    }
    let named = named_hosts(cx, lockfile);
    let mut findings = Vec::new();
    for url in urls_in(document, lockfile, |url| doubtful.contains(authority_of(url))) {
        // Each manager knows where to get the packages of JSR.
        let is_from_registry =
            url.package.origin == Origin::Registry && !url.package.name.starts_with("@jsr/");
        if is_from_registry && !named.contains(&registry_at(url.host)) {
            findings.push(report(cx, lockfile, &url, usual.as_ref()));
        }
    }
    findings
}

fn authority_of(url: &str) -> &str {
    let authority = url::UrlParts::of(url).authority;
    // What looks like a port may be the start of a password. Finding out is slower, and rarely needed.
    if authority.contains(':') {
        return url::host(url).unwrap_or_default();
    }
    authority.split(['?', '#']).next().unwrap_or(authority)
}

/// Counts the registry packages. Those without a URL are under `None`.
fn count_by_authority(lockfile: Lockfile<'_>) -> HashMap<Option<&str>, usize> {
    let mut counts = HashMap::default();
    for package in lockfile.packages().filter(|package| package.origin == Origin::Registry) {
        *counts.entry(package.url.as_ref().map(|(url, _)| authority_of(url))).or_default() += 1;
    }
    counts
}

/// The registry of more than half of the packages.
fn usual_registry(lockfile: Lockfile, counts: &HashMap<Option<&str>, usize>) -> Option<Registry> {
    let mut by_registry: HashMap<Registry, usize> = HashMap::default();
    for (authority, count) in counts {
        *by_registry.entry(authority.map_or(Registry::Configured, registry_at)).or_default() +=
            count;
    }
    // npm often leaves out URLs by accident, which says nothing about the others.
    if matches!(lockfile.format, LockFormat::Npm | LockFormat::OldNpm) {
        by_registry.remove(&Registry::Configured);
    }
    let total: usize = by_registry.values().sum();
    by_registry.into_iter().find(|(_, count)| count * 2 > total).map(|(registry, _)| registry)
}

fn registry_at(host: &str) -> Registry {
    let host = url::canonical_host(host);
    if url::is_public_registry(&host) { Registry::Public } else { Registry::Host(host) }
}

fn is_doubtful(host: &str, usual: Option<&Registry>) -> bool {
    match (registry_at(host), usual) {
        _ if url::is_private(host) => true,
        (_, None) | (Registry::Public, Some(Registry::Configured)) => false,
        (own, Some(usual)) => own != *usual,
    }
}

/// The hosts in the settings, and in the specifiers of manifests and of locked packages.
fn named_hosts(cx: &Context, lockfile: Lockfile) -> HashSet<Registry> {
    let of_manifests = cx.workspace.requests.iter().map(|request| request.specifier.text());
    let edges = lockfile.packages().flat_map(|package| lockfile.edges(&package.edges));
    let specifiers = of_manifests.chain(edges.map(|edge| edge.specifier));
    let mut named: HashSet<Registry> = specifiers.filter_map(url::host).map(registry_at).collect();
    named.extend(hosts_in_settings(cx.workspace).iter().map(|host| registry_at(host)));
    named
}

fn report<'w>(
    cx: &Context<'w>,
    lockfile: Lockfile,
    url: &LockedUrl<'w>,
    usual: Option<&Registry>,
) -> Finding<'w> {
    let fetches =
        format!("the lockfile fetches {} from {}", quoted(&url.package.name), quoted(url.host));
    let help = "replace the host in these URLs with the project's registry; if the host is intended, \
                name it in the project's registry settings or in `lockfile-host`";
    if url::is_private(url.host) {
        let reach = if url::is_loopback(url.host) { "one machine" } else { "a private network" };
        let finding = url.report(cx, format!("{fetches}, which exists only on {reach}"));
        return finding.label("an install from anywhere else fails").help(help);
    }
    // A registry may serve its files from numbered hosts, which then have one cause.
    let family = url.host.replace(|character: char| character.is_ascii_digit(), "");
    let note = format!("also {} from {}", quoted(&url.package.title()), quoted(url.host));
    let fold = Fold::in_workspace(format!("host {family}"), "package").note(note);
    let others = match usual {
        Some(Registry::Host(host)) => quoted(host),
        Some(Registry::Public) => "the public registry".to_owned(),
        _ => "the configured registry".to_owned(),
    };
    let finding = url
        .report(cx, format!("{fetches}, but most packages come from {others}"))
        .folded(fold)
        .label("no setting or specifier names this host")
        .help(help);
    // Yarn 1 keeps the registry of whoever added a package, so mixed hosts are common there.
    if lockfile.format == LockFormat::YarnClassic { finding.advisory() } else { finding }
}
