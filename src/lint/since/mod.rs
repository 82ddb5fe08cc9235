//! `--since`: compares a run with the same run on an earlier commit.

mod base;
mod earlier;
mod edits;
mod marks;
mod pairing;

pub(super) use base::Base;
pub use pairing::{FilePair, WorkspaceFile};
