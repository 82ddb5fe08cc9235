//! A source that is fetched without encryption.

use super::kit::{Check, Context, Finding, quoted};
use crate::span::Span;
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Git(_) | Form::Url)
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let is_git = matches!(dependency.form(), Form::Git(_));
    let protocol = dependency.specifier().protocol()?;
    if !["http", "git", "git+http", "git+ftp", "git+rsync"]
        .iter()
        .any(|it| protocol.eq_ignore_ascii_case(it))
    {
        return None;
    }
    let message =
        format!("{} is fetched over unencrypted `{protocol}://`", quoted(dependency.name()));
    let finding = cx
        .report(dependency, message)
        .at(dependency.span_of(Span::new(0, protocol.len())))
        .label("anyone on the way can swap the code");
    Some(finding.help(if is_git {
        "write `git+https://` or `git+ssh://`"
    } else {
        "write `https://`"
    }))
}
