//! A name that the registry does not have.

use crate::config::Severity;
use crate::phrase::{nearest, quoted};
use crate::registry::queried_name;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{failing_install, has_selector};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(has_selector, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let name = queried_name(dependency)?;
    let may_be_hidden = cx.answers?.absence_of(name)?;
    let members = cx.workspace.sibling_names().map(|(member, _)| member);
    let help = match nearest(name, members) {
        Some(member) if member == name => {
            "a member has this name, but is not linked: link it, or publish it".into()
        }
        Some(member) => format!("did you mean the member {}?", quoted(member)),
        None if may_be_hidden => {
            "if it is private, configure a credential for its registry; otherwise check the \
             spelling"
                .into()
        }
        None => "check the spelling, and which registry it is meant to come from".into(),
    };
    let finding = if may_be_hidden {
        let message = format!(
            "{} is not on the registry, or is not visible without a credential",
            quoted(name)
        );
        report(cx, dependency, name, message)
            .label("queried without a credential")
            .at_most(Severity::Warning)
    } else {
        let message = format!("the registry has no package {}", quoted(name));
        report(cx, dependency, name, message)
            .label("this name is unregistered, so anyone could publish it")
    };
    Some(finding.help(help))
}

fn report<'w>(
    cx: &Context<'w>,
    dependency: Dependency<'w>,
    name: &str,
    message: String,
) -> Finding<'w> {
    let finding = cx.report(dependency, message);
    let is_alias = name != dependency.name();
    failing_install(dependency, if is_alias { finding } else { finding.at(dependency.key_span()) })
}
