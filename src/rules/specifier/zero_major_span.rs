//! `^0`, which admits every breaking 0.x minor.

use crate::rules::common::{Check, Context, Finding, quoted};
use crate::semver::Version;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.range().is_some_and(|range| range.contains(&Version::new(0, 0, 0)))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let run = range.set().releases().first()?;
    if run.high.as_ref()?.major == 0 || !dependency.decides_version() || dependency.tracks_sibling()
    {
        return None;
    }
    let (name, text) = (quoted(dependency.name()), quoted(range.text()));
    let finding = cx
        .report(
            dependency,
            format!("{text} takes every 0.x release of {name}, and each minor may break"),
        )
        .at(dependency.selector_span())
        .label("0.1.0 and 0.99.0 alike")
        .help("name the minor you use, such as `^0.4.2`");
    Some(finding.narrowed_by_lockfile())
}
