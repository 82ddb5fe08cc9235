//! A tarball URL.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Url)
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let message =
        format!("{} is downloaded from a URL, outside any registry", quoted(dependency.name()));
    let finding =
        cx.report(dependency, message).label("the contents at this URL can change at any time");
    let looks_like_git =
        dependency.text().split('#').next().is_some_and(|url| url.ends_with(".git"));
    let help = if looks_like_git {
        "npm reads this as a tarball; for git, write `git+https://`"
    } else {
        "depend on a registry release, which cannot change and which audits and update bots can see"
    };
    Some(finding.help(help))
}
