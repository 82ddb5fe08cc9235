//! A dependency name that npm refuses.

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::Form;
use crate::workspace::{Dependency, Field, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.name_fault.is_some()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let fault = dependency.request.name_fault?;
    let is_comment = dependency.name().starts_with("//");
    // Some managers accept any key for a source that they do not look up by that key.
    let is_looked_up = matches!(dependency.form(), Form::Plain) || dependency.is_shipped();
    let is_checked = is_looked_up || is_comment || !cx.manager().has(Feature::AnyNameForPaths);
    if dependency.field() == Field::Override || dependency.is_import() || !is_checked {
        return None;
    }
    let help = if is_comment {
        "move the comment to a top-level \"//\" key, which every manager ignores"
    } else {
        "use the package's name as the registry shows it"
    };
    let message = format!("{} is not a valid package name", quoted(dependency.name()));
    Some(
        cx.refusal(
            cx.report(dependency, message).at(dependency.key_span()).label(fault).help(help),
        ),
    )
}
