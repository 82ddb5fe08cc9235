//! Finds the config file in a folder.

use std::path::Path;

use crate::files::Files;
use crate::manager::files::PACKAGE_JSON;
use crate::syntax::{Source, json5};

pub const FILE_NAME: &str = "rangelint.json";
const COMMENTED_FILE_NAME: &str = "rangelint.jsonc";
pub(super) const MANIFEST_KEY: &str = "rangelint";

/// The folder's rangelint.json or rangelint.jsonc, or else its package.json if that has the key.
pub fn config_in(files: &Files, folder: &Path) -> Option<Source> {
    let own = [FILE_NAME, COMMENTED_FILE_NAME]
        .iter()
        .find_map(|name| files.read_if_listed(folder.join(name)));
    own.or_else(|| files.read(folder.join(PACKAGE_JSON)).filter(has_config_key))
}

fn has_config_key(manifest: &Source) -> bool {
    manifest.text.contains(MANIFEST_KEY)
        && json5::parse(&manifest.text).is_ok_and(|top| top.get(MANIFEST_KEY).is_some())
}
