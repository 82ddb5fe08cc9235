//! A range with no upper bound.

use crate::manager::Feature;
use crate::rules::common::{Check, Context, Finding, installed_today, quoted};
use crate::semver::Version;
use crate::specifier::{Form, SiblingTarget};
use crate::workspace::{Dependency, Field, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.range().is_some_and(|range| !range.is_bounded())
        || matches!(request.specifier.form, Form::Workspace(SiblingTarget::Bare))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let Some(range) = dependency.range() else { return check_bare_workspace(cx, dependency) };
    if !dependency.decides_version()
        || dependency.is_packed_as_star()
        || is_bounded_as_peer(dependency)
    {
        return None;
    }
    let (name, text) = (quoted(dependency.name()), quoted(dependency.text()));
    let floor =
        range.set().releases().last().map(|run| &run.low).filter(|low| low.numbers() != (0, 0, 0));
    let label = if dependency.text().is_empty() && cx.manager().lacks(Feature::EmptySpecifier) {
        format!("any version to npm, and {} installs nothing for it", cx.manager())
    } else {
        format!(
            "{}, even {}.0.0",
            range.set().describe(),
            floor.map_or(0, |low| low.major).max(98) + 1
        )
    };
    let today = installed_today(cx, dependency);
    let example = floor.map_or("1.2.3".to_owned(), Version::to_string);
    let finding = cx
        .report(
            dependency,
            format!("{name} has no upper bound: {text} takes every future breaking release{today}"),
        )
        .at(dependency.selector_span())
        .label(label + for_users_only(dependency));
    Some(match range.text() {
        "^*" | "~*" if matches!(dependency.form(), Form::Workspace(_)) => finding.help(format!(
            "it is published as it stands: write `workspace:{}`",
            &range.text()[..1]
        )),
        _ => finding
            .help(format!("write a range around the version you use, such as `^{example}`"))
            .narrowed_by_lockfile(),
    })
}

/// Why a range is reported although this workspace never goes by it.
fn for_users_only(dependency: Dependency) -> &'static str {
    if dependency.overridden_by().is_some() || dependency.linked_sibling().is_some() {
        ", for the users of this package, which lacks `\"private\": true`"
    } else {
        ""
    }
}

/// Yarn and Bun publish a bare `workspace:` as the empty range.
fn check_bare_workspace<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if !dependency.is_installed()
        || !dependency.is_shipped()
        || !dependency.published_range()?.is_empty()
    {
        return None;
    }
    let (name, manager) = (quoted(dependency.name()), cx.manager());
    let message =
        format!("{name} has no upper bound: {manager} publishes a bare `workspace:` as `\"\"`");
    let finding = cx.report(dependency, message).label("any version, once published");
    Some(finding.help("write `workspace:^`, or `workspace:*` for the exact version"))
}

/// The install then has to satisfy the peer range as well.
fn is_bounded_as_peer(dependency: Dependency) -> bool {
    let mut peers = dependency.namesakes().filter(|dependency| dependency.field() == Field::Peer);
    dependency.field().is_direct()
        && peers.any(|peer| peer.versions().is_some_and(|set| set.is_bounded()))
}
