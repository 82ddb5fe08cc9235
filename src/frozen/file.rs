//! Checks a lockfile as a file: its encoding, the version of its format, and its flaws.

use super::comparison::Comparison;
use super::problem::{Cause, Problem, Verdict};
use super::{cause, skip};
use crate::lockfile::{Flaw, FlawKind, LockFormat};
use crate::manager::files::YARNRC_YML;
use crate::manager::{Feature, Tool};
use crate::syntax::Encoding;

pub(super) fn check(comparison: &Comparison) -> Vec<Problem> {
    let mut problems = Vec::from_iter(check_encoding(comparison));
    if let Some(problem) = check_yarn_generation(comparison) {
        problems.push(problem);
        return problems;
    }
    problems.extend(check_format_version(comparison));
    for flaw in &comparison.lockfile.flaws {
        problems.extend(check_flaw(comparison, flaw));
    }
    problems
}

/// Whether the manager reads the contents in the same way as rangelint.
pub(super) fn is_usable(comparison: &Comparison) -> bool {
    let mut flaws = comparison.lockfile.flaws.iter();
    check_yarn_generation(comparison).is_none()
        && !flaws.any(|flaw| flaw.kind == FlawKind::Truncated)
}

fn check_encoding(comparison: &Comparison) -> Option<Problem> {
    let cause = match comparison.lock.document.source.encoding {
        Encoding::Utf16 { .. } => cause::utf16(),
        Encoding::Utf8 { has_mark: true, .. }
            if comparison.manager.lacks(Feature::AcceptsByteOrderMark) =>
        {
            cause::byte_order_mark()
        }
        Encoding::Utf8 { .. } => return None,
    };
    Some(Problem::about_file(Verdict::Invalid, cause))
}

/// Yarn 1 and Yarn 2+ use one file name for two formats.
fn check_yarn_generation(comparison: &Comparison) -> Option<Problem> {
    let workspace = comparison.workspace;
    let cause = match (comparison.lockfile.format, comparison.manager.tool?) {
        (LockFormat::YarnClassic, Tool::YarnBerry)
            if comparison.lockfile.text.trim().is_empty() =>
        {
            cause::empty_file()
        }
        (LockFormat::YarnClassic, Tool::YarnBerry) => cause::other_format("the format of Yarn 1"),
        (LockFormat::YarnBerry, Tool::YarnClassic) => {
            // Yarn 1 delegates to the release that `yarnPath` names.
            if workspace.files.exists(&workspace.root.join(YARNRC_YML)) {
                let why = "`packageManager` names Yarn 1, but .yarnrc.yml is for Yarn 2+";
                let reason = skip::unsupported("yarn-release", "the lockfile's contents", why);
                return Some(Problem::skipped(reason.advice("correct `packageManager`")));
            }
            cause::other_format("the format of Yarn 2+")
                .advice("name the release of Yarn that you use in `packageManager`")
        }
        _ => return None,
    };
    Some(Problem::about_file(Verdict::Stale, cause))
}

fn check_format_version(comparison: &Comparison) -> Option<Problem> {
    let version = comparison.lockfile.version?;
    let manager = comparison.manager;
    let feature = manager.refuses_lockfile_format(version.major)?;
    let mut format = format!("version {} of its format", version.major);
    if let Some(releases) = manager.releases_with(feature) {
        format += &format!(", which is for {manager} `{releases}`");
    }
    let advice = format!(
        "pin a release that reads this version, or run `{}` with the pinned one and review which \
         versions moved",
        manager.commands().install
    );
    let cause = cause::other_format(&format).advice(advice);
    Some(Problem::in_lockfile(version.span, Verdict::Stale, cause))
}

fn check_flaw(comparison: &Comparison, flaw: &Flaw) -> Option<Problem> {
    let subject = &*flaw.subject;
    let (verdict, cause) = match flaw.kind {
        FlawKind::DuplicateKey if comparison.manager.has(Feature::AcceptsDuplicateEntries) => {
            return None;
        }
        FlawKind::DuplicateKey => (Verdict::Invalid, duplicate_key(comparison, subject)),
        FlawKind::Truncated => (Verdict::Invalid, cause::truncated(subject)),
        FlawKind::RepeatedResolution => (Verdict::Stale, cause::repeated_resolution(subject)),
        FlawKind::ChecksumWithoutKey => (Verdict::Stale, cause::checksum_without_key(subject)),
        FlawKind::Unsorted => (Verdict::Stale, cause::unsorted(subject)),
        FlawKind::Formatting => (Verdict::Stale, cause::formatting(subject)),
        // The check of the graph reports these, if they matter to the install.
        FlawKind::MalformedVersion(_)
        | FlawKind::MissingMetadata(_)
        | FlawKind::DanglingSpecifier => return None,
    };
    Some(Problem::in_lockfile(flaw.span, verdict, cause))
}

/// Yarn merges the two entries. pnpm and Bun discard the whole file, and so update every package.
fn duplicate_key(comparison: &Comparison, key: &str) -> Cause {
    let cause = cause::duplicate_key(key);
    if comparison.lockfile.format == LockFormat::YarnBerry {
        return cause;
    }
    let install = comparison.manager.commands().install;
    cause.advice(format!(
        "delete one of the two entries, and then run `{install}`; an install alone discards the \
         lockfile and updates every package"
    ))
}
