//! Detects the package manager from the project's declaration, or else from its files.

use std::path::Path;

use super::locks::{is_secondary, other_lockfiles, own_lockfile};
use crate::files::Files;
use crate::manager::files::{BUNFIG, PNPM_LOCK, PNPM_WORKSPACE, YARN_LOCK, YARNRC, YARNRC_YML};
use crate::manager::{Feature, Manager, Tool};
use crate::manifest::peek;
use crate::semver::Range;
use crate::syntax::{Node, Source, json};
use crate::workspace::Evidence;

/// The settings files that identify a manager. `Tool::YarnClassic` represents any Yarn here. deno.json
/// is not among them, because projects of any manager have one in order to publish to JSR.
const SETTINGS: [(&str, Tool); 4] = [
    (PNPM_WORKSPACE, Tool::Pnpm),
    (YARNRC_YML, Tool::YarnClassic),
    (YARNRC, Tool::YarnClassic),
    (BUNFIG, Tool::Bun),
];

/// The first format of yarn.lock whose Yarn requires approval of git repositories.
const FIRST_YARN_FORMAT_WITH_APPROVALS: u32 = 9;

pub(super) struct Detected {
    pub manager: Manager,
    pub evidence: Evidence,
    pub pin_without_lockfile: Option<Manager>,
}

impl Detected {
    pub fn new(manager: Manager, evidence: Evidence) -> Self {
        Self { manager, evidence, pin_without_lockfile: None }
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
        return Detected::new(manager, Evidence::Files);
    }
    match lerna.and_then(peek).and_then(|lerna| from_lerna_json(files, folder, &lerna)) {
        Some(manager) => Detected::new(manager, Evidence::LernaJson),
        None => Detected::new(Manager::UNKNOWN, Evidence::None),
    }
}

/// Corepack adds `packageManager` to any project in which it runs, so the field may be wrong. If only
/// another manager has a lockfile, the field needs a settings file of its manager to be believed.
fn check_pin(files: &Files, folder: &Path, pinned: Manager) -> Detected {
    let mut detected = Detected::new(pinned, Evidence::Manifest);
    if own_lockfile(files, folder, pinned).is_some() {
        return detected;
    }
    let others = other_lockfiles(files, folder, pinned);
    if others.iter().all(|&(_, tool)| pinned.is(tool) || is_secondary(files, folder, tool)) {
        return detected;
    }
    detected.pin_without_lockfile = Some(pinned);
    let has_own_settings = SETTINGS.iter().any(|(name, tool)| {
        tool.profile().command == pinned.profile().command && files.exists(&folder.join(name))
    });
    if !has_own_settings {
        detected.manager = Manager::UNKNOWN;
    }
    detected
}

/// The releases of `tool` that may have written the lockfile at `path`.
pub(super) fn of_lockfile(files: &Files, path: &Path, tool: Tool) -> Manager {
    with_version_from_files(files, path.parent().unwrap_or(path), tool)
}

pub(super) fn from_rush_json(files: &Files, folder: &Path, rush: &Node) -> Option<Manager> {
    [Tool::Pnpm, Tool::Npm, Tool::YarnClassic].into_iter().find_map(|tool| {
        let name = tool.profile().command;
        named(files, folder, name, Some(rush.get(&format!("{name}Version"))?.as_str()?))
    })
}

fn from_lerna_json(files: &Files, folder: &Path, lerna: &Node) -> Option<Manager> {
    named(files, folder, lerna.get("npmClient")?.as_str()?, None)
}

/// How a manifest is read depends on its manager, so this has to parse it first.
pub(super) fn from_manifest(files: &Files, source: &Source) -> Option<Manager> {
    // Both fields have this word, and most manifests have neither.
    if !source.text.contains("packageManager") {
        return None;
    }
    let strict = json::parse(&source.text, |key| matches!(key, "packageManager" | "devEngines"));
    let manifest = strict.ok().or_else(|| peek(source))?;
    let folder = source.folder();
    match from_package_manager_field(files, folder, &manifest) {
        Some(pinned)
            if pinned.has(Feature::PrefersDevEngines) && is_overruled(&manifest) == Some(true) =>
        {
            from_dev_engines(files, folder, &manifest).or(Some(pinned))
        }
        Some(pinned) => Some(pinned),
        None => from_dev_engines(files, folder, &manifest),
    }
}

fn from_package_manager_field(files: &Files, folder: &Path, manifest: &Node) -> Option<Manager> {
    let text = manifest.get("packageManager")?.as_str()?.trim_start_matches('^');
    match text.split_once('@') {
        Some((name, version)) => named(files, folder, name, Some(version)),
        None => named(files, folder, text, None),
    }
}

fn from_dev_engines(files: &Files, folder: &Path, manifest: &Node) -> Option<Manager> {
    let mut wanted = manifest.get("devEngines")?.get("packageManager")?;
    // A longer list names alternatives, and so decides nothing.
    if let [only] = wanted.items() {
        wanted = only;
    }
    named(
        files,
        folder,
        wanted.get("name")?.as_str()?,
        wanted.get("version").and_then(Node::as_str),
    )
}

/// Whether `devEngines` requests the pinned manager, but rules out the pinned version.
fn is_overruled(manifest: &Node) -> Option<bool> {
    let (name, version) = manifest.get("packageManager")?.as_str()?.split_once('@')?;
    let wanted = manifest.get("devEngines")?.get("packageManager")?;
    let range: Range = wanted.get("version")?.as_str()?.parse().ok()?;
    Some(wanted.get("name")?.as_str()? == name && !range.intersects(&version.parse().ok()?))
}

pub(super) fn from_files(files: &Files, folder: &Path) -> Option<Manager> {
    let mut locked = Vec::new();
    for tool in Tool::ALL.into_iter().filter(|&tool| tool != Tool::YarnBerry) {
        if tool.profile().lockfiles.iter().any(|name| files.exists(&folder.join(name))) {
            locked.push(tool);
        }
    }
    let mut configured = Vec::new();
    for (name, tool) in SETTINGS {
        if !configured.contains(&tool) && files.exists(&folder.join(name)) {
            configured.push(tool);
        }
    }
    if locked.is_empty() {
        locked = configured;
    } else if configured.iter().any(|&tool| tool != Tool::Bun) && locked != [Tool::Bun] {
        // A lockfile beside another manager's settings is a leftover. Bun reads those settings, though.
        locked.retain(|tool| configured.contains(tool));
    }
    let [tool] = locked[..] else {
        return None;
    };
    Some(with_version_from_files(files, folder, tool))
}

fn named(files: &Files, folder: &Path, name: &str, version: Option<&str>) -> Option<Manager> {
    let tool = Tool::ALL.into_iter().find(|tool| tool.profile().command == name)?;
    let Some(versions) = version.and_then(|text| text.parse::<Range>().ok()) else {
        return Some(with_version_from_files(files, folder, tool));
    };
    Some(match tool {
        Tool::YarnClassic if is_within(&versions, ">=2.0.0-0") => {
            Manager::new(Tool::YarnBerry, Some(&versions))
        }
        Tool::YarnClassic if !is_within(&versions, "<2") => {
            with_version_from_files(files, folder, tool)
        }
        _ => Manager::new(tool, Some(&versions)),
    })
}

fn is_within(versions: &Range, releases: &str) -> bool {
    releases
        .parse::<Range>()
        .is_ok_and(|range| versions.is_subset_of(&range.including_prereleases()))
}

/// Whether the folder's yarn.lock was written before Yarn required approval of git repositories.
pub(super) fn has_older_yarn_lock(files: &Files, folder: &Path) -> bool {
    let Some(head) = files.read_head(&folder.join(YARN_LOCK)) else {
        return false;
    };
    let format =
        head.split_once("  version: ").and_then(|(_, rest)| rest.split_whitespace().next());
    format
        .and_then(|number| number.parse::<u32>().ok())
        .is_none_or(|format| format < FIRST_YARN_FORMAT_WITH_APPROVALS)
}

/// In `tool`, `Tool::YarnClassic` represents any Yarn.
fn with_version_from_files(files: &Files, folder: &Path, tool: Tool) -> Manager {
    match tool {
        Tool::YarnClassic => {
            let head = files.read_head(&folder.join(YARN_LOCK)).unwrap_or_default();
            let is_berry = head.contains("__metadata:")
                || (!head.contains("yarn lockfile v1") && files.exists(&folder.join(YARNRC_YML)));
            Manager::new(if is_berry { Tool::YarnBerry } else { tool }, None)
        }
        Tool::Pnpm => {
            let head = files.read_head(&folder.join(PNPM_LOCK)).unwrap_or_default();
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
