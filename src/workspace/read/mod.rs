//! Turns the text of one file into a document.

mod amendments;
mod bunfig;
mod catalogs;
mod deno;
mod lerna;
mod manifest;
mod npmrc;
mod override_key;
mod overrides;
mod parse;
mod pnpm;
mod pnpm_include;
mod reader;
mod rush;
mod spelling;
mod unread;
mod yarnrc;

pub(super) use bunfig::read_bunfig;
pub(super) use deno::read_deno_json;
pub(super) use lerna::read_lerna_json;
pub(super) use manifest::read_manifest;
pub(super) use npmrc::read_npmrc;
pub use override_key::overridden_name;
pub(super) use parse::peek;
pub(super) use pnpm::{read_misnamed_workspace_file, read_pnpm_field, read_pnpm_workspace};
pub(super) use rush::{RushProject, read_common_versions, read_pnpm_config, read_rush_json};
pub(super) use unread::{why_amendments_are_unread, why_overrides_are_unread};
pub(super) use yarnrc::{read_outer_yarnrc, read_yarnrc};

use super::request::Pairs;
use crate::manager::Manager;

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
