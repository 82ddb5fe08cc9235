//! Runs the rules over the workspaces, and hides the findings that the config ignores or that a
//! baseline or an earlier commit has.

mod baseline;
mod filter;
mod fold;
mod ignores;
mod inputs;
mod lock_state;
mod merge;
mod online;
mod outcome;
mod overlap;
mod plan;
mod runner;
mod session;
mod since;

pub use baseline::{BaselineChoice, Identity, Update};
pub use outcome::{Hidden, Outcome};
pub use plan::{Online, Plan};
pub use session::{LoadError, Project, Session};
pub use since::{FilePair, WorkspaceFile};
