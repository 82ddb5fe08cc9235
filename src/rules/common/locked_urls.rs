//! The addresses in lockfiles, host by host, since one cause is behind all those of a host.

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::{Context, Finding, counted, quoted};
use crate::lockfile::Package;
use crate::span::Span;
use crate::specifier::{Form, host_of, repository_path};
use crate::workspace::Document;

/// The first address on a host.
pub struct LockedUrl<'w> {
    pub document: &'w Document,
    pub package: &'w Package,
    pub url: &'w str,
    pub span: Span,
    pub host: &'w str,
    /// The names of all the packages that come from there.
    names: Vec<&'w str>,
}

/// Among the addresses that `is_wanted` takes.
pub fn by_host<'w>(cx: &Context<'w>, is_wanted: impl Fn(&str) -> bool) -> Vec<LockedUrl<'w>> {
    let mut hosts: IndexMap<(*const Document, &str), LockedUrl, RandomState> = IndexMap::default();
    for (document, lockfile) in cx.lockfiles() {
        for package in &lockfile.model.packages {
            let Some((url, span)) = package.url.as_ref().filter(|(url, _)| is_wanted(url)) else {
                continue;
            };
            let Some(host) = host_of(url).filter(|host| !host.is_empty()) else { continue };
            let first = LockedUrl { document, package, url, span: *span, host, names: Vec::new() };
            hosts.entry((document, host)).or_insert(first).names.push(&package.name);
        }
    }
    hosts.into_values().collect()
}

impl<'w> LockedUrl<'w> {
    /// The packages at this host, such as "`a` and 3 more packages".
    pub fn packages(&self) -> String {
        let name = quoted(&self.package.name);
        match self.names.len() - 1 {
            0 => name,
            others => format!("{name} and {}", counted(others, "more package")),
        }
    }

    pub fn report(&self, cx: &Context<'w>, message: String) -> Finding<'w> {
        let causes = self.names.iter().map(|name| format!("{name} from {}", self.host));
        cx.report_locked(self.document, self.span, message).detail(self.host).folding(causes)
    }
}

/// The paths of the addresses that manifests name and `is_wanted` takes. They are reported there.
pub fn declared_sources<'w>(
    cx: &Context<'w>,
    is_wanted: impl Fn(&str) -> bool,
) -> HashSet<&'w str> {
    let specifiers = cx.workspace.requests.iter().map(|request| &request.specifier);
    let addresses = specifiers
        .filter(|specifier| matches!(specifier.form, Form::Git(_) | Form::Url))
        .map(|specifier| specifier.text());
    addresses.filter(|text| is_wanted(text)).map(repository_path).collect()
}
