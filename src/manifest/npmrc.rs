//! .npmrc.

use std::path::Path;

use super::settings_file::read_without_keeping;
use crate::manager::{Feature, Manager, SettingsFile};
use crate::syntax::{Node, Source};
use crate::workspace::{Document, Settings, Switch};

/// Returns a document only if the file cannot be read.
pub fn read_npmrc(source: &Source, manager: Manager, settings: &mut Settings) -> Option<Document> {
    read_without_keeping(SettingsFile::Npmrc, source, |top| {
        read_settings(top, source.folder(), manager, settings)
    })
}

fn read_settings(top: &Node, root: &Path, manager: Manager, settings: &mut Settings) {
    if !manager.lacks(Feature::LinkingInNpmrc) {
        settings.links_ranges =
            top.text_at("link-workspace-packages").map(|value| value != "false");
    }
    for (switch, _, key) in Switch::ALL {
        if let Some(value) = top.text_at(key) {
            settings.npmrc_switches.insert(switch, !matches!(value, "false" | "null" | "0"));
        }
    }
    // pnpm 11 stopped reading these settings here. If the release is not known, they still count.
    if !(manager.reads(SettingsFile::PnpmWorkspace) && manager.lacks(Feature::LinkingInNpmrc)) {
        settings.switches.clone_from(&settings.npmrc_switches);
        let pnpm = &mut settings.pnpm;
        pnpm.set_lockfile_dir(root, top.text_at("lockfile-dir"));
        pnpm.set_pnpmfiles(root, top.text_at("pnpmfile"));
        pnpm.peers_suffix_max_length = top.text_at("peers-suffix-max-length").map(Into::into);
    }
    if allows(top, "allow-git") {
        settings.allowed_git.push("**".into());
    }
    settings.allows_urls = allows(top, "allow-remote");
}

fn allows(top: &Node, key: &str) -> bool {
    top.text_at(key).is_some_and(|value| value != "none")
}
