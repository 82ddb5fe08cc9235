//! A range with a upper_bound and no floor.

use crate::phrase::quoted;
use crate::resolve::Resolution;
use crate::rules::api::{Check, Context, Finding};
use crate::semver::{Alternative, Version};
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request
        .specifier
        .range()
        .is_some_and(|range| range.is_bounded() && range.contains(&Version::new(0, 0, 0)))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let run = range.set().releases().first()?;
    let upper_bound = run.high.as_ref()?;
    if !range.alternatives().iter().any(lacks_lower_bound)
        || Resolution::of(dependency) != Resolution::Registry
    {
        return None;
    }
    let name = quoted(dependency.name());
    let text = quoted(range.text());
    let finding = cx
        .report(
            dependency,
            format!("{name} has no lower bound: {text} is content with the very first release"),
        )
        .at(dependency.selector_span())
        .label(range.set().describe())
        .help(format!("add the oldest version that works for you: `>=x.y.z <{upper_bound}`"));
    Some(finding.narrowed_by_lockfile())
}

fn lacks_lower_bound(alternative: &Alternative) -> bool {
    let spans_majors =
        [0, 1].iter().all(|&major| alternative.set.contains(&Version::new(major, 0, 0)));
    !alternative.has_lower_bound() || spans_majors
}
