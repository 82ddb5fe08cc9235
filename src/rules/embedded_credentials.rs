//! A password or token in a URL.

use super::kit::{Check, Context, Finding, quoted};
use crate::syntax::credential_span;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Dependency(suspects, check);

fn suspects(request: &Request) -> bool {
    !request.specifier.is_strict_range()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let secret = credential_span(dependency.text())?;
    let message = format!("the URL of {} holds a password or token", quoted(dependency.name()));
    let finding = cx.report(dependency, message).at(dependency.span_of(secret));
    Some(finding.label("readable by anyone who can see this file or its history").help(
        "revoke it, and keep the new one in a git credential helper, an SSH key or an .npmrc that is not committed",
    ))
}
