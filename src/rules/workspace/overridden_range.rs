//! An override that forces a dependency outside the range that its package declares.

use crate::phrase::quoted;
use crate::resolve::{self, Resolution, links, overrides};
use crate::rules::api::{Check, Context, Finding};
use crate::semver::Range;
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Dependency(suspects, check);

fn suspects(request: &Request) -> bool {
    request.is_overridden_somewhere && !matches!(request.specifier.form, Form::Workspace(_))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if !dependency.field().is_direct() {
        return None;
    }
    let replacement = overrides::winner(dependency)?;
    let entry = resolve::definition(dependency);
    let declared = entry.specifier().sound_range()?;
    if Resolution::of(entry).is_placeholder() {
        return None;
    }
    let forced = resolve::versions(dependency).filter(|versions| !versions.is_empty())?;
    if forced.intersects(declared.set())
        || overrides::covering(dependency).any(|other| may_fit(other, declared))
        || cx.manager().tool.is_none()
    {
        return None;
    }
    let name = quoted(dependency.name());
    let text = quoted(declared.text());
    let help = if dependency.is_shipped() {
        format!(
            "its users get {text}, which is never tested here: change the range, or narrow the override"
        )
    } else {
        "change the range to include the installed version, or narrow the override".to_owned()
    };
    let finding = cx
        .report(dependency, format!("an override forces {name} outside its declared range {text}"))
        .label(format!("{}, but the install has {}", declared.set().describe(), forced.describe()))
        .note(replacement.document, replacement.value_span(), "the override")
        .help(help)
        .caused_by(entry);
    // Pointing examples and tests at the workspace's own copy is what such an override is for.
    let is_linked_on_purpose =
        links::linked_sibling(dependency).is_some() && !dependency.is_shipped();
    Some(if is_linked_on_purpose { finding.advisory() } else { finding })
}

fn may_fit(other: Dependency, declared: &Range) -> bool {
    resolve::definition(other).range().is_some_and(|range| range.intersects(declared))
}
