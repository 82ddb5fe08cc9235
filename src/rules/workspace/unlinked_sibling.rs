//! A plain range that gets the registry's copy of a sibling.

use crate::manifest;
use crate::phrase::quoted;
use crate::resolve::{self, Exposure, Link, Resolution, links};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{sibling_range_fix, sibling_version};
use crate::semver::Version;
use crate::workspace::{Dependency, Document};

pub const CHECK: Check = Check::Dependency(|request| request.sibling_risks.unlinked_sibling, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if !dependency.field().is_direct() {
        return None;
    }
    let (link, sibling) = links::outcome(dependency)
        .filter(|(link, _)| matches!(link, Link::Missed | Link::SwitchedOff | Link::Unlisted))?;
    let entry = resolve::definition(dependency);
    let range = entry.specifier().sound_range()?;
    if Resolution::of(entry).is_placeholder() {
        return None;
    }
    // A package can only mean an earlier release of itself.
    if std::ptr::eq(sibling, dependency.document)
        || (link == Link::Missed && is_namesake(cx, sibling))
    {
        return None;
    }
    let name = quoted(dependency.name());
    let text = quoted(range.text());
    let manager = cx.manager();
    let finding = if link == Link::SwitchedOff {
        let message = format!(
            "{name} comes from the registry: here {manager} links a sibling only through `workspace:`"
        );
        let finding =
            cx.report(dependency, message).label("matches the sibling, but is not linked");
        finding.help("write `workspace:^` to use the sibling").advisory()
    } else if link == Link::Unlisted {
        let message = format!(
            "{name} comes from the registry: only lerna.json lists the sibling, so {manager} does not link it"
        );
        let finding = cx.report(dependency, message).label("not linked");
        finding.help(format!("add the sibling's folder to the members that {manager} reads"))
    } else if cx.workspace.settings.rush_uses_workspaces() {
        let message = format!(
            "the sibling {name} {}, outside {text}, so `rush update` fails",
            sibling_version(sibling)
        );
        let finding = cx.report(dependency, message).label(range.set().describe());
        finding.help(
            "write `workspace:*`; to use the registry's package, list it in \
            `decoupledLocalDependencies`",
        )
    } else {
        let state = sibling_version(sibling);
        let message = format!(
            "the sibling {name} {state}, outside {text}, so the registry's copy is installed"
        );
        report_missed(cx, dependency, sibling, message).label(range.set().describe())
    };
    Some(finding.note(sibling, sibling.identity_span(), "the sibling").caused_by(entry))
}

fn report_missed<'w>(
    cx: &Context<'w>,
    dependency: Dependency<'w>,
    sibling: &Document,
    message: String,
) -> Finding<'w> {
    let finding = cx.report(dependency, message);
    if is_empty_stub(sibling) {
        return finding.help("the sibling is an empty stub; rename or remove it, so that nothing links it by mistake").advisory();
    }
    let otherwise = if sibling.is_published() {
        "to use the registry's package, give it an `npm:` alias"
    } else {
        "if you want the registry's package, rename the sibling"
    };
    if !links::applies_to_ranges(dependency) {
        let finding = finding.help(format!("write `workspace:^` to use the sibling; {otherwise}"));
        // If the manager links no range, a tool with such a range is built with its own last
        // release.
        return if Exposure::of(dependency) == Exposure::Tool {
            finding.advisory()
        } else {
            finding
        };
    }
    if sibling.released_version().is_none() {
        return finding
            .help(format!("to use the sibling, give it a version in this range; {otherwise}"));
    }
    let finding =
        finding.help(format!("change the range to include the sibling's version; {otherwise}"));
    // The registry has no such version for the users of a published package to install.
    if dependency.is_shipped() && !sibling.is_published() {
        return finding;
    }
    finding.fix(sibling_range_fix(cx, dependency, sibling))
}

/// A private 0.0.0 whose manifest has nothing else.
fn is_empty_stub(sibling: &Document) -> bool {
    const KEYS: [&str; 6] = ["name", "version", "private", "description", "license", "type"];
    sibling.package.is_private
        && sibling.package.version == Some(Version::new(0, 0, 0))
        && sibling.entries.is_empty()
        && manifest::peek(&sibling.source)
            .is_some_and(|top| top.members().iter().all(|member| KEYS.contains(&&*member.key)))
}

/// An example or an app that is named after the package it is built with.
fn is_namesake(cx: &Context, sibling: &Document) -> bool {
    !sibling.is_published()
        && cx
            .workspace
            .dependencies_named(sibling, sibling.title())
            .any(|dependency| dependency.field().is_direct())
}
