//! Runs the rules over the workspaces, and sorts what they find by config, baseline and history.

mod base;
mod baseline;
mod earlier;
mod filter;
mod fold;
mod identity;
mod ignores;
mod inputs;
mod legacy;
mod merge;
mod online;
mod outcome;
mod plan;
mod record;
mod runner;
mod session;

pub use baseline::BaselineChoice;
pub use identity::Identity;
pub use outcome::{Hidden, Outcome};
pub use plan::{Online, Plan};
pub use record::Update;
pub use session::{LoadError, Project, Session};
