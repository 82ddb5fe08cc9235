//! bunfig.toml.

use super::settings_file::read_without_keeping;
use crate::manager::SettingsFile;
use crate::syntax::{Source, Value};
use crate::workspace::{Document, Settings};

/// Returns a document only if the file cannot be read.
pub fn read_bunfig(source: &Source, settings: &mut Settings) -> Option<Document> {
    read_without_keeping(SettingsFile::Bunfig, source, |top| {
        if let Some(linking) =
            top.get("install").and_then(|install| install.get("linkWorkspacePackages"))
            && let Value::Bool(links) = linking.value
        {
            settings.links_ranges = Some(links);
        }
    })
}
