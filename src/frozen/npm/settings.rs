//! npm 12 records which packages are patched, and a hash of the package extensions.

use base64::prelude::{BASE64_STANDARD, Engine};
use foldhash::HashSet;
use sha2::{Digest, Sha512};

use crate::frozen::cause::{self, Recorded};
use crate::frozen::comparison::Comparison;
use crate::frozen::problem::{Problem, Verdict};
use crate::frozen::skip;
use crate::manager::Feature;
use crate::resolve::local;
use crate::workspace::AmendmentKind;

pub(super) fn check(comparison: &Comparison) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    // Only a release that applies patches and extensions writes version 4.
    let is_recorded = lockfile.version.is_some_and(|version| version.major >= 4);
    if !is_recorded && !comparison.manager.has(Feature::PatchesField) {
        return Vec::new();
    }
    let mut problems = compare_patches(comparison);
    problems.extend(compare_extensions(comparison));
    problems
}

fn compare_patches(comparison: &Comparison) -> Vec<Problem> {
    let workspace = comparison.workspace;
    let packages = comparison.lockfile.packages();
    let patched: Vec<_> = packages.filter(|package| package.patch.is_some()).collect();
    let hashes: HashSet<&str> = patched.iter().filter_map(|p| p.patch.as_deref()).collect();
    let mut names = HashSet::default();
    let mut problems = Vec::new();
    for (holder, patch) in workspace.amendments(AmendmentKind::Patch) {
        names.insert(patch.name());
        // A patch file that is missing has a finding of its own.
        let Some(text) = local::patch_text(workspace, holder, patch) else {
            continue;
        };
        let hash = format!("sha512-{}", BASE64_STANDARD.encode(Sha512::digest(text)));
        if !hashes.contains(&*hash) {
            let cause = Recorded::Patch.added(&patch.key.text);
            let problem = comparison.in_document(holder, patch.key.span, Verdict::Stale, cause);
            problems.push(problem.named(patch.name()));
        }
    }
    for package in patched.into_iter().filter(|package| !names.contains(&*package.name)) {
        let cause = Recorded::Patch.removed(&package.name);
        problems
            .push(Problem::in_lockfile(package.span, Verdict::Stale, cause).named(&package.name));
    }
    problems
}

fn compare_extensions(comparison: &Comparison) -> Option<Problem> {
    let setting = AmendmentKind::Extension.setting();
    let first = comparison.workspace.amendments(AmendmentKind::Extension).next();
    Some(match (first, &comparison.lockfile.settings.extensions_checksum) {
        (None, None) => return None,
        (Some((holder, first)), None) => {
            let cause = cause::other_setting(setting, "without `packageExtensions`");
            comparison
                .in_document(holder, first.key.span, Verdict::Stale, cause)
                .named(first.name())
        }
        (None, Some(hash)) => {
            let cause = cause::other_setting(setting, "with `packageExtensions`");
            Problem::in_lockfile(hash.span, Verdict::Stale, cause)
        }
        (Some(_), Some(_)) => {
            let why = "only npm can compute their hash";
            Problem::skipped(skip::unsupported("extensions", "the package extensions", why))
        }
    })
}
