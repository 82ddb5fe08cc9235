//! A range that no published version fits, or a tag that does not exist.

use crate::config::Severity;
use crate::manager::policy::Purpose;
use crate::manager::{Feature, Tool};
use crate::phrase::{listed, nearest, quoted};
use crate::registry::Published;
use crate::resolve::policy::{self, ReleaseAge};
use crate::resolve::{self, locked};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{failing_install, has_selector, in_own_style, well_formed};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(has_selector, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let published = well_formed(cx, dependency)?;
    if published.matching(dependency.specifier()).next().is_some() {
        return check_age(cx, dependency, published);
    }
    let name = quoted(dependency.request.target());
    let finding = match (dependency.range(), dependency.specifier().tag()) {
        (Some(range), _) => {
            let message =
                format!("no published version of {name} matches {}", quoted(range.text()));
            cx.report(dependency, message)
                .label(range.set().describe())
                .help(advise(dependency, published))
        }
        (None, tag) => {
            let tag = tag?;
            let help = match nearest(tag, published.tags()) {
                Some(meant) => {
                    format!("did you mean {}? A version range is safer", quoted(meant))
                }
                None => format!(
                    "write a range; its tags are {}",
                    listed(published.tags().map(quoted), "and")
                ),
            };
            let message = format!("{name} has no dist-tag {}", quoted(tag));
            cx.report(dependency, message).label("no such tag").help(help)
        }
    };
    Some(failing_install(dependency, finding.at(dependency.selector_span())))
}

/// Releases match, but all of them are younger than the minimum release age.
fn check_age<'w>(
    cx: &Context<'w>,
    dependency: Dependency<'w>,
    published: Published,
) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let name = dependency.request.target();
    if published.pick(dependency.specifier()).is_some()
        || !resolve::is_installed(dependency)
        || cx.answers?.has_exempt_versions(name)
        || !enforces_release_age(cx, dependency)
    {
        return None;
    }
    let message = format!(
        "every version of {} that matches {} is younger than the minimum release age, so the install fails",
        quoted(name),
        quoted(range.text())
    );
    let help = match published.newest_offer() {
        Some(newest) => format!(
            "wait, add an exception for the package, or write {}",
            quoted(&in_own_style(dependency, &newest.version))
        ),
        None => "wait, or add an exception for the package".to_owned(),
    };
    let finding = cx.report(dependency, message).label("too recent").help(help);
    Some(finding.at(dependency.selector_span()).at_most(Severity::Warning))
}

fn enforces_release_age(cx: &Context, dependency: Dependency) -> bool {
    let manager = cx.manager();
    // Only pnpm 11 and later apply the age to what is already locked.
    let checks_locked = manager.is(Tool::Pnpm) && manager.has(Feature::DayOldByDefault);
    if locked::version_in_use(dependency).is_some() && !checks_locked {
        return false;
    }
    match cx.protections().map(|protections| protections.release_age) {
        Some(ReleaseAge::Set(seconds, _)) => seconds > 0.0,
        // With its default age, pnpm falls back to a younger release.
        Some(ReleaseAge::Default(1.0..)) => !manager.is(Tool::Pnpm),
        // The age is then the user's, unless the project has one that is not read.
        Some(ReleaseAge::Default(_)) => {
            manager.policy_rows(Purpose::ReleaseAge).next().is_some()
                && policy::settings(cx.workspace).all(|it| it.purpose() != Purpose::ReleaseAge)
        }
        Some(ReleaseAge::Unknown) | None => true,
    }
}

fn advise(dependency: Dependency, published: Published) -> String {
    let releases = published.releases();
    let lowest = dependency.range().and_then(|range| range.lowest());
    let above = releases.partition_point(|release| Some(&release.version) < lowest);
    let neighbours = releases[..above].last().into_iter().chain(releases.get(above));
    let neighbours = listed(neighbours.map(|release| release.version.to_string()), "and");
    match published.newest_offer() {
        Some(newest) => format!(
            "the closest published versions are {neighbours}; for the newest, write {}",
            quoted(&in_own_style(dependency, &newest.version))
        ),
        None => format!("the closest published versions are {neighbours}"),
    }
}
