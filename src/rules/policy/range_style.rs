//! A registry range in a style that the team does not use.

use crate::phrase::{listed, quoted};
use crate::resolve::Resolution;
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::rules::common::allowed_styles;
use crate::semver::Style;
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Plain | Form::Alias(_))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let allowed = allowed_styles(cx, dependency)?;
    let style = range.style();
    if style.is_some_and(|style| allowed.contains(&style)) {
        return None;
    }
    let resolution = Resolution::of(dependency);
    if resolution.is_linked() || resolution.is_placeholder() {
        return None;
    }
    let wanted = listed(allowed.iter().map(Style::to_string), "or");
    let name = quoted(dependency.name());
    let text = quoted(range.text());
    let finding = cx
        .report(dependency, format!("{text} for {name} is not in an allowed style: {wanted}"))
        .at(dependency.selector_span())
        .label(range.set().describe())
        .help(format!("write it in {wanted} style"));
    let lowest = range.lowest()?;
    let Some(preferred) = allowed.iter().find(|other| style.is_some() && other.suits(lowest))
    else {
        return Some(finding);
    };
    let rewritten = preferred.write(lowest);
    let versions = preferred.around(lowest);
    let is_narrowed = !range.set().is_subset_of(&versions);
    // `^5` does not say that 5.0.0 exists.
    if is_narrowed && !range.text().contains(&lowest.to_string()) {
        return Some(finding.narrowed_by_lockfile());
    }
    let safety = if versions == *range.set() { Safety::Safe } else { Safety::Unsafe };
    let finding = finding
        .help(format!("write `{rewritten}`"))
        .fix(Fix::range(safety, dependency, &rewritten));
    Some(if is_narrowed { finding.narrowed_by_lockfile() } else { finding })
}
