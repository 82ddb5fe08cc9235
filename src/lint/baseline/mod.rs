//! The baseline: a file of accepted findings, which later runs hide.

mod file;
mod identity;
mod legacy;
mod matching;
mod record;

pub(super) use file::{Baseline, Baselines};
pub use file::{BaselineChoice, BaselineError};
pub use identity::Identity;
pub(super) use matching::{BaselineUse, entry_for_every_cause, is_covered};
pub use record::Update;
