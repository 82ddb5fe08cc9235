//! bunfig.toml.

use super::policy::read_policy;
use super::settings_file::read_with_credentials;
use crate::manager::SettingsFile;
use crate::manager::policy::Home;
use crate::syntax::{Source, Value};
use crate::workspace::{Document, Settings};

/// Returns a document only if the file has an install policy, or cannot be read.
pub fn read_bunfig(source: Source, settings: &mut Settings) -> Option<Document> {
    read_with_credentials(SettingsFile::Bunfig, source, |top| {
        if let Some(linking) =
            top.get("install").and_then(|install| install.get("linkWorkspacePackages"))
            && let Value::Bool(links) = linking.value
        {
            settings.links_ranges = Some(links);
        }
        let mut policy = read_policy(Home::BunfigTop, top);
        if let Some(install) = top.get("install") {
            policy.append(&mut read_policy(Home::BunfigInstall, install));
        }
        policy
    })
}
