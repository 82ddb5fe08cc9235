//! A password or token in a URL.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{LockedUrl, declared_sources, locked_urls};
use crate::syntax::credential_span;
use crate::url;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check =
    Check::Several(&[Check::Dependency(suspects, check), Check::Workspace(check_lockfiles)]);

const LABEL: &str = "readable by anyone who can see this file or its history";
const HELP: &str = "revoke it, and keep the new one in a git credential helper, an SSH key or an .npmrc that is not committed";

fn suspects(request: &Request) -> bool {
    !request.specifier.is_strict_range()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let secret = credential_span(dependency.text())?;
    let message = format!("the URL of {} contains a password or token", quoted(dependency.name()));
    let finding = cx.report(dependency, message).at(dependency.span_of(secret));
    Some(finding.label(LABEL).help(HELP))
}

fn check_lockfiles<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let declared = declared_sources(cx, has_credential);
    locked_urls(cx, |url| has_credential(url) && !declared.contains(url::repository_path(url)))
        .into_iter()
        .map(|url| report_locked(cx, url))
        .collect()
}

fn has_credential(url: &str) -> bool {
    !is_plain(url) && credential_span(url).is_some()
}

fn report_locked<'w>(cx: &Context<'w>, url: LockedUrl<'w>) -> Finding<'w> {
    url.report(
        cx,
        format!(
            "the lockfile contains a password or token for {}, in the URL of {}",
            quoted(url.host),
            quoted(&url.package.name)
        ),
    )
    .label(LABEL)
    .help(HELP)
}

/// Whether a URL plainly holds no secret, as nearly none in a lockfile does: no query, no escape,
/// no colon but the scheme's, and no `@` but a scope's.
fn is_plain(url: &str) -> bool {
    let rest = url.strip_prefix("https://").unwrap_or(url).as_bytes();
    !rest.windows(2).any(is_odd) && rest.first().is_some_and(u8::is_ascii_alphanumeric)
}

fn is_odd(pair: &[u8]) -> bool {
    matches!(pair[1], b'?' | b'%' | b'\\' | b':') || (pair[1] == b'@' && pair[0] != b'/')
}
