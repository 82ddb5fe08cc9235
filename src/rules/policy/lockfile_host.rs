//! A lockfile that fetches from a host that the team has not listed.

use serde::Deserialize;

use crate::config::{Glob, RuleOptions, Severity, joined};
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{LockedUrl, locked_urls};
use crate::rules::rule_by_id;
use crate::workspace::Document;
use crate::{url, wildcard};

pub const CHECK: Check = Check::Workspace(check);

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
    /// Globs for the only hosts that a lockfile may fetch from. A path may follow a host.
    #[cfg_attr(test, schemars(with = "Option<Vec<Glob>>"))]
    hosts: Option<Vec<HostPattern>>,
}

impl RuleOptions for Options {
    const KEYS: &[&str] = &["hosts"];

    fn followed_by(self, later: Self) -> Self {
        Self { hosts: joined(self.hosts, later.hosts, |first, second| [first, second].concat()) }
    }
}

/// The two parts are matched apart, so that a `*` in the host cannot reach into a URL's path.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
struct HostPattern {
    is_negation: bool,
    host: Glob,
    /// The folder that a URL must be below, as a pattern that starts with `/` and ends with `/*`.
    path: Option<String>,
}

/// Whether this rule checks the lockfile against a list of hosts.
pub fn is_in_force(cx: &Context, lockfile: &Document) -> bool {
    let Some(rule) = rule_by_id("lockfile-host") else {
        return false;
    };
    let subjects = [lockfile.into()];
    cx.config.severity(rule.info, &subjects) != Severity::Off
        && cx.config.options(rule.id(), &subjects).any(|options: &Options| options.hosts.is_some())
}

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    for url in locked_urls(cx, |_| true) {
        if let Some(hosts) = cx.option(url.document, |options: &Options| options.hosts.as_ref())
            && !is_allowed(hosts, &url)
        {
            findings.push(report(cx, hosts, &url));
        }
    }
    findings
}

/// The last pattern that matches decides. A list that starts with `!` starts from every host.
fn is_allowed(patterns: &[HostPattern], url: &LockedUrl) -> bool {
    match patterns
        .iter()
        .rfind(|pattern| pattern.matches_host(url.host) && pattern.matches_path(url.url))
    {
        Some(pattern) => !pattern.is_negation,
        None => patterns.first().is_some_and(|first| first.is_negation),
    }
}

fn report<'w>(cx: &Context<'w>, patterns: &[HostPattern], url: &LockedUrl<'w>) -> Finding<'w> {
    let package = quoted(&url.package.name);
    let host = quoted(url.host);
    let has_other_path =
        patterns.iter().any(|pattern| pattern.path.is_some() && pattern.matches_host(url.host));
    let (source, label) = if has_other_path {
        (format!("a path on {host} that"), "not an allowed path")
    } else {
        (format!("{host}, which"), "not an allowed host")
    };
    url.report(cx, format!("the lockfile fetches {package} from {source} is not listed in `hosts`"))
        .label(label)
        .help("delete these entries and install with the team's registry, or add the host to the config")
}

impl HostPattern {
    fn matches_host(&self, host: &str) -> bool {
        let host = host.to_ascii_lowercase();
        self.host.matches_name(&host) || self.host.matches_name(url::without_port(&host))
    }

    fn matches_path(&self, url: &str) -> bool {
        let Some(pattern) = &self.path else {
            return true;
        };
        let path = url::resolved_path(url);
        wildcard::matches(pattern, &path) || wildcard::matches(pattern, &format!("{path}/"))
    }
}

impl TryFrom<String> for HostPattern {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let pattern = text.strip_prefix('!').unwrap_or(&text);
        let (host, path) = pattern.split_once('/').unwrap_or((pattern, ""));
        let folder = path.trim_end_matches("/*").trim_end_matches('/');
        Ok(Self {
            is_negation: text.starts_with('!'),
            host: host.to_owned().try_into()?,
            path: if folder.is_empty() { None } else { Some(format!("/{folder}/*")) },
        })
    }
}
