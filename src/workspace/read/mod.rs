//! Turns the text of one file into a document.

mod catalogs;
mod manifest;
mod npmrc;
mod override_key;
mod overrides;
mod parse;
mod reader;
mod rush;
mod settings;

pub(super) use manifest::read_manifest;
pub(super) use npmrc::read_npmrc;
pub(super) use overrides::why_unread;
pub(super) use parse::peek;
pub(super) use rush::{RushProject, read_common_versions, read_pnpm_config, read_rush_json};
pub(super) use settings::{read_deno_json, read_lerna_json, read_pnpm_workspace, read_yarnrc};

use super::Manager;
use super::request::Pairs;

/// What one thread keeps from file to file: the requests that it has met, which its documents'
/// entries are numbered by until the workspace is assembled.
pub(super) struct Batch {
    pub number: usize,
    pub manager: Manager,
    pub pairs: Pairs,
}

impl Batch {
    pub fn new(number: usize, manager: Manager) -> Self {
        Self { number, manager, pairs: Pairs::default() }
    }
}
