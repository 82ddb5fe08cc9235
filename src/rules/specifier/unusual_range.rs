//! A range that has a plainer spelling.

use crate::phrase::quoted;
use crate::resolve;
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::workspace::{Dependency, Field, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request
        .specifier
        .selector
        .as_ref()
        .is_some_and(|selector| selector.simpler.is_some() && selector.misreading.is_none())
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let selector = dependency.specifier().selector.as_ref()?;
    let simpler = selector.simpler.as_deref()?;
    let range = dependency.range()?;
    // A peer lists what it supports, and an override what it excludes, so explicit bounds are usual
    // there.
    let lists_bounds =
        range.is_strict() && (range.text().contains('<') || range.text().contains("||"));
    if lists_bounds && (resolve::serves_a_peer(dependency) || dependency.field() == Field::Override)
    {
        return None;
    }
    let written =
        if selector.is_encoded { range.text() } else { selector.span.text(dependency.text()) };
    let name = quoted(dependency.name());
    let text = quoted(written);
    let plain = quoted(simpler);
    let message = if range.has_partial_hyphen() {
        format!("{text} for {name} is easy to misread: it means {plain}")
    } else {
        format!("{text} for {name} is an unusual way to write {plain}")
    };
    let finding =
        cx.report(dependency, message).at(dependency.selector_span()).label(range.set().describe());
    Some(finding.help(format!("write {plain}")).fix(Fix::range(Safety::Safe, dependency, simpler)))
}
