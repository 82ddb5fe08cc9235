//! A source that is fetched without encryption.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{LockedUrl, declared_sources, locked_urls};
use crate::span::Span;
use crate::specifier::Form;
use crate::url;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check =
    Check::Several(&[Check::Verdict(suspects, check), Check::Workspace(check_lockfiles)]);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Git(_) | Form::Url)
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let is_git = matches!(dependency.form(), Form::Git(_));
    let protocol = insecure_protocol(dependency.text())?;
    let message =
        format!("{} is fetched over unencrypted `{protocol}://`", quoted(dependency.name()));
    let finding = cx
        .report(dependency, message)
        .at(dependency.span_of(Span::new(0, protocol.len())))
        .label("anyone on the network path can replace the code");
    Some(finding.help(if is_git {
        "write `git+https://` or `git+ssh://`"
    } else {
        "write `https://`"
    }))
}

fn insecure_protocol(address: &str) -> Option<&str> {
    let protocol = url::scheme(address)?;
    ["http", "git", "git+http", "git+ftp", "git+rsync"]
        .iter()
        .any(|insecure| protocol.eq_ignore_ascii_case(insecure))
        .then_some(protocol)
}

fn check_lockfiles<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let declared = declared_sources(cx, |text| insecure_protocol(text).is_some());
    let urls = locked_urls(cx, |url| {
        insecure_protocol(url).is_some()
            && !url::host(url).is_some_and(url::is_loopback)
            && !declared.contains(url::repository_path(url))
    });
    urls.into_iter().map(|url| report_locked(cx, url)).collect()
}

fn report_locked<'w>(cx: &Context<'w>, url: LockedUrl<'w>) -> Finding<'w> {
    let protocol = insecure_protocol(url.url).unwrap_or_default();
    url.report(
        cx,
        format!(
            "the lockfile fetches {} from {} over unencrypted `{protocol}://`",
            quoted(&url.package.name),
            quoted(url.host)
        ),
    )
    .label("anyone on the network path can see the request, and replace a package that has no hash")
    .help("write `https://` in these addresses, and in the registry setting that they came from")
}
