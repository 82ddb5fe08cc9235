//! `^0`, which allows every breaking 0.x minor.

use super::missing_lower_bound::lacks_lower_bound;
use crate::phrase::quoted;
use crate::resolve::{Resolution, links};
use crate::rules::api::{Check, Context, Finding};
use crate::semver::Version;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.range().is_some_and(|range| range.contains(&Version::new(0, 0, 0)))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let run = range.set().releases().first()?;
    if run.high.as_ref()?.major == 0
        || range.alternatives().iter().any(lacks_lower_bound)
        || Resolution::of(dependency) != Resolution::Registry
        || links::tracks_sibling(dependency)
    {
        return None;
    }
    let name = quoted(dependency.name());
    let text = quoted(range.text());
    let finding = cx
        .report(
            dependency,
            format!(
                "{text} allows every 0.x release of {name}, and each minor version may have \
                breaking changes"
            ),
        )
        .at(dependency.selector_span())
        .label("allows both 0.1.0 and 0.99.0")
        .help("name the minor version that you use: `^0.MINOR.PATCH`");
    Some(finding.narrowed_by_lockfile())
}
