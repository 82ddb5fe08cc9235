//! The parts of a rule: its check, the context that the check gets, and what it returns.

mod context;
mod finding;
mod fix;
mod fold;
mod rule;

pub use context::{Context, EarlierHashes, SharedResults};
pub use finding::{Finding, LockfileUse, Note, RangeGroup};
pub use fix::{Edit, Fix, Safety, is_beyond_imports};
pub use fold::Fold;
pub use rule::{Check, Fixes, Group, Rule};
