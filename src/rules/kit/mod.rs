//! What rules are made of, and what several of them share.

mod context;
mod dispute;
mod finding;
mod fix;
mod locked;
mod rule;
mod sibling;

pub use context::Context;
pub use dispute::{Dispute, Side, disputes};
pub use finding::{Camp, Finding};
pub use fix::{Edit, Fix, Safety};
pub use rule::{Check, Group, Rule};
pub use sibling::{sibling_range_fix, sibling_version};

pub use crate::phrase::{counted, listed, quoted};
