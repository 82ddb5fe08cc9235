//! `changes --format json`. These types are the format: a key, once released, stays.

use std::io;

use serde::Serialize;

use super::locked::{LockChange, PackageChange};
use super::policy::Loosening;
use super::toolchain::ToolchainChange;
use super::{Change, Changes};
use crate::lockfile::HashChange;
use crate::report::Output;
use crate::report::json_writer::{self, Lazy};
use crate::resolve::Exposure;
use crate::semver::Version;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct ChangesJson<'c, Entries> {
    version: u32,
    base: Option<&'c str>,
    changes: Entries,
    lockfiles: Vec<LockfileJson<'c>>,
    toolchain: Vec<ToolchainJson<'c>>,
    policy: Vec<LooseningJson<'c>>,
    unreadable: Vec<&'c str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ChangeJson<'c> {
    file: &'c str,
    package: Option<&'c str>,
    field: &'c str,
    dependency: &'c str,
    before: Option<&'c str>,
    after: Option<&'c str>,
    change: &'c str,
    locked_before: Option<String>,
    locked_after: Option<String>,
    field_before: Option<&'c str>,
    selector: Option<&'c str>,
    description: &'c str,
    exposure: &'c str,
    users: Vec<&'c str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LockfileJson<'c> {
    file: &'c str,
    added: usize,
    removed: usize,
    new_hosts: Vec<&'c str>,
    new_sources: Vec<NewSourceJson<'c>>,
    packages: Vec<LockedPackageJson<'c>>,
}

#[derive(Serialize)]
struct LockedPackageJson<'c> {
    name: &'c str,
    before: Vec<String>,
    after: Vec<String>,
    change: &'static str,
    direct: bool,
    via: &'c [&'c str],
    flags: Vec<&'static str>,
}

#[derive(Serialize)]
struct LooseningJson<'c> {
    workspace: &'c str,
    change: &'static str,
    entry: Option<&'c str>,
    description: &'c str,
}

#[derive(Serialize)]
struct ToolchainJson<'c> {
    file: &'c str,
    setting: &'static str,
    before: Option<&'c str>,
    after: Option<&'c str>,
}

#[derive(Serialize)]
struct NewSourceJson<'c> {
    package: &'c str,
    source: &'c str,
}

pub(super) fn write(changes: &Changes, out: &mut Output) -> io::Result<()> {
    let document = ChangesJson {
        version: FORMAT_VERSION,
        base: changes.base,
        changes: Lazy(|| changes.all.iter().map(entry)),
        lockfiles: changes.locks.iter().map(lockfile).collect(),
        toolchain: changes.toolchain.iter().map(toolchain).collect(),
        policy: changes.loosenings.iter().map(loosening).collect(),
        unreadable: changes.unreadable.iter().map(|file| &*file.document.source.name).collect(),
    };
    json_writer::write(&document, out)
}

fn loosening<'c>(loosening: &'c Loosening) -> LooseningJson<'c> {
    LooseningJson {
        workspace: loosening.workspace.title(),
        change: loosening.kind,
        entry: loosening.entry,
        description: &loosening.description,
    }
}

fn entry<'c>(change: &'c Change) -> ChangeJson<'c> {
    let entry = change.entry;
    ChangeJson {
        file: &entry.document.source.name,
        package: entry.document.package_name(),
        field: &entry.section().name,
        dependency: entry.name(),
        before: change.before.map(|before| before.text()),
        after: change.after.map(|after| after.text()),
        change: change.kind().name(),
        locked_before: change.locked_before.as_ref().map(Version::to_string),
        locked_after: change.locked_after.as_ref().map(Version::to_string),
        field_before: change.before.map(|before| &*before.section().name),
        selector: entry.override_key().map(|key| &*key.path),
        description: &change.verdict.words,
        exposure: Exposure::of(entry).name(),
        users: change.users().into_iter().map(|user| user.title()).collect(),
    }
}

fn lockfile<'c>(lock: &'c LockChange) -> LockfileJson<'c> {
    let sources =
        lock.new_sources.iter().map(|&(package, source)| NewSourceJson { package, source });
    let mut packages: Vec<&PackageChange> = lock.packages.iter().collect();
    packages.sort_by_key(|package| (package.concern().is_none(), package.concern()));
    LockfileJson {
        file: &lock.document.source.name,
        added: lock.added,
        removed: lock.removed,
        new_hosts: lock.new_hosts.iter().map(AsRef::as_ref).collect(),
        new_sources: sources.collect(),
        packages: packages.into_iter().map(package).collect(),
    }
}

fn package<'c>(change: &'c PackageChange) -> LockedPackageJson<'c> {
    let hash = change.hash.map(|(change, _)| change);
    let flags = [
        ("integrity-changed", matches!(hash, Some(HashChange::Changed | HashChange::Lost))),
        ("integrity-weakened", hash == Some(HashChange::Weakened)),
        ("new-install-script", change.has_new_install_script),
        ("new-duplicate", change.is_new_duplicate()),
        ("deprecated", change.is_newly_deprecated),
    ];
    LockedPackageJson {
        name: change.name,
        before: change.before.iter().map(ToString::to_string).collect(),
        after: change.after.iter().map(ToString::to_string).collect(),
        change: change.kind(),
        direct: change.is_direct,
        via: &change.via,
        flags: flags.into_iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| flag).collect(),
    }
}

fn toolchain<'c>(change: &'c ToolchainChange) -> ToolchainJson<'c> {
    ToolchainJson {
        file: &change.document.source.name,
        setting: change.setting,
        before: change.before.as_deref(),
        after: change.after.as_deref(),
    }
}
