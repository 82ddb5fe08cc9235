//! Whether a locked package satisfies a specifier, as far as that can be told without a registry.

use crate::lockfile::{Origin, Package};
use crate::semver::Version;
use crate::specifier::{Form, Git, Specifier};
use crate::url;

pub(super) fn allows(wanted: &Specifier, package: &Package) -> bool {
    let url = package.url.as_ref().map(|(url, _)| &**url);
    match &wanted.form {
        Form::Plain | Form::Alias(_) => match &package.version {
            Some(version) => allows_version(wanted, version),
            None => package.origin != Origin::Registry || is_any_version(wanted),
        },
        Form::Git(git) => url.is_none_or(|url| {
            package.origin == Origin::Git && is_same_source(wanted.text(), git, url)
        }),
        Form::Url => {
            url.is_none_or(|url| url == wanted.text() || package.origin != Origin::Registry)
        }
        Form::Local(_) => package.origin != Origin::Registry || url.is_none(),
        _ => true,
    }
}

pub(super) fn allows_version(wanted: &Specifier, version: &Version) -> bool {
    is_any_version(wanted) || wanted.range().is_some_and(|range| range.contains(version))
}

/// A tag, `*` and the empty range accept every version, even a prerelease.
fn is_any_version(wanted: &Specifier) -> bool {
    wanted.range().is_none_or(|range| matches!(range.text().trim(), "*" | ""))
}

/// The locked URL may use another protocol, or be a host's download URL for the commit.
fn is_same_source(address: &str, git: &Git, url: &str) -> bool {
    let wanted = url::repository_path(address).to_lowercase();
    let locked = url::repository_path(url).to_lowercase();
    let wanted: Vec<&str> = wanted.split('/').filter(|part| !part.is_empty()).collect();
    let locked: Vec<&str> = locked.split('/').collect();
    if !wanted.is_empty() && !locked.windows(wanted.len()).any(|parts| parts == wanted) {
        return false;
    }
    match git.reference.as_deref() {
        Some(commit) if git.is_pinned() => {
            url.split(['#', '/', ':']).any(|part| part.eq_ignore_ascii_case(commit))
        }
        _ => true,
    }
}
