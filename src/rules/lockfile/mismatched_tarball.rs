//! A lockfile entry that installs something other than what was requested.

use foldhash::HashSet;
use percent_encoding::percent_decode_str;

use crate::lockfile::{Origin, Package};
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{Substitute, is_from_elsewhere, substitutes};
use crate::semver::Version;
use crate::syntax::shorten;
use crate::url;
use crate::workspace::Document;

pub const CHECK: Check = Check::Workspace(check);

const LABEL: &str = "this is installed instead";
const HELP: &str = "find out who changed this entry and why, then delete it and install again";

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    for (document, lockfile) in cx.lockfiles() {
        // pnpm has one entry for all the copies of a package.
        let mut seen = HashSet::default();
        for package in lockfile.packages() {
            if let Some(finding) = report(cx, document, package)
                && seen.insert(finding.span)
            {
                findings.push(finding);
            }
        }
        for substitute in substitutes(cx.workspace, lockfile) {
            let finding = report_substitute(cx, document, substitute);
            if seen.insert(finding.span) {
                findings.push(finding);
            }
        }
    }
    findings
}

/// A quick test for `…/name/-/name-1.0.0.tgz`, which nearly every entry passes.
fn is_usual_tarball(url: &str, package: &Package) -> bool {
    let base = package.name.rsplit('/').next().unwrap_or_default();
    let path = url::without_query(url);
    let Some((start, version)) = path.strip_suffix(".tgz").and_then(|it| it.rsplit_once('-'))
    else {
        return false;
    };
    let folder = start.strip_suffix(base).and_then(|start| start.strip_suffix("/-/"));
    let above = folder.and_then(|folder| folder.strip_suffix(&*package.name)?.strip_suffix('/'));
    above.is_some_and(|above| !above.contains(['@', '%']))
        && package.version.is_some()
        && version.parse().ok() == package.version
}

fn report<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    package: &'w Package,
) -> Option<Finding<'w>> {
    if package.origin != Origin::Registry {
        return None;
    }
    let (url, span) = package.url.as_ref()?;
    if is_usual_tarball(url, package) {
        return None;
    }
    let address = url::after_login(url).unwrap_or(url);
    let path = percent_decode_str(url::without_query(address)).decode_utf8_lossy();
    // Only a registry's usual layout says what it serves: …/name/-/name-1.0.0.tgz
    let (folder, file) = path.rsplit_once("/-/")?;
    let stem = file.rsplit('/').next()?.strip_suffix(".tgz")?;
    let served = folder.rsplit('/').next()?;
    let (base, version) = split_version(stem, served)?;
    // A registry may use either the folder or the file name.
    let served = if package.name.rsplit('/').next() == Some(served) { base } else { served };

    let scope = folder.rsplit('/').nth(1).filter(|part| part.starts_with('@'));
    let name = scope.map_or(served.to_owned(), |scope| format!("{scope}/{served}"));
    if name.eq_ignore_ascii_case(&package.name)
        && package.version.as_ref().is_none_or(|other| *other == version)
    {
        return None;
    }
    let message = format!(
        "{} is locked to the tarball of {}",
        quoted(&package.title()),
        quoted(&format!("{name}@{version}"))
    );
    let finding = cx
        .report_locked(document, *span, message)
        .concerning(None, Some(&package.name))
        .detail(package.title())
        .cause(format!("{name}@{version}"))
        .label(LABEL);
    Some(finding.help(HELP))
}

fn report_substitute<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    Substitute { name, range, package }: Substitute<'w>,
) -> Finding<'w> {
    let (found, what, span) = match &package.url {
        Some((url, span)) if is_from_elsewhere(package) => {
            let source =
                format!("{}/{}", url::host(url).unwrap_or_default(), url::repository_path(url));
            (source, quoted(url::without_query(url)), *span)
        }
        url => {
            let span = url.as_ref().map_or(package.span, |(_, span)| *span);
            (package.title(), format!("another package, {}", quoted(&package.title())), span)
        }
    };
    let message = format!(
        "{} {} is requested from the registry, but is locked to {what}",
        quoted(name),
        quoted(range)
    );
    cx.report_locked(document, span, message)
        .concerning(None, Some(name))
        .detail(name)
        .cause(shorten(&found))
        .label(LABEL)
        .help(HELP)
}

/// Splits `name-1.0.0`. A name can contain hyphens too, so the expected name is tried first.
fn split_version<'s>(stem: &'s str, expected: &'s str) -> Option<(&'s str, Version)> {
    if let Some(rest) = stem.strip_prefix(expected)
        && let Some(Ok(version)) = rest.strip_prefix('-').map(str::parse)
    {
        return Some((expected, version));
    }
    stem.match_indices('-').find_map(|(at, _)| Some((&stem[..at], stem[at + 1..].parse().ok()?)))
}
