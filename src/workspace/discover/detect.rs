//! Tells the package manager from what a project says, or else from the files it has.

use std::path::Path;

use super::locks::{is_secondary, other_lockfiles, own_lockfile};
use crate::files::Files;
use crate::manager::{Feature, Manager, Tool};
use crate::semver::Range;
use crate::syntax::{Node, Source, json};
use crate::workspace::Evidence;
use crate::workspace::read::peek;

/// The files that give a manager away. deno.json is none of them, since projects of any manager
/// have one in order to publish to JSR.
const SETTINGS: [(&str, Tool); 4] = [
    ("pnpm-workspace.yaml", Tool::Pnpm),
    (".yarnrc.yml", Tool::YarnClassic),
    (".yarnrc", Tool::YarnClassic),
    ("bunfig.toml", Tool::Bun),
];

#[derive(Default)]
pub(super) struct Detected {
    pub manager: Option<Manager>,
    pub evidence: Evidence,
    pub pin_without_lockfile: Option<Manager>,
}

impl Detected {
    pub fn from(manager: Manager, evidence: Evidence) -> Self {
        Self { manager: Some(manager), evidence, pin_without_lockfile: None }
    }
}

pub(super) fn at_root(
    files: &Files,
    folder: &Path,
    manifest: Option<&Source>,
    lerna: Option<&Source>,
) -> Detected {
    if let Some(pinned) = manifest.and_then(|manifest| from_manifest(files, manifest)) {
        return check_pin(files, folder, pinned);
    }
    if let Some(manager) = from_files(files, folder) {
        return Detected::from(manager, Evidence::Files);
    }
    match lerna.and_then(peek).and_then(|lerna| from_lerna_json(files, folder, &lerna)) {
        Some(manager) => Detected::from(manager, Evidence::LernaJson),
        None => Detected::default(),
    }
}

/// Corepack adds `packageManager` to any project in which it runs, so the field may be wrong. If only
/// another manager has a lockfile, the field needs a settings file of its manager to be believed.
fn check_pin(files: &Files, folder: &Path, pinned: Manager) -> Detected {
    let mut detected = Detected::from(pinned, Evidence::Manifest);
    if own_lockfile(files, folder, pinned).is_some() {
        return detected;
    }
    let others = other_lockfiles(files, folder, pinned);
    if others
        .iter()
        .all(|&(_, tool)| Some(tool) == pinned.tool || is_secondary(files, folder, tool))
    {
        return detected;
    }
    detected.pin_without_lockfile = Some(pinned);
    let has_own_settings = SETTINGS.iter().any(|(name, tool)| {
        tool.profile().command == pinned.profile().command && files.exists(&folder.join(name))
    });
    if !has_own_settings {
        detected.manager = None;
    }
    detected
}

/// The releases of `tool` that may have written the lockfile at `path`.
pub(super) fn of_lockfile(files: &Files, path: &Path, tool: Tool) -> Manager {
    with_version_from_files(files, path.parent().unwrap_or(path), tool)
}

pub(super) fn from_rush_json(files: &Files, folder: &Path, rush: &Node) -> Option<Manager> {
    ["pnpm", "npm", "yarn"].into_iter().find_map(|name| {
        named(files, folder, name, Some(rush.get(&format!("{name}Version"))?.as_str()?))
    })
}

/// How a manifest is read depends on its manager, so this has to look at it first.
pub(super) fn from_manifest(files: &Files, source: &Source) -> Option<Manager> {
    let is_about_it = |key: &str| matches!(key, "packageManager" | "devEngines");
    source.text.contains("packageManager").then_some(())?;
    let strict = json::parse(&source.text, is_about_it).ok();
    let (manifest, folder) = (&strict.or_else(|| peek(source))?, source.folder());
    let pinned = || {
        let text = manifest.get("packageManager")?.as_str()?.trim_start_matches('^');
        let (name, version) =
            text.split_once('@').map_or((text, None), |(name, version)| (name, Some(version)));
        named(files, folder, name, version)
    };
    let required = || {
        let wanted = manifest.get("devEngines")?.get("packageManager")?;
        // A list of several names alternatives, and so decides nothing.
        let wanted = if let [only] = wanted.items() { only } else { wanted };
        named(
            files,
            folder,
            wanted.get("name")?.as_str()?,
            wanted.get("version").and_then(Node::as_str),
        )
    };
    match pinned() {
        Some(pinned) if pinned.has(Feature::PrefersDevEngines) && is_overruled(manifest) => {
            required().or(Some(pinned))
        }
        pinned => pinned.or_else(required),
    }
}

/// Whether `devEngines` asks for the pinned manager at other versions than the pinned one.
fn is_overruled(manifest: &Node) -> bool {
    let misses = || {
        let (name, version) = manifest.get("packageManager")?.as_str()?.split_once('@')?;
        let wanted = manifest.get("devEngines")?.get("packageManager")?;
        let range: Range = wanted.get("version")?.as_str()?.parse().ok()?;
        Some(wanted.get("name")?.as_str()? == name && !range.intersects(&version.parse().ok()?))
    };
    misses() == Some(true)
}

/// The manager of a folder that has a deno.json and no other manifest.
pub(super) fn deno() -> Manager {
    Manager::new(Tool::Deno, None)
}

fn from_lerna_json(files: &Files, folder: &Path, lerna: &Node) -> Option<Manager> {
    named(files, folder, lerna.get("npmClient")?.as_str()?, None)
}

pub(super) fn from_files(files: &Files, folder: &Path) -> Option<Manager> {
    let has = |name: &&str| files.exists(&folder.join(name));
    let tools = Tool::ALL.into_iter().filter(|&tool| tool != Tool::YarnBerry);
    let mut locked: Vec<Tool> =
        tools.filter(|tool| tool.profile().lockfiles.iter().any(has)).collect();
    let mut configured: Vec<Tool> =
        SETTINGS.iter().filter(|(name, _)| has(name)).map(|(_, tool)| *tool).collect();
    configured.dedup();
    if locked.is_empty() {
        locked = configured;
    } else if configured.iter().any(|&tool| tool != Tool::Bun) && locked != [Tool::Bun] {
        // A lockfile against another manager's settings is a leftover. Bun reads theirs, though.
        locked.retain(|tool| configured.contains(tool));
    }
    let [tool] = locked[..] else { return None };
    Some(with_version_from_files(files, folder, tool))
}

fn named(files: &Files, folder: &Path, name: &str, version: Option<&str>) -> Option<Manager> {
    let versions = version.and_then(|text| text.parse::<Range>().ok());
    let tool = Tool::ALL.into_iter().find(|tool| tool.profile().command == name)?;
    let Some(versions) = versions else {
        return Some(with_version_from_files(files, folder, tool));
    };
    let is_within = |releases: &str| {
        releases
            .parse::<Range>()
            .is_ok_and(|range| versions.is_subset_of(&range.including_prereleases()))
    };
    Some(match tool {
        Tool::YarnClassic if is_within(">=2.0.0-0") => {
            Manager::new(Tool::YarnBerry, Some(&versions))
        }
        Tool::YarnClassic if !is_within("<2") => with_version_from_files(files, folder, tool),
        _ => Manager::new(tool, Some(&versions)),
    })
}

/// Whether its yarn.lock was written before Yarn asked for git repositories to be approved.
pub(super) fn has_older_yarn_lock(files: &Files, folder: &Path) -> bool {
    files.read_head(&folder.join("yarn.lock")).is_some_and(|head| {
        let format =
            head.split_once("  version: ").and_then(|(_, rest)| rest.split_whitespace().next());
        format.and_then(|number| number.parse::<u32>().ok()).is_none_or(|format| format < 9)
    })
}

/// Until here `Tool::YarnClassic` has stood for any Yarn.
fn with_version_from_files(files: &Files, folder: &Path, tool: Tool) -> Manager {
    let head = |name: &str| files.read_head(&folder.join(name)).unwrap_or_default();
    match tool {
        Tool::YarnClassic => {
            let head = head("yarn.lock");
            let is_berry = head.contains("__metadata:")
                || (!head.contains("yarn lockfile v1")
                    && files.exists(&folder.join(".yarnrc.yml")));
            Manager::new(if is_berry { Tool::YarnBerry } else { tool }, None)
        }
        Tool::Pnpm => {
            let head = head("pnpm-lock.yaml");
            let format = head.split("lockfileVersion:").nth(1).unwrap_or_default();
            let versions = match format.chars().find(char::is_ascii_digit) {
                Some('5') => "<8",
                Some('6') => "8",
                Some('9') => ">=9",
                _ => "*",
            };
            Manager::new(tool, versions.parse().ok().as_ref())
        }
        _ => Manager::new(tool, None),
    }
}
