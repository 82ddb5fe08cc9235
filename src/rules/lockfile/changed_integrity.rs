//! A name and version whose hash differs from the one in the base commit.

use foldhash::HashSet;

use crate::lockfile::HashChange;
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding, Fold};
use crate::rules::common::damaged_entries;

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    for (lock, report) in cx.lock_reports() {
        let document = &lock.document;
        let earlier = cx.earlier_hashes.and_then(|all| all.get(&document.source.path));
        let (Some(earlier), Some(lockfile)) = (earlier, lock.lockfile()) else {
            continue;
        };
        let damaged = damaged_entries(report);
        let mut seen = HashSet::default();
        for package in lockfile.packages().filter(|package| !damaged.contains(&package.span)) {
            let title = match earlier.compare(lockfile, package) {
                Some(HashChange::Changed) if seen.insert(package.title()) => package.title(),
                _ => continue,
            };
            let message =
                format!("the hash of {} changed, but its version did not", quoted(&title));
            let finding = cx
                .report_locked(document, lockfile.hash_span(package), message)
                .concerning(None, Some(&package.name))
                .folded(Fold::in_file("hash", "package").note(format!("also {}", quoted(&title))))
                .cause(format!("{title} {}", lockfile.excerpt(package.hash)))
                .label("this accepts different contents than the base commit does")
                .help(
                    "a published version never changes: find out who changed this entry and why, \
                     and restore it from the base commit",
                );
            findings.push(finding);
        }
    }
    findings
}
