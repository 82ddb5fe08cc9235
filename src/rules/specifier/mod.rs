//! Rules about one specifier, or one manifest.

pub mod blocked_source;
pub mod dist_tag;
pub mod duplicate_key;
pub mod embedded_credentials;
pub mod empty_range;
pub mod insecure_source;
pub mod invalid_manifest;
pub mod invalid_name;
pub mod invalid_specifier;
pub mod local_tarball;
pub mod misread_range;
pub mod missing_lower_bound;
pub mod missing_path;
pub mod misspelled_key;
pub mod pinned_caret;
pub mod prerelease_range;
pub mod published_local_path;
pub mod remote_tarball;
pub mod unbounded_range;
pub mod unpinned_git;
pub mod unpublishable_specifier;
pub mod unusual_range;
pub mod zero_major_caret;
pub mod zero_major_span;

use super::Group;

pub const GROUP: Group = Group::Specifier;
