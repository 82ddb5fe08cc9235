//! What several rules share.

mod amendment;
mod family;
mod lock_problems;
mod locked;
mod locked_urls;
mod mismatch;
mod published;
mod sibling;
mod styles;
mod substitutes;
mod tree;
mod typo;

pub use amendment::ineffective_amendments;
pub use family::{
    Families, FamilyOptions, are_related, built_in_family, needs_only_the_major, pair_in_manifest,
};
pub use lock_problems::{LockProblem, LockState, damaged_entries, lock_problems};
pub use locked::{advise_a_version, help_without_a_version};
pub use locked_urls::{LockedUrl, declared_sources, locked_urls, urls_in};
pub use mismatch::{Overlap, mismatches, report_mismatch};
pub use published::{failing_install, has_selector, in_own_style, installed_today, well_formed};
pub use sibling::{sibling_range_fix, sibling_version};
pub use styles::{StyleOptions, allowed_styles, allows_style};
pub use substitutes::{Substitute, is_from_elsewhere, substitutes};
pub use tree::TreeReporter;
pub use typo::{explain_typo, misspelled_setting, outside_workspace};
