//! A published package that needs a sibling which is never published.

use crate::phrase::quoted;
use crate::resolve::links;
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::Form;
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(|request| request.sibling_risks.private_sibling, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if !dependency.field().is_public() {
        return None;
    }
    let sibling = links::sibling(dependency).filter(|sibling| sibling.package.is_private)?;
    let is_exempt = dependency.is_bundled()
        || dependency.is_optional_peer()
        || matches!(dependency.form(), Form::Local(_));
    if !dependency.is_shipped() || is_exempt || links::linked_sibling(dependency).is_none() {
        return None;
    }
    let name = quoted(dependency.request.target());
    let label = match links::published_range(dependency) {
        Some(range) => format!("published as {}, which the registry does not have", quoted(&range)),
        None => "linked here, but not available from the registry".to_owned(),
    };
    let finding = cx
        .report(
            dependency,
            format!("this package is not marked private, but needs the private sibling {name}"),
        )
        .label(label)
        .note(sibling, sibling.identity_span(), "this package is private");
    let help = "publish the sibling, move it to devDependencies if your build inlines it, \
                or add `\"private\": true` here";
    Some(finding.help(help))
}
