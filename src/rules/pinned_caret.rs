//! `^0.0.3`, which looks flexible and admits one release.

use super::kit::{Check, Context, Finding, Fix, Safety, quoted};
use crate::semver::{Operator, Style};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Verdict(check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    range.sole_term().filter(|term| term.operator == Operator::Caret)?;
    let version = range.set().single()?;
    let (name, text) = (quoted(dependency.name()), quoted(range.text()));
    let finding = cx
        .report(dependency, format!("{text} looks flexible, but pins {name} to one release"))
        .at(dependency.selector_span())
        .label(format!("only {version}, not even {}", version.next_patch()))
        .help(format!("write `{version}` to say so, or `~{version}` to take later 0.0.x releases"));
    // An exact peer would only trade this finding for another.
    let is_fixable = dependency.is_installed() && cx.allows(dependency, Style::Exact);
    Some(
        finding
            .fix(Fix::range(Safety::Safe, dependency, &version.to_string()).filter(|_| is_fixable)),
    )
}
