//! `^0.0.3`, which looks flexible and allows one release.

use crate::phrase::quoted;
use crate::resolve::{self, Resolution, links};
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::rules::common::allows_style;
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
    if !Resolution::of(dependency).meets_registry() || links::tracks_sibling(dependency) {
        return None;
    }
    let name = quoted(dependency.name());
    let text = quoted(range.text());
    let help = if resolve::serves_a_peer(dependency) {
        format!("a peer should not be pinned: write `~{version}` to allow later 0.0.x releases")
    } else {
        format!(
            "write `{version}` to make the pin explicit, or `~{version}` to allow later 0.0.x releases"
        )
    };

    let finding = cx
        .report(dependency, format!("{text} looks flexible, but pins {name} to one release"))
        .at(dependency.selector_span())
        .label(format!("only {version}, not even {}", version.next_patch()))
        .help(help);
    if !allows_style(cx, dependency, Style::Exact) {
        return Some(finding);
    }
    Some(finding.fix(Fix::range(Safety::Safe, dependency, &version.to_string())))
}
