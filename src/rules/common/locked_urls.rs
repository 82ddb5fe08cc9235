//! The URLs in lockfiles. Those of one host are shown as one finding, since they have one cause.

use foldhash::HashSet;

use crate::lockfile::{Lockfile, Package};
use crate::phrase::quoted;
use crate::rules::api::{Context, Finding, Fold};
use crate::span::Span;
use crate::specifier::Form;
use crate::url;
use crate::workspace::Document;

pub struct LockedUrl<'w> {
    pub document: &'w Document,
    pub package: &'w Package,
    pub url: &'w str,
    pub span: Span,
    pub host: &'w str,
}

/// The URLs that `is_wanted` accepts, each once per lockfile.
pub fn locked_urls<'w>(cx: &Context<'w>, is_wanted: impl Fn(&str) -> bool) -> Vec<LockedUrl<'w>> {
    cx.lockfiles()
        .flat_map(|(document, lockfile)| urls_in(document, lockfile, &is_wanted))
        .collect()
}

pub fn urls_in<'w>(
    document: &'w Document,
    lockfile: Lockfile<'w>,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<LockedUrl<'w>> {
    let mut urls = Vec::new();
    let mut seen = HashSet::default();
    for package in lockfile.packages() {
        if let Some((url, span)) = &package.url
            && is_wanted(url)
            && let Some(host) = url::host(url).filter(|host| !host.is_empty())
            && seen.insert(url)
        {
            urls.push(LockedUrl { document, package, url, span: *span, host });
        }
    }
    urls
}

impl<'w> LockedUrl<'w> {
    pub fn report(&self, cx: &Context<'w>, message: String) -> Finding<'w> {
        let title = self.package.title();
        let fold = Fold::in_file(format!("{} {}", cx.rule.id(), self.host), "package");
        cx.report_locked(self.document, self.span, message)
            .detail(self.host)
            .folded(fold.note(format!("also {}", quoted(&title))))
            .cause(title)
    }
}

/// The paths of the URLs that manifests name and `is_wanted` accepts. They are reported there.
pub fn declared_sources<'w>(
    cx: &Context<'w>,
    is_wanted: impl Fn(&str) -> bool,
) -> HashSet<&'w str> {
    let specifiers = cx.workspace.requests.iter().map(|request| &request.specifier);
    let addresses = specifiers
        .filter(|specifier| matches!(specifier.form, Form::Git(_) | Form::Url))
        .map(|specifier| specifier.text());
    addresses.filter(|text| is_wanted(text)).map(url::repository_path).collect()
}
