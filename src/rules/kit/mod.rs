//! What rules are made of, and what several of them share.

mod amendment;
mod context;
mod dispute;
mod family;
mod finding;
mod fix;
mod locked;
mod locked_urls;
mod out_of_step;
mod published;
mod rule;
mod sibling;
mod slip;

pub use amendment::ineffective_amendments;
pub use context::Context;
pub use dispute::{Dispute, Disputes, Overlap, disputes};
pub use family::{Families, are_related, built_in_family, needs_only_the_major};
pub use finding::{Camp, Finding, Note};
pub use fix::{Edit, Fix, Safety, is_beyond_imports};
pub use locked_urls::{LockedUrl, by_host, declared_sources};
pub use out_of_step::out_of_step;
pub use published::{failing_install, has_selector, in_own_style, installed_today, well_formed};
pub use rule::{Check, Group, Rule};
pub use sibling::{sibling_range_fix, sibling_version};
pub use slip::{misspelled_setting, name_the_slip, outside_workspace};

pub use crate::phrase::{counted, listed, quoted};
