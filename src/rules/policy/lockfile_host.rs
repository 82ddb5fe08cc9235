//! A lockfile that fetches from a host that the team has not listed.

use serde::Deserialize;

use crate::config::{GlobList, RuleOptions, joined};
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{LockedUrl, locked_urls};
use crate::url;

pub const CHECK: Check = Check::Workspace(check);

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
    /// Globs for the only hosts that a lockfile may fetch from.
    hosts: Option<GlobList>,
}

impl RuleOptions for Options {
    const KEYS: &[&str] = &["hosts"];

    fn followed_by(self, later: Self) -> Self {
        Self { hosts: joined(self.hosts, later.hosts, GlobList::followed_by) }
    }
}

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let urls = locked_urls(cx, |_| true);
    urls.iter().filter(|url| !is_allowed(cx, url)).map(|url| report(cx, url)).collect()
}

fn is_allowed(cx: &Context, url: &LockedUrl) -> bool {
    let Some(hosts) = cx.option(url.document, |options: &Options| options.hosts.as_ref()) else {
        return true;
    };
    let host = url.host.to_ascii_lowercase();
    hosts.takes(&[&host, url::without_port(&host)], &[])
}

fn report<'w>(cx: &Context<'w>, url: &LockedUrl<'w>) -> Finding<'w> {
    let package = quoted(&url.package.name);
    let host = quoted(url.host);
    url.report(
        cx,
        format!("the lockfile fetches {package} from {host}, which is not among the `hosts`"),
    )
    .label("another host than the team uses")
    .help(
        "delete these entries and install with the team's registry, or add the host to the config",
    )
}
