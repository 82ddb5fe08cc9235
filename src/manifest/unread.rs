//! The settings that a manager ignores in their current place, and where it reads them instead.

use crate::manager::{Feature, Manager, SettingsFile};
use crate::workspace::AmendmentKind;

const OVERRIDE_FIELDS: [(&str, Feature); 3] = [
    ("overrides", Feature::OverridesField),
    ("pnpm.overrides", Feature::PnpmField),
    ("resolutions", Feature::ResolutionsField),
];

/// `name` is a field of a root manifest.
pub fn why_overrides_are_unread(
    manager: Manager,
    name: &str,
    has_npm_overrides: bool,
) -> Option<String> {
    let (_, feature) = OVERRIDE_FIELDS.into_iter().find(|(field, _)| *field == name)?;
    if !manager.lacks(feature) {
        let is_displaced = feature == Feature::ResolutionsField
            && has_npm_overrides
            && manager.has(Feature::OverridesField);
        return is_displaced
            .then(|| format!("{manager} reads `resolutions` only when there is no `overrides`"));
    }
    Some(match OVERRIDE_FIELDS.into_iter().find(|(_, other)| manager.has(*other)) {
        Some((home, _)) => format!("{manager} reads `{home}` instead"),
        None => only_in_workspace_file(manager, "overrides"),
    })
}

/// `name` is a field of a root manifest.
pub fn why_amendments_are_unread(
    manager: Manager,
    kind: AmendmentKind,
    name: &str,
) -> Option<String> {
    let setting = kind.setting();
    let at_top = match kind {
        AmendmentKind::Patch => Feature::PatchesField,
        AmendmentKind::Extension => Feature::ExtensionsField,
    };
    if !manager.lacks(if name == setting { at_top } else { Feature::PnpmField }) {
        return None;
    }
    Some(if !manager.lacks(at_top) {
        format!("{manager} reads `{setting}` at the top level instead")
    } else if manager.has(Feature::PnpmField) {
        format!("{manager} reads `{}` instead", kind.pnpm_setting())
    } else if manager.reads(SettingsFile::PnpmWorkspace) {
        only_in_workspace_file(manager, "it")
    } else if let Some(releases) = manager.releases_with(at_top) {
        format!("{manager} reads `{setting}` only in versions `{releases}`")
    } else if kind == AmendmentKind::Extension && manager.reads(SettingsFile::YarnrcYml) {
        format!("{manager} reads it only from .yarnrc.yml")
    } else if kind == AmendmentKind::Patch && manager.has(Feature::PatchProtocol) {
        format!("{manager} applies a patch only through `patch:`")
    } else {
        format!("{manager} has no such setting")
    })
}

fn only_in_workspace_file(manager: Manager, what: &str) -> String {
    let which = if manager.lacks(Feature::PnpmField) { "this version of" } else { "today's" };
    format!("{which} {manager} reads {what} only from pnpm-workspace.yaml")
}

/// Why the manager ignores a setting in pnpm-workspace.yaml. `competing_field` is the field of
/// package.json that sets it too.
pub(super) fn why_unread_in_workspace_file(
    manager: Manager,
    competing_field: Option<&str>,
) -> Option<String> {
    if manager.lacks(Feature::SettingsInWorkspaceFile)
        && let Some(releases) = manager.releases_with(Feature::SettingsInWorkspaceFile)
    {
        return Some(format!("{manager} reads it from this file only in versions `{releases}`"));
    }
    if manager.has(Feature::PnpmField) {
        return Some(format!("`{}` in package.json replaces all of them", competing_field?));
    }
    None
}
