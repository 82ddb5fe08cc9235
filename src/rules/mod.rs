//! The rules. Each has a file in the folder of its group, a page in rules/, and a line in the list
//! below. `api` has what a rule is made of, and `common` what several rules share.

mod api;
mod common;
mod install;
mod lockfile;
mod policy;
mod registry;
mod specifier;
mod workspace;

pub use api::{
    Check, Context, EarlierHashes, Edit, Finding, Fix, Fixes, Group, Note, RangeGroup, Rule,
    Safety, SharedResults,
};
pub use common::advise_a_version;

use crate::config::{OptionsType, RuleInfo, Severity};
use crate::resolve::Exposure;

pub fn rule_by_id(id: &str) -> Option<&'static Rule> {
    RULES.iter().find(|rule| rule.id() == id)
}

macro_rules! rules {
    ($($id:literal $group:ident::$module:ident $default:ident $(from $exposure:ident)? $(fix $fixes:ident)? $(with $options:ty)?;)*) => {
        pub static RULES: &[Rule] = &[$(Rule {
            info: RuleInfo {
                id: $id,
                default: Severity::$default,
                options: [$(Some(OptionsType::of::<$options>()),)? None][0],
            },
            group: $group::GROUP,
            matters_from: [$(Exposure::$exposure,)? Exposure::Sample][0],
            fixes: [$(Fixes::$fixes,)? Fixes::None][0],
            page: include_str!(concat!("../../rules/", $id, ".md")),
            check: $group::$module::CHECK,
        }),*];
    };
}

// A specifier gets one verdict at most: the most severe, and among equals the first in this list.
// `from` is the least exposure that gets the default severity, `fix` the kinds of fix that the rule
// offers, and `with` the type of its options.
rules! {
    "invalid-manifest"            specifier::invalid_manifest            Error;
    "duplicate-key"               specifier::duplicate_key               Error;
    "misspelled-key"              specifier::misspelled_key              Warning;
    "invalid-name"                specifier::invalid_name                Error;
    "unsupported-protocol"        workspace::unsupported_protocol        Error;
    "invalid-specifier"           specifier::invalid_specifier           Error fix Unsafe;
    "misread-range"               specifier::misread_range               Error fix Unsafe;
    "empty-range"                 specifier::empty_range                 Error;
    "unknown-workspace-package"   workspace::unknown_workspace_package   Error;
    "workspace-range-mismatch"    workspace::workspace_range_mismatch    Error fix Unsafe;
    "missing-catalog-entry"       workspace::missing_catalog_entry       Error;
    "unbounded-range"             specifier::unbounded_range             Error fix Unsafe;
    "dist-tag"                    specifier::dist_tag                    Error fix Unsafe;
    "unpublishable-specifier"     specifier::unpublishable_specifier     Warning fix Safe;
    "missing-lower-bound"         specifier::missing_lower_bound         Warning from Tool fix Unsafe;
    "pinned-caret"                specifier::pinned_caret                Warning from Run fix Safe;
    "zero-major-span"             specifier::zero_major_span             Warning from Tool fix Unsafe;
    "prerelease-range"            specifier::prerelease_range            Warning from Run;
    "range-style"                 policy::range_style                    Off fix Both with common::StyleOptions;
    "unusual-range"               specifier::unusual_range               Info fix Safe;
    "zero-major-caret"            specifier::zero_major_caret            Info;
    "insecure-source"             specifier::insecure_source             Error;
    "embedded-credentials"        specifier::embedded_credentials        Error;
    "unpinned-git"                specifier::unpinned_git                Warning from Tool fix Unsafe;
    "remote-tarball"              specifier::remote_tarball              Warning from Tool;
    "blocked-source"              specifier::blocked_source              Warning;
    "missing-path"                specifier::missing_path                Warning;
    "local-tarball"               specifier::local_tarball               Warning from Tool;
    "published-local-path"        specifier::published_local_path        Warning;
    "unlinked-sibling"            workspace::unlinked_sibling            Warning fix Unsafe;
    "private-dependency"          workspace::private_dependency          Warning;
    "duplicate-package-name"      workspace::duplicate_package_name      Error;
    "unmatched-workspace-pattern" workspace::unmatched_workspace_pattern Info;
    "version-conflict"            workspace::version_conflict            Warning from Tool;
    "version-drift"               workspace::version_drift               Info fix Unsafe;
    "family-mismatch"             workspace::family_mismatch             Warning with common::FamilyOptions;
    "duplicate-dependency"        workspace::duplicate_dependency        Warning;
    "self-dependency"             workspace::self_dependency             Warning;
    "peer-mismatch"               workspace::peer_mismatch               Warning from Tool;
    "pinned-peer"                 workspace::pinned_peer                 Warning;
    "orphan-entry"                workspace::orphan_entry                Warning;
    "unused-catalog-entry"        workspace::unused_catalog_entry        Warning;
    "invalid-override"            workspace::invalid_override            Error;
    "ineffective-override"        workspace::ineffective_override        Warning;
    "overridden-range"            workspace::overridden_range            Warning from Tool;
    "ineffective-patch"           workspace::ineffective_patch           Warning;
    "ineffective-extension"       workspace::ineffective_extension       Warning;
    "manager-mismatch"            workspace::manager_mismatch            Warning;
    "invalid-lockfile"            lockfile::invalid_lockfile             Warning;
    "stale-lockfile"              lockfile::stale_lockfile               Warning;
    "unchecked-lockfile"          lockfile::unchecked_lockfile           Info;
    "lockfile-drift"              lockfile::lockfile_drift               Info;
    "foreign-lockfile"            lockfile::foreign_lockfile             Warning;
    "mismatched-tarball"          lockfile::mismatched_tarball           Warning;
    "unexpected-host"             lockfile::unexpected_host              Warning;
    "changed-integrity"           lockfile::changed_integrity            Warning;
    "missing-integrity"           lockfile::missing_integrity            Warning;
    "deprecated-version"          lockfile::deprecated_version           Warning from Run;
    "unmet-peer"                  lockfile::unmet_peer                   Warning from Tool;
    "engine-mismatch"             lockfile::engine_mismatch              Warning from Tool;
    "unused-override"             lockfile::unused_override              Info;
    "ineffective-setting"         install::ineffective_setting           Warning fix Unsafe;
    "invalid-setting"             install::invalid_setting               Warning fix Unsafe;
    "misread-duration"            install::misread_duration              Warning fix Unsafe;
    "unreviewed-script"           install::unreviewed_script             Warning;
    "unused-exception"            install::unused_exception              Info fix Unsafe;
    "unknown-package"             registry::unknown_package              Error;
    "no-matching-version"         registry::no_matching_version          Error;
    "deprecated-dependency"       registry::deprecated_dependency        Warning from Tool;
    "vulnerable-version"          registry::vulnerable_version           Warning from Run fix Unsafe with registry::vulnerable_version::Options;
    "vulnerable-range"            registry::vulnerable_range             Warning from Tool fix Unsafe;
    "outdated-range"              registry::outdated_range               Off fix Unsafe;
    "banned-dependency"           policy::banned_dependency              Off with policy::banned_dependency::Options;
    "required-version"            policy::required_version               Off fix Unsafe with policy::required_version::Options;
    "lockfile-host"               policy::lockfile_host                  Off with policy::lockfile_host::Options;
    "single-version"              policy::single_version                 Off with policy::single_version::Options;
    "missing-workspace-protocol"  policy::missing_workspace_protocol     Off fix Unsafe with policy::missing_workspace_protocol::Options;
    "catalog-bypass"              policy::catalog_bypass                 Off fix Unsafe;
    "untested-peer"               policy::untested_peer                  Off;
    "misplaced-dependency"        policy::misplaced_dependency           Off;
    "unsorted-dependencies"       policy::unsorted_dependencies          Off fix Safe;
    "empty-section"               policy::empty_section                  Off fix Safe;
    "unused-ignore"               policy::unused_ignore                  Warning;
}

#[cfg(test)]
mod tests;
