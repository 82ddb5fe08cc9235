//! The protections that are in effect: the manager's defaults, changed by the settings that it reads.

use std::collections::BTreeSet;

use super::duration::{self, Reading};
use super::pattern::Pattern;
use super::{Placed, in_effect};
use crate::manager::policy::{DAY, Home, PolicyRow, Purpose, Support, ValueKind};
use crate::manager::{Answer, Feature, Manager};
use crate::workspace::{Decision, Role, Workspace};

#[derive(Debug, Default)]
pub struct Protections<'w> {
    pub unlisted_scripts: UnlistedScripts,
    /// No script runs, not even one that is approved.
    pub ignores_scripts: bool,
    pub approved: BTreeSet<&'w str>,
    pub denied: BTreeSet<&'w str>,
    /// A file that lists more approvals, and that is not read here.
    pub approvals_file: Option<&'w str>,
    /// A list of approvals exists, even if it is empty.
    pub has_approvals: bool,
    pub release_age: ReleaseAge<'w>,
    pub age_exceptions: BTreeSet<&'w str>,
    pub has_trust_policy: bool,
    pub trust_exceptions: BTreeSet<&'w str>,
    /// `None` if it is not known, or if the manager has no such setting.
    pub blocks_exotic_sources: Option<bool>,
}

/// What happens to the install script of a package that no entry names. The strictest comes last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum UnlistedScripts {
    Run,
    /// It depends on the release, which is not pinned.
    #[default]
    Unknown,
    /// Bun has its own list of popular packages, until the project has one.
    RunIfBuiltIn,
    Skipped,
    FailTheInstall,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ReleaseAge<'w> {
    /// It depends on the release, on a variable or on a date.
    #[default]
    Unknown,
    /// The manager's default, in seconds.
    Default(f64),
    /// Seconds, and the name of the file that sets them.
    Set(f64, &'w str),
}

impl<'w> Protections<'w> {
    /// Returns `None` if the manager is not known, or if Rush generates its settings.
    pub fn of(workspace: &'w Workspace) -> Option<Self> {
        let manager = workspace.manager;
        if manager.tool.is_none() || manager.installs_generated_files() {
            return None;
        }
        let mut protections = Self::defaults(manager);
        let mut settings: Vec<Placed> = in_effect(workspace).collect();
        // A later setting wins: the switches decide over the lists, and any other file over .npmrc.
        settings
            .sort_by_key(|placed| (order(placed.purpose()), placed.setting.home != Home::Npmrc));
        let has_manifest_entries = settings.iter().any(|placed| {
            placed.setting.home == Home::Manifest && !placed.setting.entries().is_empty()
        });
        for placed in settings {
            let is_displaced = placed.purpose() == Purpose::Approvals
                && placed.setting.home == Home::Npmrc
                && has_manifest_entries;
            if let Some(row) = placed.row()
                && !is_displaced
            {
                protections.apply(placed, row);
            }
        }
        protections.approved.retain(|entry| !protections.denied.contains(entry));
        Some(protections)
    }

    fn defaults(manager: Manager) -> Self {
        let unlisted_scripts = match manager.answer(Feature::SkipsUnlistedScripts) {
            _ if manager.has(Feature::FailsOnUnlistedScripts) => UnlistedScripts::FailTheInstall,
            _ if manager.has(Feature::BuiltInApprovals) => UnlistedScripts::RunIfBuiltIn,
            Answer::Yes => UnlistedScripts::Skipped,
            Answer::No => UnlistedScripts::Run,
            Answer::Unknown => UnlistedScripts::Unknown,
        };
        let release_age = match manager.answer(Feature::DayOldByDefault) {
            Answer::Yes => ReleaseAge::Default(f64::from(DAY)),
            Answer::No => ReleaseAge::Default(0.0),
            Answer::Unknown => ReleaseAge::Unknown,
        };
        Self { unlisted_scripts, release_age, ..Self::default() }
    }

    fn apply(&mut self, placed: Placed<'w>, row: &PolicyRow) {
        let flag = placed.setting.flag();
        match placed.purpose() {
            Purpose::Approvals => self.add_approvals(placed, row),
            Purpose::IgnoreScripts if row.value == ValueKind::InvertedFlag => match flag {
                Some(true) => self.unlisted_scripts = UnlistedScripts::Run,
                Some(false) => self.unlisted_scripts = UnlistedScripts::Skipped,
                None => self.unlisted_scripts = UnlistedScripts::Unknown,
            },
            Purpose::IgnoreScripts => self.ignores_scripts = flag == Some(true),
            Purpose::AllowAllScripts if flag == Some(true) => {
                self.unlisted_scripts = UnlistedScripts::Run
            }
            Purpose::StrictScripts => self.set_strictness(placed.workspace.manager, flag),
            Purpose::ReleaseAge => self.release_age = release_age(placed, row),
            Purpose::AgeExceptions => self.age_exceptions.extend(working_entries(placed, row)),
            Purpose::TrustPolicy => {
                self.has_trust_policy = placed.setting.scalar() == Some("no-downgrade")
            }
            Purpose::TrustExceptions => self.trust_exceptions.extend(working_entries(placed, row)),
            Purpose::BlockExoticSources => self.blocks_exotic_sources = flag,
            Purpose::AllowAllScripts
            | Purpose::TrustAge
            | Purpose::EngineStrict
            | Purpose::Linking => {}
        }
    }

    fn set_strictness(&mut self, manager: Manager, flag: Option<bool>) {
        let is_blocking = self.unlisted_scripts != UnlistedScripts::Run
            || !manager.lacks(Feature::StrictNeedsNoList);
        match flag {
            Some(true) if is_blocking => self.unlisted_scripts = UnlistedScripts::FailTheInstall,
            Some(false) => {
                self.unlisted_scripts = self.unlisted_scripts.min(UnlistedScripts::Skipped)
            }
            _ => {}
        }
    }

    fn add_approvals(&mut self, placed: Placed<'w>, row: &PolicyRow) {
        let setting = placed.setting;
        let names = setting.entries().iter().map(|entry| &*entry.name.text);
        match row.value {
            ValueKind::Denials { exclusive } => {
                self.denied.extend(names);
                if exclusive && !self.has_approvals {
                    self.unlisted_scripts = UnlistedScripts::Run;
                }
                return;
            }
            ValueKind::Path => self.approvals_file = setting.scalar(),
            // In Deno, `true` means every package.
            _ if setting.flag() == Some(true) => self.unlisted_scripts = UnlistedScripts::Run,
            _ => {
                self.approved.extend(working_entries(placed, row));
                let denials =
                    setting.entries().iter().filter(|entry| matches!(entry.decision, Decision::No));
                self.denied.extend(denials.map(|entry| &*entry.name.text));
            }
        }
        self.has_approvals = true;
        // A plain list is exclusive, even under a release that runs every script without one.
        let is_exclusive = matches!(row.value, ValueKind::List(_) | ValueKind::Path)
            && setting.flag().is_none()
            && placed.document.role != Role::Member
            && !placed.workspace.manager.has(Feature::StrictNeedsNoList);
        if is_exclusive {
            self.unlisted_scripts = self.unlisted_scripts.max(UnlistedScripts::Skipped);
        }
    }
}

impl ReleaseAge<'_> {
    pub fn seconds(self) -> Option<f64> {
        match self {
            Self::Unknown => None,
            Self::Default(seconds) | Self::Set(seconds, _) => Some(seconds),
        }
    }
}

fn order(purpose: Purpose) -> u8 {
    match purpose {
        Purpose::Approvals => 0,
        Purpose::AllowAllScripts => 2,
        _ => 1,
    }
}

fn release_age<'w>(placed: Placed<'w>, row: &PolicyRow) -> ReleaseAge<'w> {
    let (ValueKind::Duration(unit, other_text), Some(text)) = (row.value, placed.setting.scalar())
    else {
        return ReleaseAge::Unknown;
    };
    match duration::read(text, unit, other_text) {
        Reading::Seconds(seconds) => {
            ReleaseAge::Set(seconds.max(0.0), &placed.document.source.name)
        }
        Reading::NotADuration | Reading::Refused => ReleaseAge::Unknown,
    }
}

/// The entries that approve or exempt, and that can match a package.
fn working_entries<'w>(placed: Placed<'w>, row: &PolicyRow) -> Vec<&'w str> {
    let mut names = Vec::new();
    let (Some(syntax), true) = (row.value.name_syntax(), placed.has_shape_of(row)) else {
        return names;
    };
    for entry in placed.setting.entries() {
        let (support, _) = Pattern::parse(&entry.name.text).support(syntax);
        if matches!(entry.decision, Decision::Yes) && support == Support::Works {
            names.push(&*entry.name.text);
        }
    }
    names
}
