//! A range that no version can match.

use super::kit::{Check, Context, Finding, quoted};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Syntax(check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range().filter(|range| range.is_empty())?;
    let message =
        format!("no version of {} can match {}", quoted(dependency.name()), quoted(range.text()));
    let finding = cx.report(dependency, message).at(dependency.selector_span());
    Some(
        finding
            .label("a space means \"and\", and nothing meets all of this")
            .help("put the lower bound below the upper one, or join alternatives with `||`"),
    )
}
