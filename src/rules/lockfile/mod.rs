//! Rules about lockfiles.

pub mod changed_integrity;
pub mod deprecated_version;
pub mod engine_mismatch;
pub mod foreign_lockfile;
pub mod invalid_lockfile;
pub mod lockfile_drift;
pub mod mismatched_tarball;
pub mod missing_integrity;
pub mod stale_lockfile;
pub mod unchecked_lockfile;
pub mod unexpected_host;
pub mod unmet_peer;
pub mod unused_override;

use super::Group;

pub const GROUP: Group = Group::Lockfile;
