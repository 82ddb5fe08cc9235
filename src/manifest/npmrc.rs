//! .npmrc, and the similar .yarnrc of Yarn 1.

use std::path::Path;

use super::policy::read_policy;
use super::settings_file::read_with_credentials;
use crate::manager::policy::Home;
use crate::manager::{Feature, Manager, SettingsFile};
use crate::syntax::{Node, Source};
use crate::workspace::{Document, Settings, Switch};

/// Returns a document only if the file has an install policy, or cannot be read.
pub fn read_npmrc(source: Source, manager: Manager, settings: &mut Settings) -> Option<Document> {
    let folder = source.folder().to_owned();
    read_with_credentials(SettingsFile::Npmrc, source, |top| {
        if manager.reads(SettingsFile::Npmrc) {
            read_settings(top, &folder, manager, settings);
        }
        read_policy(Home::Npmrc, top)
    })
}

pub fn read_classic_yarnrc(source: Source) -> Option<Document> {
    read_with_credentials(SettingsFile::Yarnrc, source, |top| read_policy(Home::Yarnrc, top))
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
