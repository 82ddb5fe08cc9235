//! A lockfile that fetches from a host that the team has not listed.

use crate::rules::common::{Check, Context, Finding, LockedUrl, locked_urls, quoted};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let unlisted = locked_urls(cx, |_| true).into_iter().filter(|url| {
        let mut settings = cx.config.settings(cx.rule.id(), &[url.document.into()]);
        let spellings =
            [url.host, url.host.split(':').next().unwrap_or_default()].map(str::to_ascii_lowercase);
        settings
            .find_map(|options| options.hosts.as_ref())
            .is_some_and(|hosts| !hosts.takes(&[&spellings[0], &spellings[1]], &[]))
    });
    let report = |url: LockedUrl<'w>| {
        url.report(cx, format!("the lockfile fetches {} from {}, which is not among the `hosts`", quoted(&url.package.name), quoted(url.host)))
            .label("another host than the team uses")
            .help("delete these entries and install with the team's registry, or add the host to the config")
    };
    unlisted.map(report).collect()
}
