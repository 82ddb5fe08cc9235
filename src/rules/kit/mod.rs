//! What rules are made of, and what several of them share.

mod context;
mod dispute;
mod family;
mod finding;
mod fix;
mod locked;
mod rule;
mod sibling;
mod slip;

pub use context::Context;
pub use dispute::{Dispute, disputes};
pub use family::{Families, are_related, built_in_family};
pub use finding::{Camp, Finding, Note};
pub use fix::{Edit, Fix, Safety};
pub use rule::{Check, Group, Rule};
pub use sibling::{sibling_range_fix, sibling_version};
pub use slip::{name_the_slip, outside_workspace};

pub use crate::phrase::{counted, listed, quoted};
