//! Finds the install protections that a project's package manager reads, and their combined effect.

pub mod duration;
pub mod pattern;
mod protections;

pub use protections::{Protections, ReleaseAge, UnlistedScripts};

use crate::manager::policy::{Home, PolicyRow, Purpose, ValueKind};
use crate::manager::{Answer, Feature};
use crate::workspace::{Document, PolicySetting, PolicyValue, Role, Workspace};

/// A setting in its file.
#[derive(Clone, Copy)]
pub struct Placed<'w> {
    pub workspace: &'w Workspace,
    pub document: &'w Document,
    pub setting: &'w PolicySetting,
}

/// Every setting of the workspace. There is none if the manager is not known, or if Rush generates its
/// settings.
pub fn settings(workspace: &Workspace) -> impl Iterator<Item = Placed<'_>> {
    let manager = workspace.manager;
    let is_known = manager.tool.is_some() && !manager.installs_generated_files();
    let documents = if is_known { workspace.documents.as_slice() } else { &[] };
    documents.iter().flat_map(move |document| {
        document.policy.iter().map(move |setting| Placed { workspace, document, setting })
    })
}

/// The settings that some release that the project may use reads.
pub fn in_effect(workspace: &Workspace) -> impl Iterator<Item = Placed<'_>> {
    settings(workspace).filter(|placed| placed.row().is_some())
}

impl<'w> Placed<'w> {
    pub fn purpose(self) -> Purpose {
        self.setting.purpose
    }

    /// How the releases that the project may use read it, the newest first. It is empty if none does.
    pub fn rows(self) -> Vec<&'static PolicyRow> {
        if self.is_ignored_in_member() || self.displacing_setting().is_some() {
            return Vec::new();
        }
        self.workspace.manager.policy_rows(self.purpose()).filter(|row| self.matches(row)).collect()
    }

    pub fn row(self) -> Option<&'static PolicyRow> {
        self.rows().first().copied()
    }

    pub fn matches(self, row: &PolicyRow) -> bool {
        row.home == self.setting.home && *row.key == *self.setting.key.text
    }

    /// False for a list where `row` needs a map.
    pub fn has_shape_of(self, row: &PolicyRow) -> bool {
        !matches!(
            (row.value, &self.setting.value),
            (ValueKind::Decisions(..), PolicyValue::List(_))
        )
    }

    fn is_ignored_in_member(self) -> bool {
        self.document.role == Role::Member
            && !self.workspace.manager.has(Feature::ApprovalsInMembers)
    }

    /// pnpm 10 prefers a key in package.json to the same key in its own file.
    pub fn displacing_setting(self) -> Option<&'w PolicySetting> {
        let root = self.workspace.root_manifest()?;
        let setting = self.setting;
        if setting.home != Home::PnpmWorkspace
            || self.workspace.manager.answer(Feature::PnpmField) != Answer::Yes
        {
            return None;
        }
        let other = root
            .policy
            .iter()
            .find(|other| other.home == Home::PnpmField && other.key.text == setting.key.text)?;
        let mut rows = self.workspace.manager.policy_rows(other.purpose);
        if rows.any(|row| row.home == other.home && *row.key == *other.key.text) {
            Some(other)
        } else {
            None
        }
    }
}
