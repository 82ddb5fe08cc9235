//! `^0.0.3`, which looks flexible and admits one release.

use crate::rules::common::{Check, Context, Finding, Fix, Safety, quoted};
use crate::semver::Style;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request
        .specifier
        .range()
        .is_some_and(|range| range.is_sole_caret() && range.set().single().is_some())
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let version = range.set().single()?;
    if !dependency.meets_registry() || dependency.tracks_sibling() {
        return None;
    }
    let (name, text) = (quoted(dependency.name()), quoted(range.text()));
    let help = if dependency.serves_a_peer() {
        format!("a peer should not be a pin: write `~{version}` to take later 0.0.x releases")
    } else {
        format!("write `{version}` to say so, or `~{version}` to take later 0.0.x releases")
    };
    let fix = Fix::range(Safety::Safe, dependency, &version.to_string());
    let finding = cx
        .report(dependency, format!("{text} looks flexible, but pins {name} to one release"))
        .at(dependency.selector_span())
        .label(format!("only {version}, not even {}", version.next_patch()))
        .help(help);
    Some(finding.fix(fix.filter(|_| cx.allows(dependency, Style::Exact))))
}
