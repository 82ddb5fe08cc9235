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
    let report = |message: String| {
        let finding = cx.report(dependency, message);
        let is_alias = name != dependency.name();
        failing_install(
            dependency,
            if is_alias { finding } else { finding.at(dependency.key_span()) },
        )
    };
    let members = cx.workspace.sibling_names().map(|(member, _)| member);
    let help = match nearest(name, members) {
        Some(member) if member == name => {
            "a member has this name, but is not linked: link it, or publish it".into()
        }
        Some(member) => format!("did you mean the member {}?", quoted(member)),
        None if may_be_hidden => {
            "if it is private, give its registry a credential; if not, check the spelling".into()
        }
        None => "check the spelling, and which registry it is meant to come from".into(),
    };
    Some(
        match may_be_hidden {
            true => report(format!("{} is absent or not visible on the registry", quoted(name)))
                .label("asked for without a credential")
                .at_most(Severity::Warning),
            false => report(format!("the registry has no package {}", quoted(name)))
                .label("nothing has this name, and someone else may yet take it"),
        }
        .help(help),
    )
}
