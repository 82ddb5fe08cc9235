//! Yarn 2+ fails if an install would change the lockfile in any way.

mod descriptors;
mod graph;
mod manifests;
mod resolutions;

use super::comparison::Comparison;
use super::problem::{Problem, Verdict};
use super::{Checks, cause, skip};
use crate::phrase::quoted;

pub(super) const CHECKS: Checks =
    Checks { graph: graph::check, settings: check_cache_key, manifests: manifests::check };

/// Whether the file is in a format of Yarn 4, which writes `npm:` before every range.
fn is_of_yarn_4(comparison: &Comparison) -> bool {
    const FIRST_FORMAT_OF_YARN_4: u32 = 7;
    comparison.lockfile.version.is_some_and(|version| version.major >= FIRST_FORMAT_OF_YARN_4)
}

/// Yarn 4 writes the version of its cache and then the compression level, as in `10c0`.
fn check_cache_key(comparison: &Comparison) -> Vec<Problem> {
    const FIRST_FORMAT_WITH_LEVEL: u32 = 8;
    if comparison.lockfile.version.is_none_or(|version| version.major < FIRST_FORMAT_WITH_LEVEL) {
        return Vec::new();
    }
    let name = "compressionLevel";
    let expected = match comparison.workspace.settings.yarn.compression_level.as_deref() {
        None => "c0".to_owned(),
        Some("mixed") => String::new(),
        Some(level) if level.parse::<u8>().is_ok() => format!("c{level}"),
        Some(_) => {
            let why = "`compressionLevel` comes from the environment";
            return vec![Problem::skipped(skip::unsupported("cache-key", "the cache keys", why))];
        }
    };
    let Some(key) = &comparison.lockfile.settings.cache_key else {
        let cause = cause::other_setting(name, "without a `cacheKey`");
        return vec![Problem::about_file(Verdict::Stale, cause).named(name)];
    };
    let suffix = key.value.trim_start_matches(|c: char| c.is_ascii_digit());
    if suffix == expected {
        return Vec::new();
    }
    let setting = quoted(&format!("{name}: {}", suffix.strip_prefix('c').unwrap_or("mixed")));
    let cause = cause::other_setting(name, &format!("with {setting}"));
    vec![Problem::in_lockfile(key.span, Verdict::Stale, cause).named(name)]
}
