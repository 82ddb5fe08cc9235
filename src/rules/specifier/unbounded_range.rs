//! A range with no upper bound.

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve::{self, Resolution, links, overrides};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{help_without_a_version, installed_today};

use crate::specifier::{Form, SiblingTarget};
use crate::workspace::{Dependency, Field, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.range().is_some_and(|range| !range.is_bounded())
        || matches!(request.specifier.form, Form::Workspace(SiblingTarget::Bare))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let Some(range) = dependency.range() else { return check_bare_workspace(cx, dependency) };
    if Resolution::of(dependency) != Resolution::Registry
        || links::is_packed_as_star(dependency)
        || is_bounded_as_peer(dependency)
    {
        return None;
    }
    let name = quoted(dependency.name());
    let text = quoted(dependency.text());
    let lower_bound =
        range.set().releases().last().map(|run| &run.low).filter(|low| low.numbers() != (0, 0, 0));
    let label = if dependency.text().is_empty() && cx.manager().lacks(Feature::EmptySpecifier) {
        format!("any version to npm, and {} installs nothing for it", cx.manager())
    } else {
        format!(
            "{}, even {}.0.0",
            range.set().describe(),
            lower_bound.map_or(0, |low| low.major).max(98) + 1
        )
    };
    let today = installed_today(cx, dependency);
    // `>2.0.0` starts at 2.0.1, which nobody wrote and which may not exist.
    let help = match lower_bound.filter(|version| range.text().contains(&version.to_string())) {
        Some(version) => {
            format!("write a bounded range for the version that you use, such as `^{version}`")
        }
        None => help_without_a_version(dependency),
    };
    let finding = cx
        .report(
            dependency,
            format!(
                "{name} has no upper bound: {text} allows every future breaking release{today}"
            ),
        )
        .at(dependency.selector_span())
        .label(label + for_users_only(dependency));
    Some(match range.text() {
        "^*" | "~*" if matches!(dependency.form(), Form::Workspace(_)) => finding
            .help(format!("it is published unchanged: write `workspace:{}`", &range.text()[..1])),
        _ => finding.help(help).narrowed_by_lockfile(),
    })
}

/// Why a range is reported although this workspace never uses it.
fn for_users_only(dependency: Dependency) -> &'static str {
    if overrides::winner(dependency).is_some() || links::linked_sibling(dependency).is_some() {
        ", for the users of this package, which does not have `\"private\": true`"
    } else {
        ""
    }
}

/// Yarn and Bun publish a bare `workspace:` as the empty range.
fn check_bare_workspace<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if !resolve::is_installed(dependency)
        || !dependency.is_shipped()
        || !links::published_range(dependency)?.is_empty()
    {
        return None;
    }
    let name = quoted(dependency.name());
    let manager = cx.manager();
    let message =
        format!("{name} has no upper bound: {manager} publishes a bare `workspace:` as `\"\"`");
    let finding = cx.report(dependency, message).label("any version, once published");
    Some(finding.help("write `workspace:^`, or `workspace:*` for the exact version"))
}

/// The install then has to satisfy the peer range as well.
fn is_bounded_as_peer(dependency: Dependency) -> bool {
    let mut peers = dependency.namesakes().filter(|dependency| dependency.field() == Field::Peer);
    dependency.field().is_direct()
        && peers.any(|peer| resolve::versions(peer).is_some_and(|set| set.is_bounded()))
}
