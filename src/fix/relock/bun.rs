//! bun.lock copies each manifest's dependency fields, the catalogs and the overrides.

use super::respecified::Respecified;
use super::update::{Replacement, Update, by_key, json_string, replace, replace_specifier};
use crate::syntax::{Node, json5};
use crate::workspace::Field;

pub(super) fn update(update: &mut Update) -> Option<String> {
    let text = update.lockfile.text;
    let top = json5::parse(text).ok()?;
    let importers = by_key(top.members_at("workspaces"));
    let packages = by_key(top.members_at("packages"));
    let replacements = update.collect(|update, change| match change.old.field() {
        Field::Catalog => {
            let catalog = match change.old.section().catalog_name()? {
                "" => top.get("catalog")?,
                name => top.get("catalogs")?.get(name)?,
            };
            replace_specifier(catalog.get(change.old.name()), change, json_string)
        }
        Field::Override => update_override(&top, change),
        _ => {
            let folder = update.importer_key(change);
            let mut edits = update_manifest(importers.get(&*folder)?, change)?;
            // Early releases of Bun 1.2 repeat a member's dependencies in its package entry.
            if let Some(member) = change.old.document.package_name()
                && let Some([locator, manifest]) = packages.get(member).map(|entry| entry.items())
                && locator.as_str() == Some(&format!("{member}@workspace:{folder}"))
            {
                edits.extend(update_manifest(manifest, change)?);
            }
            Some(edits)
        }
    });
    replace(text, replacements)
}

fn update_manifest(manifest: &Node, change: Respecified) -> Option<Vec<Replacement>> {
    let entries = manifest.get(change.old.field().name());
    replace_specifier(entries.and_then(|it| it.get(change.old.name())), change, json_string)
}

/// Bun records an override with a parent or a range in a form of its own, and a reference as resolved.
fn update_override(top: &Node, change: Respecified) -> Option<Vec<Replacement>> {
    let key = change.old.override_key()?;
    if key.is_nested || key.selector.is_some() {
        return None;
    }
    let record = top.get("overrides")?.get(&key.name)?;
    let is_verbatim = record.as_text() == Some(change.old.text());
    replace_specifier(
        Some(record),
        if is_verbatim { change } else { change.deciding() },
        json_string,
    )
}
