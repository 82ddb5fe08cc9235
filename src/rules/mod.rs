//! The rules: one file each in the folder of their group, one page each in rules/, and
//! one line in the list below. They read a workspace and return findings; `common` holds what
//! they are built from.

mod common;
mod lockfile;
mod policy;
mod registry;
mod specifier;
mod workspace;

pub use common::{
    Check, Context, Edit, Finding, Fix, Group, Mismatches, Note, RangeGroup, Rule, Safety,
};

use crate::config::{RuleInfo, Severity};
use crate::workspace::Exposure;

macro_rules! rules {
    ($($id:literal $group:ident::$module:ident $default:ident $(from $exposure:ident)? $(with $option:literal)?;)*) => {
        pub static RULES: &[Rule] = &[$(Rule {
            info: RuleInfo {
                id: $id,
                default: Severity::$default,
                option: [$(Some($option),)? None][0],
            },
            group: $group::GROUP,
            matters_from: [$(Exposure::$exposure,)? Exposure::Sample][0],
            page: include_str!(concat!("../../rules/", $id, ".md")),
            check: $group::$module::CHECK,
        }),*];
    };
}

// A specifier gets one verdict at most: the most severe, and among equals the first in this list.
// `from` is the least exposure that gets the default severity, and `with` the rule's option.
rules! {
    "invalid-manifest"            specifier::invalid_manifest            Error;
    "duplicate-key"               specifier::duplicate_key               Error;
    "misspelled-key"              specifier::misspelled_key              Warning;
    "invalid-name"                specifier::invalid_name                Error;
    "unsupported-protocol"        workspace::unsupported_protocol        Error;
    "invalid-specifier"           specifier::invalid_specifier           Error;
    "misread-range"               specifier::misread_range               Error;
    "empty-range"                 specifier::empty_range                 Error;
    "unknown-workspace-package"   workspace::unknown_workspace_package   Error;
    "workspace-range-mismatch"    workspace::workspace_range_mismatch    Error;
    "missing-catalog-entry"       workspace::missing_catalog_entry       Error;
    "unbounded-range"             specifier::unbounded_range             Error;
    "dist-tag"                    specifier::dist_tag                    Error;
    "unpublishable-specifier"     specifier::unpublishable_specifier     Warning;
    "missing-lower-bound"         specifier::missing_lower_bound         Warning from Tool;
    "pinned-caret"                specifier::pinned_caret                Warning from Run;
    "zero-major-span"             specifier::zero_major_span             Warning from Tool;
    "prerelease-range"            specifier::prerelease_range            Warning from Run;
    "range-style"                 policy::range_style                    Off with "allow";
    "unusual-range"               specifier::unusual_range               Info;
    "zero-major-caret"            specifier::zero_major_caret            Info;
    "insecure-source"             specifier::insecure_source             Error;
    "embedded-credentials"        specifier::embedded_credentials        Error;
    "unpinned-git"                specifier::unpinned_git                Warning from Tool;
    "remote-tarball"              specifier::remote_tarball              Warning from Tool;
    "blocked-source"              specifier::blocked_source              Warning;
    "missing-path"                specifier::missing_path                Warning;
    "local-tarball"               specifier::local_tarball               Warning from Tool;
    "published-local-path"        specifier::published_local_path        Warning;
    "unlinked-sibling"            workspace::unlinked_sibling            Warning;
    "private-dependency"          workspace::private_dependency          Warning;
    "duplicate-package-name"      workspace::duplicate_package_name      Error;
    "unmatched-workspace-pattern" workspace::unmatched_workspace_pattern Info;
    "version-conflict"            workspace::version_conflict            Warning from Tool;
    "version-drift"               workspace::version_drift               Info;
    "family-mismatch"             workspace::family_mismatch             Warning with "families";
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
    "missing-integrity"           lockfile::missing_integrity            Warning;
    "unused-override"             lockfile::unused_override              Info;
    "unknown-package"             registry::unknown_package              Error;
    "no-matching-version"         registry::no_matching_version          Error;
    "deprecated-dependency"       registry::deprecated_dependency        Warning from Tool;
    "vulnerable-range"            registry::vulnerable_range             Warning from Tool;
    "outdated-range"              registry::outdated_range               Off;
    "banned-dependency"           policy::banned_dependency              Off with "packages";
    "required-version"            policy::required_version               Off with "versions";
    "lockfile-host"               policy::lockfile_host                  Off with "hosts";
    "single-version"              policy::single_version                 Off with "names";
    "missing-workspace-protocol"  policy::missing_workspace_protocol     Off;
    "catalog-bypass"              policy::catalog_bypass                 Off;
    "untested-peer"               policy::untested_peer                  Off;
    "misplaced-dependency"        policy::misplaced_dependency           Off;
    "unsorted-dependencies"       policy::unsorted_dependencies          Off;
    "empty-section"               policy::empty_section                  Off;
    "unused-ignore"               policy::unused_ignore                  Warning;
}

#[cfg(test)]
mod tests;
