//! A floating range that names a prerelease.

use crate::phrase::quoted;
use crate::resolve::{Resolution, links, locked};
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.range().is_some_and(|range| !range.set().prereleases().is_empty())
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let floating =
        range.alternatives().iter().filter(|alternative| alternative.set.single().is_none());
    let start = floating
        .filter_map(|alternative| alternative.set.prereleases().first())
        .map(|run| &run.low)
        .next()?;
    if Resolution::of(dependency) != Resolution::Registry || links::tracks_sibling(dependency) {
        return None;
    }
    let release = start.release();
    let candidates = [release.next_minor(), release.next_patch(), release.clone()];
    let taken = match candidates.iter().find(|version| range.contains(version)) {
        Some(version) => format!("takes {version}"),
        None => format!("allows other prereleases of {release}"),
    };
    let missed = release.next_patch().with_prerelease(&start.prerelease);
    let label = if range.contains(&missed) {
        range.set().describe()
    } else {
        format!("{taken}, but not {missed}")
    };
    let name = quoted(dependency.name());
    let text = quoted(range.text());
    let help = "pin the prerelease that you have installed, or start the range at a release";
    let message = format!(
        "{text} lets {name} move between the prereleases of {release}, which may have breaking changes"
    );
    let finding = cx.report(dependency, message).at(dependency.selector_span()).label(label);
    // Once a release is locked, an update can only move on to later releases.
    if let Some(version) =
        locked::version_in_use(dependency).filter(|version| !version.is_prerelease())
    {
        let help = format!(
            "the lockfile has the release {version}: write {}",
            quoted(&range.with_lower_bound(&version))
        );
        return Some(finding.help(help).advisory());
    }
    Some(finding.help(help).advised_by_lockfile())
}
