//! Tells the package manager from what a project says, or else from the files it has.

use std::path::Path;

use crate::semver::Range;
use crate::syntax::Node;
use crate::workspace::files::read_head;
use crate::workspace::lockfile::LOCKFILES;
use crate::workspace::{Manager, Tool};

/// Not deno.json, which projects of any manager have in order to publish to JSR.
const SETTINGS: [(&str, Tool); 4] = [
    ("pnpm-workspace.yaml", Tool::Pnpm),
    (".yarnrc.yml", Tool::YarnClassic),
    (".yarnrc", Tool::YarnClassic),
    ("bunfig.toml", Tool::Bun),
];

pub(super) fn from_rush_json(folder: &Path, rush: &Node) -> Option<Manager> {
    ["pnpm", "npm", "yarn"]
        .into_iter()
        .find_map(|name| named(folder, name, Some(rush.get(&format!("{name}Version"))?.as_str()?)))
}

pub(super) fn from_manifest(folder: &Path, manifest: &Node) -> Option<Manager> {
    let pinned = || {
        let text = manifest.get("packageManager")?.as_str()?.trim_start_matches('^');
        let (name, version) =
            text.split_once('@').map_or((text, None), |(name, it)| (name, Some(it)));
        named(folder, name, version)
    };
    let required = || {
        let wanted = manifest.get("devEngines")?.get("packageManager")?;
        // A list of several names alternatives, and so decides nothing.
        let wanted = if let [only] = wanted.items() { only } else { wanted };
        named(folder, wanted.get("name")?.as_str()?, wanted.get("version").and_then(Node::as_str))
    };
    pinned().or_else(required)
}

pub(super) fn from_lerna_json(folder: &Path, lerna: &Node) -> Option<Manager> {
    named(folder, lerna.get("npmClient")?.as_str()?, None)
}

pub(super) fn from_files(folder: &Path) -> Option<Manager> {
    let present = |table: &[(&str, Tool)]| {
        let existing = table.iter().filter(|(name, _)| folder.join(name).exists());
        let mut tools: Vec<Tool> = existing.map(|(_, tool)| *tool).collect();
        tools.dedup();
        tools
    };
    let (mut locked, configured) = (present(&LOCKFILES), present(&SETTINGS));
    if locked.is_empty() {
        locked = configured;
    } else if configured.iter().any(|&tool| tool != Tool::Bun) && locked != [Tool::Bun] {
        // A lockfile against another manager's settings is a leftover. Bun reads theirs, though.
        locked.retain(|tool| configured.contains(tool));
    }
    let [tool] = locked[..] else { return None };
    Some(with_version_from_files(folder, tool))
}

fn named(folder: &Path, name: &str, version: Option<&str>) -> Option<Manager> {
    let versions = version.and_then(|text| text.parse::<Range>().ok());
    let tool = match name {
        "npm" => Tool::Npm,
        "pnpm" => Tool::Pnpm,
        "bun" => Tool::Bun,
        "deno" => Tool::Deno,
        "yarn" => Tool::YarnClassic,
        _ => return None,
    };
    let Some(versions) = versions else { return Some(with_version_from_files(folder, tool)) };
    let manager = Manager::within(tool, &versions);
    Some(if manager.is_since(Tool::YarnClassic, (2, 0)) {
        Manager::within(Tool::YarnBerry, &versions)
    } else if tool == Tool::YarnClassic && !manager.is_before(tool, (2, 0)) {
        with_version_from_files(folder, tool)
    } else {
        manager
    })
}

/// Until here `Tool::YarnClassic` has stood for any Yarn.
fn with_version_from_files(folder: &Path, tool: Tool) -> Manager {
    let head = |name: &str| read_head(&folder.join(name)).unwrap_or_default();
    match tool {
        Tool::YarnClassic => {
            let head = head("yarn.lock");
            let is_berry = head.contains("__metadata:")
                || (!head.contains("yarn lockfile v1") && folder.join(".yarnrc.yml").exists());
            Manager::any_version(if is_berry { Tool::YarnBerry } else { tool })
        }
        Tool::Pnpm => {
            let head = head("pnpm-lock.yaml");
            let format = head.split("lockfileVersion:").nth(1).unwrap_or_default();
            let versions = match format.chars().find(char::is_ascii_digit) {
                Some('5' | '6') => "<9",
                Some('9') => ">=9",
                _ => "*",
            };
            versions.parse().map_or(Manager::any_version(tool), |it| Manager::within(tool, &it))
        }
        _ => Manager::any_version(tool),
    }
}
