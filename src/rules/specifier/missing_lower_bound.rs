//! A range with an upper bound and no lower bound.

use crate::phrase::quoted;
use crate::resolve::{Resolution, locked};
use crate::rules::api::{Check, Context, Finding};
use crate::semver::{Alternative, Version};
use crate::workspace::{Dependency, Field, Request};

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
            format!("{name} has no lower bound: {text} accepts even the first release"),
        )
        .at(dependency.selector_span())
        .label(range.set().describe())
        .help(format!("add the oldest version that works for you: `>=x.y.z <{upper_bound}`"));
    // Such an override is there to hold a package back, and the lockfile shows that it works.
    let is_working_cap =
        dependency.field() == Field::Override && locked::candidates(dependency).next().is_some();
    let finding = finding.narrowed_by_lockfile();
    Some(if is_working_cap { finding.advisory() } else { finding })
}

pub(super) fn lacks_lower_bound(alternative: &Alternative) -> bool {
    let spans_majors =
        [0, 1].iter().all(|&major| alternative.set.contains(&Version::new(major, 0, 0)));
    !alternative.has_lower_bound() || spans_majors
}
