//! Locked packages with no hash, or only a weak one, to check the download against.

use foldhash::HashSet;

use crate::lockfile::{Integrity, Origin, Package};
use crate::manager::Feature;
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding, Fold};
use crate::rules::common::damaged_entries;

use crate::workspace::Lock;

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    for (lock, report) in cx.lock_reports() {
        let Some(lockfile) = lock.lockfile() else {
            continue;
        };
        let damaged = damaged_entries(report);
        let mut seen = HashSet::default();
        for package in lockfile.packages() {
            if package.origin == Origin::Registry
                && package.integrity <= Integrity::Sha1
                && !damaged.contains(&package.span)
                && seen.insert((&package.name, &package.version))
            {
                findings.push(report_package(cx, lock, package));
            }
        }
    }
    findings
}

fn report_package<'w>(cx: &Context<'w>, lock: &'w Lock, package: &Package) -> Finding<'w> {
    let title = package.title();
    let quoted_title = quoted(&title);
    let is_weak = package.integrity == Integrity::Sha1;
    let what = match package.integrity {
        Integrity::Sha1 => "only a SHA-1 hash",
        Integrity::Missing => "no integrity hash",
        _ => "no valid integrity hash",
    };
    let mut message = format!("the lockfile has {what} for {quoted_title}");
    let label = if is_weak {
        "a hash that can be forged"
    } else if lock.manager.lacks(Feature::AcceptsMissingHash) {
        message += &format!(", so `{}` fails", lock.manager.commands().frozen_install);
        "the install fails here"
    } else {
        "the download is not verified"
    };
    let fold = Fold::in_file("integrity", "package").rank(u8::from(!is_weak));
    let finding = cx
        .report_locked(&lock.document, package.span, message)
        .folded(fold.note(format!("also {quoted_title}")))
        .label(label)
        .help(help(lock));
    if is_weak { finding.cause(format!("sha1 {title}")).advisory() } else { finding.cause(title) }
}

fn help(lock: &Lock) -> String {
    let commands = lock.manager.commands();
    let install = commands.repairing_install.unwrap_or(commands.install);
    format!(
        "delete these entries and the manager's cache, run `{install}`, and check which versions moved"
    )
}
