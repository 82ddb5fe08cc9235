//! .yarnrc.yml.

use std::path::Path;

use super::policy::read_policy;
use super::{Batch, parse_settings};
use crate::files::paths;
use crate::manager::SettingsFile;
use crate::manager::policy::Home;
use crate::semver::Version;
use crate::syntax::{Node, Source};
use crate::workspace::{AmendmentKind, Document, Settings, YarnSettings};

const KEYS: [&str; 5] = [
    "approvedGitRepositories",
    "catalog",
    "catalogs",
    "enableTransparentWorkspaces",
    "packageExtensions",
];

/// Yarn's own optional plugins. None of them changes how a locked dependency resolves.
const OWN_PLUGINS: [&str; 7] = [
    "plugin-constraints",
    "plugin-exec",
    "plugin-interactive-tools",
    "plugin-stage",
    "plugin-typescript",
    "plugin-version",
    "plugin-workspace-tools",
];

pub fn read_yarnrc(batch: &mut Batch, source: Source, settings: &mut Settings) -> Document {
    let folder = source.folder().to_owned();
    batch.read_settings(source, |reader, top| {
        reader.read_catalogs(top);
        let kind = AmendmentKind::Extension;
        if let Some(extensions) = top.member(kind.setting()) {
            reader.read_amendments(extensions, kind, kind.setting(), None);
        }
        reader.note_misspellings(top, &KEYS);
        reader.document.policy = read_policy(Home::YarnrcYml, top);
        settings.links_ranges = top.get("enableTransparentWorkspaces").and_then(Node::as_flag);
        if let Some(approved) = top.get("approvedGitRepositories") {
            settings.allowed_git.extend(approved.strings().map(Into::into));
        }
        settings
            .exemptions
            .advisories
            .extend(top.scalars_at("npmAuditIgnoreAdvisories").map(Box::from));
        settings.yarn.release = top.get("yarnPath").and_then(release_in_path);
        read_resolution_settings(top, &folder, &mut settings.yarn);
    })
}

/// Reads the .yarnrc.yml of a folder above the project. Yarn applies it too, but prefers the nearer.
pub fn read_outer_yarnrc(source: &Source, yarn: &mut YarnSettings) {
    let Ok(Some(top)) = parse_settings(SettingsFile::YarnrcYml, &source.text) else {
        return;
    };
    read_resolution_settings(&top, source.folder(), yarn);
    for key in ["catalog", "catalogs", "packageExtensions"] {
        if !top.members_at(key).is_empty() {
            yarn.unsupported_setting = Some(key);
        }
    }
}

fn read_resolution_settings(top: &Node, folder: &Path, yarn: &mut YarnSettings) {
    if yarn.compression_level.is_none() {
        yarn.compression_level =
            top.get("compressionLevel").and_then(Node::as_text).map(Into::into);
    }
    if top.get("defaultProtocol").and_then(Node::as_str).is_some_and(|protocol| protocol != "npm:")
    {
        yarn.unsupported_setting = Some("defaultProtocol");
    }
    for plugin in top.get("plugins").map(Node::items).unwrap_or_default() {
        let path = plugin.get("path").unwrap_or(plugin).as_str().unwrap_or_default();
        if !is_own_plugin(plugin, path) {
            yarn.third_party_plugins.push(paths::resolve(folder, path));
        }
    }
}

/// `yarn plugin import` saves Yarn's own plugins as `.yarn/plugins/@yarnpkg/NAME.cjs`.
fn is_own_plugin(plugin: &Node, path: &str) -> bool {
    let source = plugin.get("spec").and_then(Node::as_str).unwrap_or(path);
    let Some((_, file)) = source.rsplit_once("@yarnpkg/") else {
        return false;
    };
    OWN_PLUGINS.contains(&file.trim_end_matches(".cjs").trim_end_matches(".js"))
}

/// The version in `.yarn/releases/yarn-4.1.0.cjs`.
fn release_in_path(path: &Node) -> Option<Version> {
    let file = path.as_str()?.rsplit('/').next()?.strip_prefix("yarn-")?;
    file.strip_suffix(".cjs").or(file.strip_suffix(".js"))?.parse().ok()
}
