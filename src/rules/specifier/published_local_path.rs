//! A published package that depends on a folder only its authors have.

use crate::phrase::quoted;
use crate::resolve::links;
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(&request.specifier.form, Form::Local(local) if !local.is_tarball())
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let is_rewritten = cx.workspace.settings.is_lerna && links::sibling(dependency).is_some();
    if !dependency.is_shipped() || dependency.is_bundled() || is_rewritten {
        return None;
    }
    let message = format!(
        "this package is not marked private, but needs {} from a local folder",
        quoted(dependency.name())
    );
    let finding = cx
        .report(dependency, message)
        .label("published unchanged, but your users do not have this folder");
    Some(finding.help(
        "depend on a released version, list it in bundleDependencies, or add `\"private\": true`",
    ))
}
