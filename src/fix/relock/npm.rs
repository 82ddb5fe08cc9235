//! package-lock.json copies each manifest's dependency fields, and does not record overrides.

use super::update::{Update, by_key, json_string, replace, replace_specifier};
use crate::syntax::json;
use crate::workspace::Field;

pub(super) fn update(update: &mut Update) -> Option<String> {
    let text = update.lockfile.text;
    let top = json::parse(text, |_| true).ok()?;
    let importers = by_key(top.members_at("packages"));
    // Version 2 repeats the tree for npm 6. There a member is a link with `requires`.
    let old_tree = by_key(top.members_at("dependencies"));
    let replacements = update.collect(|update, change| {
        let field = change.old.field();
        if !Field::OF_PACKAGES.contains(&field) {
            // `requires` shows the value of an override in every package that it applies to.
            return if old_tree.is_empty() { Some(Vec::new()) } else { None };
        }
        let name = change.old.name();
        let importer = importers.get(&*update.importer_key(change))?;
        let record = importer.get(field.name()).and_then(|entries| entries.get(name));
        let mut edits = replace_specifier(record, change, json_string)?;
        let manifest = change.old.document;
        if change.old.installed_by(manifest) == Some(change.old)
            && let Some(link) = manifest.package_name().and_then(|member| old_tree.get(member))
            && link.text_at("version") == Some(&format!("file:{}", update.importer_key(change)))
        {
            let record = link.get("requires").and_then(|entries| entries.get(name));
            edits.extend(replace_specifier(record, change.deciding(), json_string)?);
        }
        Some(edits)
    });
    replace(text, replacements)
}
