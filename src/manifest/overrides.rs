//! `overrides`, `resolutions` and `pnpm.overrides`: which of them the manager reads, and how.

use super::override_key::OverrideKey;
use super::reader::Reader;
use super::unread::why_overrides_are_unread;
use crate::manager::{Feature, Manager};
use crate::phrase::quoted;
use crate::specifier::{Form, Specifier};
use crate::syntax::{Member, Node, shorten};
use crate::workspace::{EntryId, Field, Override, Role, SectionId};

impl Reader<'_> {
    pub(super) fn read_manifest_overrides(&mut self, top: &Node) {
        let npm = self.field(top, "overrides");
        let yarn = self.field(top, "resolutions");
        let pnpm = top.get("pnpm").and_then(|settings| self.field(settings, "overrides"));
        for (name, map) in [("overrides", npm), ("resolutions", yarn), ("pnpm.overrides", pnpm)] {
            if let Some(map) = map {
                let unread_because = match self.document.role {
                    Role::Member => Some("overrides are read only at the workspace root".into()),
                    _ => why_overrides_are_unread(self.manager, name, npm.is_some())
                        .or_else(|| self.why_all_are_dropped(map, top)),
                };
                self.read_overrides(map, name, unread_because);
            }
        }
    }

    fn why_all_are_dropped(&self, map: &Member, top: &Node) -> Option<String> {
        let manager = self.manager;
        if !manager.has(Feature::OddValueDropsOverrides) {
            return None;
        }
        let mut level = vec![map];
        while !level.is_empty() {
            level = level.iter().flat_map(|holder| holder.node.members()).collect();
            if let Some(odd) = level.iter().find(|entry| is_odd_value(&entry.node, top, manager)) {
                let key = quoted(&odd.key);
                return Some(format!(
                    "{manager} ignores all overrides because it cannot read the value of {key}"
                ));
            }
        }
        None
    }

    pub(super) fn read_overrides(
        &mut self,
        map: &Member,
        name: &'static str,
        unread_because: Option<String>,
    ) {
        if let Some(reason) = unread_because {
            if let Some(section) = self.note_unread(map, Field::Override, name, reason) {
                section.catalog_names = catalog_names(&map.node);
                add_overrides(&map.node, "", &mut section.unread_overrides);
            }
        } else if self.open_section(map, Field::Override, name.into()) {
            self.read_override_level(&map.node, name, None);
        }
    }

    fn read_override_level(&mut self, map: &Node, section: &str, parent: Option<&Level>) {
        for member in self.distinct(map, section) {
            if member.key.starts_with("//") && !self.manager.lacks(Feature::CommentKeys) {
                continue;
            }
            let level = Level::of(&member.key, parent);
            let key = OverrideKey::parse(level.key);
            let fault = key.fault(self.manager, level.depth, &member.node);
            let holds_keys = fault.is_none() && member.node.is_map();
            let has_value = fault.is_none() && !holds_keys;
            let entry = EntryId::new(self.document.entries.len());
            if has_value && !self.add_override_value(key.name, member) {
                continue;
            }
            // A `.` key in the map holds the override for this key.
            if !holds_keys || member.node.get(".").is_none() {
                self.document.overrides.push(Override {
                    path: level.path.as_str().into(),
                    name: key.name.into(),
                    selector: key.selector.map(Into::into),
                    group: key.group,
                    is_nested: key.has_parent() || level.depth > 0,
                    parent: if level.depth > 0 { level.parent } else { key.parent() }
                        .map(Into::into),
                    key: member.key_span,
                    fault,
                    has_value,
                    section: SectionId::new(self.document.sections.len() - 1),
                    entry,
                });
            }
            if holds_keys {
                self.read_override_level(&member.node, section, Some(&level));
            }
        }
    }

    fn add_override_value(&mut self, name: &str, member: &Member) -> bool {
        let text = member.node.as_str().unwrap_or_default();
        let removes = text == "-" && !self.manager.lacks(Feature::RemovalOverride);
        // If only some releases ignore `-`, it must not be reported as a dist-tag either.
        let may_be_ignored = text == "-" && !self.manager.lacks(Feature::RemovalIsIgnored);
        let Some(entry) = self.add_entry(name, member) else {
            return false;
        };
        entry.is_directive = removes || may_be_ignored || text.starts_with('$');
        true
    }
}

/// Whether an override's value is neither a registry specifier nor a valid `$name` in `manifest`.
fn is_odd_value(value: &Node, manifest: &Node, manager: Manager) -> bool {
    let Some(text) = value.as_str() else {
        return !value.is_map();
    };
    if let Some(name) = text.strip_prefix('$') {
        let mut maps = Field::OF_PACKAGES.iter().filter_map(|field| manifest.get(field.name()));
        return maps.all(|map| map.get(name).is_none());
    }
    let form = Specifier::parse_in(text, manager.dialect()).form;
    !matches!(form, Form::Plain | Form::Alias(_) | Form::Catalog(_))
}

/// `parent` is the name of the key around `map`, which a `.` key represents.
fn add_overrides(map: &Node, parent: &str, overrides: &mut Vec<(Box<str>, Box<str>)>) {
    for member in map.members().iter().filter(|member| !member.key.starts_with("//")) {
        let name = if member.key == "." { parent } else { OverrideKey::parse(&member.key).name };
        match member.node.as_text() {
            Some(text) => overrides.push((name.into(), text.into())),
            None => add_overrides(&member.node, name, overrides),
        }
    }
}

fn catalog_names(map: &Node) -> Vec<Box<str>> {
    let mut names = Vec::new();
    for member in map.members() {
        if member.node.as_str().is_some_and(|text| text.starts_with("catalog:")) {
            names.push(OverrideKey::parse(&member.key).name.into());
        }
    }
    names
}

/// A key among npm's nested overrides.
#[derive(Clone)]
struct Level<'k> {
    key: &'k str,
    path: String,
    /// How many keys enclose this one.
    depth: usize,
    /// The key around it, if that is at the top.
    parent: Option<&'k str>,
}

impl<'k> Level<'k> {
    fn of(key: &'k str, parent: Option<&Self>) -> Self {
        match parent {
            None => Self { key, path: shorten(key).into_owned(), depth: 0, parent: None },
            Some(parent) if key == "." => parent.clone(),
            Some(parent) => Self {
                key,
                path: format!("{} > {}", parent.path, shorten(key)),
                depth: parent.depth + 1,
                parent: (parent.depth == 0).then_some(parent.key),
            },
        }
    }
}
