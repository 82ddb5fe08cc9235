//! A dist-tag in place of a range.

use super::kit::{Check, Context, Finding, quoted};
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.tag().is_some()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let tag = dependency.specifier().tag()?;
    if dependency.stays_in_workspace() {
        return None;
    }
    let message = format!(
        "{} follows the dist-tag {}, which can move to any version",
        quoted(dependency.name()),
        quoted(tag)
    );
    let finding = cx
        .report(dependency, message)
        .at(dependency.selector_span())
        .label("whatever its publisher points this tag at, breaking or not")
        .help(match tag {
            "-" => "only pnpm's overrides take `-` to remove a package; write a range",
            _ => "write a range around the version you use, such as `^1.2.3`",
        });
    Some(finding.narrowed_by_lockfile())
}
