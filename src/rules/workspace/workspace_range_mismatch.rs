//! A `workspace:` range that its sibling's version misses.

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve::links;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{sibling_range_fix, sibling_version};
use crate::semver::Version;
use crate::specifier::{Form, SiblingTarget};
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Workspace(SiblingTarget::Range))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let sibling = links::sibling(dependency)?;
    let manager = cx.manager();
    let version = match &sibling.package.version {
        Some(version) => version,
        // The managers that refuse a mismatched range read a missing version as 0.0.0.
        None if sibling.package.version_span.is_none()
            && sibling.is_complete()
            && manager.lacks(Feature::WorkspaceRangeMayMiss) =>
        {
            &Version::new(0, 0, 0)
        }
        None => return None,
    };
    if range.contains(version)
        || (manager.has(Feature::RangeLinksPrerelease) && range.contains(&version.release()))
    {
        return None;
    }
    let name = quoted(dependency.request.target());
    let state = sibling_version(sibling);
    let outcome = if manager.tool.is_some() && !manager.lacks(Feature::WorkspaceRangeMayMiss) {
        format!("{manager} may still link it, and then publishes the wrong range")
    } else {
        "the install fails".to_owned()
    };
    let finding = cx
        .report(
            dependency,
            format!("the sibling {name} {state}, outside {}", quoted(dependency.text())),
        )
        .at(dependency.selector_span())
        .label(range.set().describe())
        .note(sibling, sibling.identity_span(), "the sibling's version")
        .help(format!(
            "{outcome}: change the range, or write `workspace:^`, which follows the sibling"
        ));
    Some(cx.refusal(finding.fix(sibling_range_fix(cx, dependency, sibling))))
}
