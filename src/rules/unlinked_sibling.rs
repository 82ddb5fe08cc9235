//! A plain range that gets the registry's copy of a sibling.

use super::kit::{Check, Context, Finding, quoted, sibling_range_fix, sibling_version};
use crate::workspace::{Dependency, Link, Request};

pub const CHECK: Check = Check::Dependency(Request::may_lead_to_sibling, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if !dependency.field().is_direct() {
        return None;
    }
    let (link, sibling) =
        dependency.link().filter(|(link, _)| matches!(link, Link::Missed | Link::SwitchedOff))?;
    let range = dependency.resolved().specifier().sound_range()?;
    // A package can only mean an earlier release of itself.
    if std::ptr::eq(sibling, dependency.document) {
        return None;
    }
    let (name, text, manager) = (quoted(dependency.name()), quoted(range.text()), cx.manager());
    let state = sibling_version(sibling);
    let missed =
        format!("the sibling {name} {state}, outside {text}, so the registry's copy is installed");
    let alias = "to mean the registry's copy, give it an `npm:` alias";
    let finding = if link == Link::SwitchedOff {
        let message = format!(
            "{name} comes from the registry: here {manager} links a sibling only through `workspace:`"
        );
        let finding = cx.report(dependency, message).label("fits the sibling, but is not linked");
        finding.help("write `workspace:^` to use the sibling").advisory()
    } else if dependency.links_ranges() {
        cx.report(dependency, missed)
            .label(range.set().describe())
            .help(format!("move the range to the sibling's version; {alias}"))
            .fix(sibling_range_fix(cx, dependency, sibling))
    } else {
        let finding = cx.report(dependency, missed).label(range.set().describe());
        finding.help(format!("write `workspace:^` to use the sibling; {alias}"))
    };
    Some(finding.note(sibling, sibling.identity_span(), "the sibling").note_source(dependency))
}
