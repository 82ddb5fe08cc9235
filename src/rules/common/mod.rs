//! What rules are made of, and what several of them share.

mod amendment;
mod context;
mod family;
mod finding;
mod fix;
mod fold;
mod lock_problems;
mod locked;
mod locked_urls;
mod mismatch;
mod published;
mod rule;
mod sibling;
mod typo;

pub use amendment::ineffective_amendments;
pub use context::Context;
pub use family::{Families, are_related, built_in_family, needs_only_the_major};
pub use finding::{Finding, Note, RangeGroup};
pub use fix::{Edit, Fix, Safety, is_beyond_imports};
pub use fold::Fold;
pub use lock_problems::{LockProblem, LockState};
pub use locked_urls::{LockedUrl, declared_sources, locked_urls};
pub use mismatch::{Mismatch, Mismatches, Overlap, mismatches};
pub use published::{failing_install, has_selector, in_own_style, installed_today, well_formed};
pub use rule::{Check, Group, Rule};
pub use sibling::{sibling_range_fix, sibling_version};
pub use typo::{explain_typo, misspelled_setting, outside_workspace};

pub use crate::phrase::{counted, listed, quoted};
