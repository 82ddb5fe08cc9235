//! A range that no version can match.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::semver::Range;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Syntax(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.range().is_some_and(Range::is_empty)
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let message =
        format!("no version of {} can match {}", quoted(dependency.name()), quoted(range.text()));
    let finding = cx.report(dependency, message).at(dependency.selector_span());
    Some(
        finding
            .label("a space means \"and\", and no version satisfies all of these conditions")
            .help("put the lower bound below the upper one, or join alternatives with `||`"),
    )
}
