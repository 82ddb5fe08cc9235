//! The rules: one file each, one page each in rules/, and one line in the list below.
//! They read a workspace and return findings; `kit` holds what they are built from.

mod kit;

pub use kit::{Camp, Check, Context, Disputes, Edit, Finding, Fix, Group, Note, Rule, Safety};

use crate::config::{RuleInfo, Severity};
use crate::workspace::Exposure;

macro_rules! rules {
    ($($id:literal $module:ident $group:ident $default:ident $(from $exposure:ident)? $(with $option:literal)?;)*) => {
        $(mod $module;)*

        pub static RULES: &[Rule] = &[$(Rule {
            info: RuleInfo {
                id: $id,
                default: Severity::$default,
                option: [$(Some($option),)? None][0],
            },
            group: Group::$group,
            matters_from: [$(Exposure::$exposure,)? Exposure::Sample][0],
            page: include_str!(concat!("../../rules/", $id, ".md")),
            check: $module::CHECK,
        }),*];
    };
}

// A specifier gets one verdict at most: the most severe, and among equals the first in this list.
// `from` is the least exposure that gets the default severity, and `with` the rule's option.
rules! {
    "invalid-manifest"            invalid_manifest            Specifier Error;
    "duplicate-key"               duplicate_key               Specifier Error;
    "misspelled-key"              misspelled_key              Specifier Warning;
    "invalid-name"                invalid_name                Specifier Error;
    "unsupported-protocol"        unsupported_protocol        Workspace Error;
    "invalid-specifier"           invalid_specifier           Specifier Error;
    "misread-range"               misread_range               Specifier Error;
    "empty-range"                 empty_range                 Specifier Error;
    "unknown-workspace-package"   unknown_workspace_package   Workspace Error;
    "workspace-range-mismatch"    workspace_range_mismatch    Workspace Error;
    "missing-catalog-entry"       missing_catalog_entry       Workspace Error;
    "unbounded-range"             unbounded_range             Specifier Error;
    "dist-tag"                    dist_tag                    Specifier Error;
    "unpublishable-specifier"     unpublishable_specifier     Specifier Warning;
    "missing-lower-bound"         missing_lower_bound         Specifier Warning from Tool;
    "pinned-caret"                pinned_caret                Specifier Warning from Run;
    "zero-major-span"             zero_major_span             Specifier Warning from Tool;
    "prerelease-range"            prerelease_range            Specifier Warning from Run;
    "range-style"                 range_style                 Policy    Off with "allow";
    "unusual-range"               unusual_range               Specifier Info;
    "zero-major-caret"            zero_major_caret            Specifier Info;
    "insecure-source"             insecure_source             Specifier Error;
    "embedded-credentials"        embedded_credentials        Specifier Error;
    "unpinned-git"                unpinned_git                Specifier Warning from Tool;
    "remote-tarball"              remote_tarball              Specifier Warning from Tool;
    "blocked-source"              blocked_source              Specifier Warning;
    "missing-path"                missing_path                Specifier Warning;
    "local-tarball"               local_tarball               Specifier Warning from Tool;
    "published-local-path"        published_local_path        Specifier Warning;
    "unlinked-sibling"            unlinked_sibling            Workspace Warning;
    "private-dependency"          private_dependency          Workspace Warning;
    "duplicate-package-name"      duplicate_package_name      Workspace Error;
    "unmatched-workspace-pattern" unmatched_workspace_pattern Workspace Info;
    "version-conflict"            version_conflict            Workspace Warning from Tool;
    "version-drift"               version_drift               Workspace Info;
    "family-mismatch"             family_mismatch             Workspace Warning with "families";
    "duplicate-dependency"        duplicate_dependency        Workspace Warning;
    "self-dependency"             self_dependency             Workspace Warning;
    "peer-mismatch"               peer_mismatch               Workspace Warning from Tool;
    "pinned-peer"                 pinned_peer                 Workspace Warning;
    "orphan-entry"                orphan_entry                Workspace Warning;
    "unused-catalog-entry"        unused_catalog_entry        Workspace Warning;
    "invalid-override"            invalid_override            Workspace Error;
    "ineffective-override"        ineffective_override        Workspace Warning;
    "overridden-range"            overridden_range            Workspace Warning from Tool;
    "ineffective-patch"           ineffective_patch           Workspace Warning;
    "ineffective-extension"       ineffective_extension       Workspace Warning;
    "manager-mismatch"            manager_mismatch            Workspace Warning;
    "invalid-lockfile"            invalid_lockfile            Lockfile  Warning;
    "stale-lockfile"              stale_lockfile              Lockfile  Warning;
    "lockfile-drift"              lockfile_drift              Lockfile  Info;
    "foreign-lockfile"            foreign_lockfile            Lockfile  Warning;
    "mismatched-tarball"          mismatched_tarball          Lockfile  Warning;
    "missing-integrity"           missing_integrity           Lockfile  Warning;
    "unused-override"             unused_override             Lockfile  Info;
    "unknown-package"             unknown_package             Registry  Error;
    "no-matching-version"         no_matching_version         Registry  Error;
    "deprecated-dependency"       deprecated_dependency       Registry  Warning from Tool;
    "vulnerable-range"            vulnerable_range            Registry  Warning from Tool;
    "outdated-range"              outdated_range              Registry  Off;
    "banned-dependency"           banned_dependency           Policy    Off with "packages";
    "required-version"            required_version            Policy    Off with "versions";
    "lockfile-host"               lockfile_host               Policy    Off with "hosts";
    "single-version"              single_version              Policy    Off with "names";
    "missing-workspace-protocol"  missing_workspace_protocol  Policy    Off;
    "catalog-bypass"              catalog_bypass              Policy    Off;
    "untested-peer"               untested_peer               Policy    Off;
    "misplaced-dependency"        misplaced_dependency        Policy    Off;
    "unsorted-dependencies"       unsorted_dependencies       Policy    Off;
    "empty-section"               empty_section               Policy    Off;
    "unused-ignore"               unused_ignore               Policy    Warning;
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `UPDATE_SCHEMA=1 cargo test schema` rewrites the file.
    #[test]
    fn the_published_schema_is_current() {
        let rules: Vec<_> = RULES.iter().map(|rule| (rule.info, rule.summary())).collect();
        let generated = crate::config::schema::generate(&rules);
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/rangelint.schema.json");
        if std::env::var_os("UPDATE_SCHEMA").is_some() {
            std::fs::write(path, format!("{generated:#}\n")).unwrap();
        }
        let published: serde_json::Value =
            serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        assert_eq!(published, generated, "run UPDATE_SCHEMA=1 cargo test schema");
    }
}
