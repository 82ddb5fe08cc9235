//! Rules that enforce a team's own policies.

pub mod banned_dependency;
pub mod catalog_bypass;
pub mod empty_section;
pub mod lockfile_host;
pub mod misplaced_dependency;
pub mod missing_workspace_protocol;
pub mod range_style;
pub mod required_version;
pub mod single_version;
pub mod unsorted_dependencies;
pub mod untested_peer;
pub mod unused_ignore;

use super::Group;

pub const GROUP: Group = Group::Policy;
