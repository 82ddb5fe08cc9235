//! The settings that pnpm compares before it looks at any manifest.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::{hook_name, recorded_option};
use crate::frozen::cause::{self, Recorded};
use crate::frozen::comparison::Comparison;
use crate::frozen::problem::{Problem, Verdict};
use crate::frozen::settings::CatalogEntries;
use crate::frozen::skip;
use crate::lockfile::{Setting, pnpm_checksum};
use crate::manager::{Answer, Feature};
use crate::manifest::overridden_name;
use crate::phrase::quoted;
use crate::resolve::local;
use crate::semver::Version;
use crate::span::Span;
use crate::workspace::{AmendmentKind, Document, Role, Switch};

const DEFAULT_PEERS_SUFFIX_MAX_LENGTH: &str = "1000";
const FIRST_FORMAT_WITH_OPTIONS: u32 = 6;

/// Compares one setting as it is in the files that the filter accepts.
type SettingCheck = fn(&Comparison, fn(&Document) -> bool) -> Vec<Problem>;

pub(super) fn check(comparison: &Comparison) -> Vec<Problem> {
    if let Some(why) = why_unsupported(comparison) {
        return vec![Problem::skipped(skip::unsupported("settings", "the recorded settings", why))];
    }
    let mut problems = Vec::from_iter(compare_pnpmfile(comparison));
    problems.extend(compare_own_version(comparison));
    if let Some(hook) = hook_name(comparison)
        && !comparison.manager.lacks(Feature::HooksChangeSettings)
    {
        problems.push(Problem::skipped(skip::hook("the settings", &hook)));
        return problems;
    }
    problems.extend(comparison.compare_catalogs(CatalogEntries::Used));
    problems.extend(compare_switches(comparison));
    problems.extend(compare_peers_suffix_length(comparison));
    problems.extend(compare_ignored_optional(comparison));
    for compare in [compare_overrides, compare_patches, compare_extensions] {
        problems.extend(in_any_release(comparison, compare));
    }
    problems
}

fn why_unsupported(comparison: &Comparison) -> Option<&'static str> {
    if comparison.manager.installs_generated_files() {
        Some("Rush generates them")
    } else if !comparison.lockfile.has_packages {
        Some("version 13 of the format is experimental")
    } else if comparison.documents.iter().all(|document| document.role == Role::Member) {
        Some("the lockfile belongs to a single member")
    } else {
        None
    }
}

/// Up to pnpm 10 these settings may be in package.json, and from pnpm 11 on they are ignored there.
/// If the release is not known, a failure is certain only if it holds for both.
fn in_any_release(comparison: &Comparison, compare: SettingCheck) -> Vec<Problem> {
    if comparison.manager.answer(Feature::PnpmField) != Answer::Unknown {
        return compare(comparison, |_| true);
    }
    let with_manifest = compare(comparison, |_| true);
    if !with_manifest.iter().any(|problem| problem.verdict.fails()) {
        return with_manifest;
    }
    let without_manifest = compare(comparison, |file| !file.is_manifest());
    if without_manifest.iter().any(|problem| problem.verdict.fails()) {
        return with_manifest;
    }
    let doubtful = with_manifest.into_iter();
    doubtful.filter_map(|problem| comparison.unless(Feature::PnpmField, problem)).collect()
}

/// The names that an override sets differently in the lockfile and in the settings.
pub(super) fn disputed_names(comparison: &Comparison) -> HashSet<Box<str>> {
    let problems = compare_overrides(comparison, |_| true);
    let keys = problems.iter().filter_map(|problem| problem.name.as_deref());
    keys.map(|key| overridden_name(key).into()).collect()
}

fn compare_overrides(comparison: &Comparison, is_read: fn(&Document) -> bool) -> Vec<Problem> {
    let workspace = comparison.workspace;
    let mut configured = Vec::new();
    for (key, value) in workspace.overrides().filter(|(_, value)| is_read(value.document)) {
        configured.push((&*key.path, value));
    }
    // `pnpm.overrides` wins over `resolutions`.
    configured.sort_by_key(|(_, value)| value.section().name == "resolutions");
    // A key with an error has a finding of its own, and no value to compare.
    let keys = workspace.root_documents().iter().flat_map(|file| &file.overrides);
    let faulty: HashSet<&str> = keys.filter(|key| !key.has_value).map(|key| &*key.path).collect();
    let recorded = comparison.lockfile.graph.settings.overrides.iter();
    let recorded: Vec<&Setting> = recorded.filter(|it| !faulty.contains(&*it.key)).collect();
    comparison.compare_overrides(&recorded, &configured)
}

fn compare_patches(comparison: &Comparison, is_read: fn(&Document) -> bool) -> Vec<Problem> {
    let workspace = comparison.workspace;
    let recorded = comparison.lockfile.graph.settings.patches.iter();
    let mut unmatched: BTreeMap<&str, &Setting> = recorded.map(|it| (&*it.key, it)).collect();
    let mut problems = Vec::new();
    for (holder, patch) in workspace.amendments(AmendmentKind::Patch) {
        if !is_read(holder) {
            continue;
        }
        let key = &*patch.key.text;
        let cause = match unmatched.remove(key) {
            None => Recorded::Patch.added(key),
            Some(hash) if !pnpm_checksum::is_supported(&hash.value) => {
                problems.push(old_checksum("patches", "the contents of the patches"));
                continue;
            }
            // A patch file that is missing has a finding of its own.
            Some(hash) => match local::patch_text(workspace, holder, patch) {
                Some(text) if pnpm_checksum::of_patch(&text) != *hash.value => {
                    Recorded::Patch.changed(key, &hash.value)
                }
                _ => continue,
            },
        };
        let problem = comparison.in_document(holder, patch.key.span, Verdict::Stale, cause);
        problems.push(problem.named(patch.name()));
    }
    for (key, patch) in unmatched {
        let cause = Recorded::Patch.removed(key);
        problems.push(Problem::in_lockfile(patch.span, Verdict::Stale, cause).named(key));
    }
    problems
}

fn compare_extensions(comparison: &Comparison, is_read: fn(&Document) -> bool) -> Vec<Problem> {
    let setting = AmendmentKind::Extension.setting();
    let mut files = comparison.workspace.root_documents().iter().filter(|file| is_read(file));
    let configured = files.find_map(|file| {
        let mut lists = file.amendments.iter().filter(|list| !list.entries.is_empty());
        Some((file, lists.find(|list| list.kind == AmendmentKind::Extension)?))
    });
    let recorded = comparison.lockfile.settings.extensions_checksum.as_ref();
    let Some((holder, list)) = configured else {
        let cause = cause::other_setting(setting, "with `packageExtensions`");
        return Vec::from_iter(
            recorded.map(|it| Problem::in_lockfile(it.span, Verdict::Stale, cause)),
        );
    };
    let state = match (recorded, &list.pnpm_checksum) {
        (None, _) => "without `packageExtensions`",
        (Some(recorded), Some(checksum)) if recorded.value == *checksum => return Vec::new(),
        (Some(recorded), Some(_)) if pnpm_checksum::is_supported(&recorded.value) => {
            "with different `packageExtensions`"
        }
        (Some(_), _) => return vec![old_checksum("extensions", "the package extensions")],
    };
    let cause = cause::other_setting(setting, state);
    vec![comparison.in_document(holder, list.entries[0].key.span, Verdict::Stale, cause)]
}

fn old_checksum(id: &str, what: &str) -> Problem {
    let why = "rangelint computes only the checksums of pnpm 10 and later";
    Problem::skipped(skip::unsupported(id, what, why))
}

fn compare_pnpmfile(comparison: &Comparison) -> Option<Problem> {
    let workspace = comparison.workspace;
    let settings = &workspace.settings;
    // A config dependency may add a pnpmfile that exists only after an install.
    if !comparison.manager.has(Feature::LocksPnpmfile)
        || settings.pnpm.has_config_dependencies
        || settings.is_on(Switch::IgnorePnpmfile)
    {
        return None;
    }
    let recorded = comparison.lockfile.settings.pnpmfile_checksum.as_ref();
    let state = match settings.pnpm.pnpmfiles.as_slice() {
        [] if recorded.is_some() => "with a pnpmfile that is now missing",
        [path] => {
            let text = workspace.files.read_text(path).filter(|text| mentions_hooks(text))?;
            match recorded {
                None => "without the pnpmfile",
                Some(checksum) if !pnpm_checksum::is_supported(&checksum.value) => return None,
                Some(checksum) if pnpm_checksum::of_pnpmfile(&text) == *checksum.value => {
                    return None;
                }
                Some(_) => "with a different pnpmfile",
            }
        }
        _ => return None,
    };
    let span = recorded.map(|checksum| checksum.span).unwrap_or_default();
    Some(Problem::in_lockfile(span, Verdict::Stale, cause::other_setting("pnpmfile", state)))
}

/// pnpm records a checksum only for a pnpmfile that exports `hooks`. The file is never run, so
/// nothing is claimed unless its code has that word.
fn mentions_hooks(script: &str) -> bool {
    let lines = script.lines().map(str::trim_start);
    let code = lines.filter(|line| !line.starts_with(['/', '*']));
    let mut words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric()));
    words.any(|word| word == "hooks")
}

fn compare_own_version(comparison: &Comparison) -> Option<Problem> {
    let recorded = comparison.lockfile.settings.manager_version.as_ref()?;
    let toolchain = comparison.workspace.root_manifest()?.package.toolchain.as_ref()?;
    let pinned: Version = toolchain.pinned.text.strip_prefix("pnpm@")?.parse().ok()?;
    if !comparison.manager.has(Feature::LocksOwnVersion)
        || !toolchain.required.is_empty()
        || recorded.value.parse::<Version>().ok()? == pinned
    {
        return None;
    }
    let cause =
        cause::other_setting("packageManager", &format!("for pnpm {}", quoted(&recorded.value)));
    Some(Problem::in_lockfile(recorded.span, Verdict::Unreliable, cause))
}

/// The value that an install on a machine without settings of its own uses.
pub(super) fn effective_value(comparison: &Comparison, switch: Switch) -> bool {
    let configured = comparison.workspace.settings.switches.get(&switch).copied();
    configured.unwrap_or_else(|| default_value(comparison, switch))
}

fn default_value(comparison: &Comparison, switch: Switch) -> bool {
    switch == Switch::AutoInstallPeers && !comparison.manager.lacks(Feature::InstallsPeersByDefault)
}

fn compare_switches(comparison: &Comparison) -> Vec<Problem> {
    let mut problems = Vec::new();
    if comparison.lockfile.version.is_some_and(|it| it.major < FIRST_FORMAT_WITH_OPTIONS) {
        return problems;
    }
    for switch in [Switch::AutoInstallPeers, Switch::ExcludeLinksFromLockfile] {
        // These two are compared only if the file records them.
        if let Some(option) = recorded_option(comparison, switch.name()) {
            problems.extend(compare_switch(
                comparison,
                switch,
                &*option.value == "true",
                option.span,
            ));
        }
    }
    for switch in [Switch::DedupePeers, Switch::InjectWorkspacePackages] {
        match recorded_option(comparison, switch.name()) {
            Some(option) => {
                let is_on = &*option.value == "true";
                problems.extend(compare_switch(comparison, switch, is_on, option.span));
            }
            // A release that does not know the switch does not record it.
            None => {
                let problem = compare_switch(comparison, switch, false, Span::default());
                let tolerance = Feature::IgnoresNewerSwitches;
                problems.extend(problem.and_then(|problem| comparison.unless(tolerance, problem)));
            }
        }
    }
    problems
}

fn compare_switch(
    comparison: &Comparison,
    switch: Switch,
    recorded: bool,
    span: Span,
) -> Option<Problem> {
    if effective_value(comparison, switch) == recorded {
        return None;
    }
    let name = switch.name();
    let mut cause = cause::other_setting(name, &format!("with `{name}: {recorded}`"));
    let in_npmrc = comparison.workspace.settings.npmrc_switches.get(&switch).copied();
    if in_npmrc == Some(recorded) {
        cause = cause.advice(format!(
            "this release of pnpm does not read the setting in .npmrc: add `{name}: {recorded}` to \
             pnpm-workspace.yaml"
        ));
    }
    let problem = Problem::in_lockfile(span, Verdict::Stale, cause).named(name);
    let reads_npmrc = comparison.manager.answer(Feature::LinkingInNpmrc);
    if in_npmrc.is_some()
        && reads_npmrc == Answer::Unknown
        && default_value(comparison, switch) == recorded
    {
        return comparison.unless(Feature::LinkingInNpmrc, problem);
    }
    Some(problem)
}

fn compare_peers_suffix_length(comparison: &Comparison) -> Option<Problem> {
    let name = "peersSuffixMaxLength";
    let recorded = recorded_option(comparison, name);
    let value = recorded.map_or(DEFAULT_PEERS_SUFFIX_MAX_LENGTH, |option| &option.value);
    let configured = comparison.workspace.settings.pnpm.peers_suffix_max_length.as_deref();
    if configured.unwrap_or(DEFAULT_PEERS_SUFFIX_MAX_LENGTH) == value {
        return None;
    }
    let cause =
        cause::other_setting(name, &format!("with {}", quoted(&format!("{name}: {value}"))));
    match recorded {
        Some(option) => Some(Problem::in_lockfile(option.span, Verdict::Stale, cause).named(name)),
        None => {
            let problem = Problem::about_file(Verdict::Stale, cause).named(name);
            comparison.unless(Feature::IgnoresNewerSwitches, problem)
        }
    }
}

fn compare_ignored_optional(comparison: &Comparison) -> Option<Problem> {
    let name = "ignoredOptionalDependencies";
    let recorded = &comparison.lockfile.settings.ignored_optional;
    let configured = &comparison.workspace.settings.pnpm.ignored_optional;
    let recorded_patterns: BTreeSet<&str> = recorded.iter().map(|it| &*it.key).collect();
    if recorded_patterns == configured.iter().flatten().map(|pattern| &**pattern).collect() {
        return None;
    }
    let cause = cause::other_setting(name, &format!("with different `{name}`"));
    match recorded.first() {
        Some(first) => Some(Problem::in_lockfile(first.span, Verdict::Stale, cause).named(name)),
        None => {
            let problem = Problem::about_file(Verdict::Stale, cause).named(name);
            comparison.unless(Feature::IgnoresNewerSwitches, problem)
        }
    }
}
