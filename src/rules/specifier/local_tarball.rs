//! A tarball on disk.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(&request.specifier.form, Form::Local(local) if local.is_tarball())
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let message = format!("{} is installed from a local tarball", quoted(dependency.name()));
    let finding = cx
        .report(dependency, message)
        .label("reviewers, audits and update bots cannot see inside this archive");
    Some(finding.help("publish it to a registry, or unpack it into a member of the workspace"))
}
