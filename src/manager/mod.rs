//! What each package manager does, as data. Other modules request a feature, and name a manager only
//! where they read that manager's own files.

mod dialect;
mod extensions;
mod feature;
pub mod files;
mod globbing;
pub mod policy;
mod table;
mod tool;

#[cfg(test)]
mod sources;
#[cfg(test)]
mod tests;

use std::fmt;

pub use extensions::builtin_extensions;
pub use files::SettingsFile;
pub use globbing::{BraceRanges, Globbing, Negation};
pub use table::Feature;
pub use tool::{Commands, Profile, Tool};

use self::feature::Cell;
use self::table::{ROWS, VERIFIED};
use crate::semver::{Range, Version, VersionSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    /// The answer depends on a version or a manager that is not known, or it is untested.
    Unknown,
}

/// One bit for each row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Features([u64; ROWS.len().div_ceil(64)]);

impl Features {
    const NONE: Self = Self([0; _]);

    fn set(&mut self, row: usize, is_set: bool) {
        self.0[row / 64] |= u64::from(is_set) << (row % 64);
    }

    fn clear(&mut self, feature: Feature) {
        self.0[feature as usize / 64] &= !(1 << (feature as usize % 64));
    }

    fn contains(self, feature: Feature) -> bool {
        self.0[feature as usize / 64] >> (feature as usize % 64) & 1 == 1
    }
}

/// A release's major, minor and patch.
type Numbers = (u64, u64, u64);

/// A project's manager, with the table's answers for the versions that it may be at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Manager {
    /// `None` where there is no evidence, or it disagrees. Every answer is then unknown.
    pub tool: Option<Tool>,
    has: Features,
    lacks: Features,
    has_today: Features,
    /// The bounds of the releases that it may be at: the lowest, and the first that is too high.
    bounds: (Numbers, Option<Numbers>),
    /// The table treats a prerelease as its release, which is too coarse for lockfile formats.
    is_prerelease: bool,
    /// Rush runs the manager, on manifests and settings that it generates.
    is_run_by_rush: bool,
}

impl Manager {
    pub const UNKNOWN: Self = Self {
        tool: None,
        has: Features::NONE,
        lacks: Features::NONE,
        has_today: Features::NONE,
        bounds: ((0, 0, 0), None),
        is_prerelease: false,
        is_run_by_rush: false,
    };

    /// The tool at some version within `versions`, or else at any.
    pub fn new(tool: Tool, versions: Option<&Range>) -> Self {
        let is_prerelease = versions.is_some_and(|range| range.set().releases().is_empty());
        let versions = versions.and_then(releases_of).unwrap_or_else(VersionSet::all_releases);
        let verified = Version::parse_loose(VERIFIED[tool as usize]).ok();
        let is_current = verified.as_ref().filter(|verified| versions.contains(verified));
        let lowest = versions.lowest().map_or((0, 0, 0), Version::numbers);
        let end =
            versions.releases().last().and_then(|last| last.high.as_ref()).map(Version::numbers);
        let mut manager =
            Self { tool: Some(tool), bounds: (lowest, end), is_prerelease, ..Self::UNKNOWN };
        for (bit, row) in ROWS.iter().enumerate() {
            let (has, lacks, has_today) = match row.cells[tool as usize] {
                Cell::Yes => (true, false, true),
                Cell::No => (false, true, false),
                Cell::Unknown => continue,
                Cell::In(releases) => {
                    let Ok(releases) = releases.parse::<Range>() else { continue };
                    let has = versions.is_subset_of(releases.set());
                    (
                        has,
                        !versions.intersects(releases.set()),
                        is_current.map_or(has, |version| releases.contains(version)),
                    )
                }
            };
            manager.has.set(bit, has);
            manager.lacks.set(bit, lacks);
            manager.has_today.set(bit, has_today);
        }
        manager
    }

    /// The same manager as Rush runs it.
    pub fn run_by_rush(mut self) -> Self {
        self.is_run_by_rush = true;
        // Rush refuses two projects of one name.
        self.has.clear(Feature::SharedMemberNames);
        self
    }

    /// The releases that it may be at. `None` if the manager is not known.
    fn releases(self) -> Option<VersionSet> {
        self.tool?;
        let ((major, minor, patch), end) = self.bounds;
        let (end_major, end_minor, end_patch) = end.unwrap_or((u64::from(u32::MAX), 0, 0));
        Some(VersionSet::between(
            &Version::new(major, minor, patch),
            &Version::new(end_major, end_minor, end_patch),
        ))
    }

    pub fn is(self, tool: Tool) -> bool {
        self.tool == Some(tool)
    }

    /// Whether the install runs on generated copies of the project's manifests and settings.
    pub fn installs_generated_files(self) -> bool {
        self.is_run_by_rush
    }

    /// Whether the manager takes settings from this file at the root.
    pub fn reads(self, file: SettingsFile) -> bool {
        self.profile().settings.contains(&file)
    }

    /// An unknown manager may be Deno.
    pub fn reads_deno_json(self) -> bool {
        self.tool.is_none_or(|tool| tool == Tool::Deno)
    }

    pub fn commands(self) -> &'static Commands {
        if self.is_run_by_rush { &Commands::RUSH } else { &self.profile().commands }
    }

    /// The file that holds the catalogs, for use in a sentence.
    pub fn catalog_file(self) -> &'static str {
        if self.is_run_by_rush { files::RUSH_PNPM_CONFIG } else { self.profile().catalog_file }
    }

    /// Where a project should put its first override, for use in a sentence.
    pub fn overrides_place(self) -> &'static str {
        if self.is_run_by_rush {
            "`globalOverrides` in pnpm-config.json"
        } else if !self.is(Tool::Pnpm) {
            let is_yarn = self.lacks(Feature::OverridesField);
            if is_yarn { "`resolutions` in package.json" } else { "`overrides` in package.json" }
        } else if self.has_by_default(Feature::SettingsInWorkspaceFile) {
            "`overrides` in pnpm-workspace.yaml"
        } else {
            "`pnpm.overrides` in package.json"
        }
    }

    /// Whether one transitive package can be updated. Rush can only update all of them.
    pub fn updates_transitive(self) -> bool {
        !self.is_run_by_rush && self.has_by_default(Feature::UpdatesTransitive)
    }

    pub fn answer(self, feature: Feature) -> Answer {
        match (self.has.contains(feature), self.lacks.contains(feature)) {
            (true, _) => Answer::Yes,
            (_, true) => Answer::No,
            _ => Answer::Unknown,
        }
    }

    /// True only when it is certain.
    pub fn has(self, feature: Feature) -> bool {
        self.answer(feature) == Answer::Yes
    }

    /// True only when it is certain.
    pub fn lacks(self, feature: Feature) -> bool {
        self.answer(feature) == Answer::No
    }

    /// For defaults, where an answer is required. A manager that may be at its current release is
    /// assumed to be, and an unknown manager is assumed to be npm.
    pub fn has_by_default(self, feature: Feature) -> bool {
        match self.tool {
            Some(_) => self.has_today.contains(feature),
            None => Self::npm_has(feature),
        }
    }

    fn npm_has(feature: Feature) -> bool {
        matches!(ROWS[feature as usize].cells[Tool::Npm as usize], Cell::Yes)
    }

    /// The releases that have a feature which this one lacks, such as `>=9.5`, if there are any.
    pub fn releases_with(self, feature: Feature) -> Option<&'static str> {
        match ROWS[feature as usize].cells[self.tool? as usize] {
            Cell::In(releases) => Some(releases),
            _ => None,
        }
    }

    /// The newest release that the table knows, if this one is of a later major than that.
    pub fn newer_than_verified(self) -> Option<&'static str> {
        let verified = VERIFIED[self.tool? as usize];
        Version::parse_loose(verified)
            .is_ok_and(|version| version.major < self.bounds.0.0)
            .then_some(verified)
    }

    /// The feature that this release lacks, if it refuses this version of its lockfile format.
    pub fn refuses_lockfile_format(self, version: u32) -> Option<Feature> {
        let feature = match version {
            2 => Feature::LockfileFormat2,
            3 => Feature::LockfileFormat3,
            4 => Feature::LockfileFormat4,
            5 => Feature::LockfileFormat5,
            6 => Feature::LockfileFormat6,
            8 => Feature::LockfileFormat8,
            9 => Feature::LockfileFormat9,
            10 => Feature::LockfileFormat10,
            13 => Feature::LockfileFormat13,
            _ => return None,
        };
        if self.lacks(feature) && !self.is_prerelease { Some(feature) } else { None }
    }

    /// How this release reads the patterns that list the members.
    pub fn globbing(self) -> Globbing {
        let brace_ranges = if self.has(Feature::BraceRangesAsClass) {
            BraceRanges::CharacterClass
        } else if self.lacks(Feature::BraceRanges) {
            BraceRanges::Ignored
        } else {
            BraceRanges::Expanded
        };
        Globbing { brace_ranges, ..self.profile().globbing }
    }

    pub fn profile(self) -> &'static Profile {
        self.tool.map_or(&Profile::UNKNOWN, Tool::profile)
    }
}

/// A prerelease of a manager counts as the release that it leads up to.
fn releases_of(versions: &Range) -> Option<VersionSet> {
    let releases = versions.set().intersection(&VersionSet::all_releases());
    if releases.is_empty() {
        Some(VersionSet::only(&versions.lowest()?.release()))
    } else {
        Some(releases)
    }
}

/// The name to use in a sentence.
impl fmt::Display for Manager {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.profile().title)
    }
}
