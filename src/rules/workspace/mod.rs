//! Rules about how the packages, catalogs and overrides of a workspace fit together.

pub mod duplicate_dependency;
pub mod duplicate_package_name;
pub mod family_mismatch;
pub mod ineffective_extension;
pub mod ineffective_override;
pub mod ineffective_patch;
pub mod invalid_override;
pub mod manager_mismatch;
pub mod missing_catalog_entry;
pub mod orphan_entry;
pub mod overridden_range;
pub mod peer_mismatch;
pub mod pinned_peer;
pub mod private_dependency;
pub mod self_dependency;
pub mod unknown_workspace_package;
pub mod unlinked_sibling;
pub mod unmatched_workspace_pattern;
pub mod unsupported_protocol;
pub mod unused_catalog_entry;
pub mod version_conflict;
pub mod version_drift;
pub mod workspace_range_mismatch;

use super::Group;

pub const GROUP: Group = Group::Workspace;
