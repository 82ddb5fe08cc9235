//! Turns the text of one file into a [`Document`].

mod catalogs;
mod manifest;
mod override_key;
mod overrides;
mod parse;
mod reader;
mod rush;
mod settings;

pub(super) use manifest::read_manifest;
pub(super) use parse::peek;
pub(super) use rush::{RushProject, read_common_versions, read_pnpm_config, read_rush_json};
pub(super) use settings::{read_deno_json, read_lerna_json, read_pnpm_workspace, read_yarnrc};

use super::request::Pairs;
use super::{Document, Manager};

/// The documents that one thread read, and the requests that their entries are numbered by.
pub(super) struct Batch {
    pub manager: Manager,
    pub documents: Vec<Document>,
    pub pairs: Pairs,
}

impl Batch {
    pub fn new(manager: Manager) -> Self {
        Self { manager, documents: Vec::new(), pairs: Pairs::default() }
    }
}
