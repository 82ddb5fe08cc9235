//! A plain range that gets the registry's copy of a sibling.

use super::kit::{Check, Context, Finding, quoted, sibling_range_fix, sibling_version};
use crate::workspace::{Dependency, Link};

pub const CHECK: Check = Check::Dependency(check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if !dependency.field().is_direct() {
        return None;
    }
    let (link, sibling) =
        dependency.link().filter(|(link, _)| matches!(link, Link::Missed | Link::SwitchedOff))?;
    let wanted = dependency.resolved();
    let is_sound = wanted.specifier().selector.as_ref()?.misreading.is_none();
    let range = wanted.range().filter(|range| is_sound && !range.is_empty())?;
    // A package can only mean an earlier release of itself.
    if std::ptr::eq(sibling, dependency.document) {
        return None;
    }
    let (name, text, manager) = (quoted(dependency.name()), quoted(range.text()), cx.manager());
    let finding = if link == Link::Missed {
        let state = sibling_version(sibling);
        cx.report(dependency, format!("the sibling {name} {state}, outside {text}, so the registry's copy is installed"))
            .label(range.set().describe())
            .help("move the range to the sibling's version; to mean the registry's copy, give it an `npm:` alias")
            .fix(sibling_range_fix(cx, dependency, sibling))
    } else {
        cx.report(dependency, format!("{name} comes from the registry: {manager} links the sibling only through `workspace:`"))
            .label("fits the sibling, but is not linked")
            .help("write `workspace:^` to use the sibling")
            .advisory()
    };
    Some(finding.note(sibling, sibling.identity_span(), "the sibling").note_source(dependency))
}
