//! `overrides`, `resolutions` and `pnpm.overrides`: which of them the manager reads, and how.

use super::override_key::{self, KeySyntax};
use super::reader::Reader;
use crate::syntax::{Member, Node, shorten};
use crate::workspace::{Field, KeyFault, Manager, Override, Role, Tool};

impl Reader<'_> {
    pub(super) fn read_manifest_overrides(&mut self, top: &Node) {
        let npm = self.field(top, "overrides");
        let yarn = self.field(top, "resolutions");
        let pnpm = top.get("pnpm").and_then(|settings| self.field(settings, "overrides"));
        for (name, map) in [("overrides", npm), ("resolutions", yarn), ("pnpm.overrides", pnpm)] {
            if let Some(map) = map {
                let unread_because = match self.document.role {
                    Role::Member => Some("only the workspace root's overrides are read".into()),
                    _ => why_unread(self.manager, name, npm.is_some()),
                };
                self.read_overrides(map, name, unread_because);
            }
        }
    }

    pub(super) fn read_overrides(
        &mut self,
        map: &Member,
        name: &'static str,
        unread_because: Option<String>,
    ) {
        // What the manager never looks at cannot be malformed.
        if (unread_because.is_some() && map.node.members().is_empty())
            || !self.open_section(map, Field::Override, name.into())
        {
            return;
        }
        match (unread_because, self.document.sections.last_mut()) {
            (Some(reason), Some(section)) => {
                section.unread_because = Some(reason.into());
                section.catalog_names = catalog_names(&map.node);
            }
            _ => self.read_override_level(&map.node, name, None),
        }
    }

    fn read_override_level(&mut self, map: &Node, section: &str, parent: Option<&Level>) {
        let syntax = KeySyntax::of(self.manager.tool);
        for member in self.distinct(map, section) {
            if self.is_comment(member) {
                continue;
            }
            let level = Level::of(&member.key, parent);
            let mut key = override_key::parse(level.key, syntax);
            if key.fault.is_none() && member.node.is_map() {
                if syntax.nests() {
                    self.read_override_level(&member.node, section, Some(&level));
                    continue;
                }
                key.fault = (syntax == KeySyntax::Pnpm).then_some(KeyFault::Refused(
                    "pnpm takes no nested objects: write `parent>child`",
                ));
            }
            let entry = self.document.entries.len();
            if key.fault.is_none() && !self.add_override_value(key.name, member) {
                continue;
            }
            self.document.overrides.push(Override {
                path: level.path.into(),
                name: key.name.into(),
                selector: key.selector.map(Into::into),
                is_nested: key.has_parent || level.is_nested,
                parent: if level.is_nested { level.parent } else { key.parent }.map(Into::into),
                key: member.key_span,
                fault: key.fault,
                section: self.document.sections.len() - 1,
                entry,
            });
        }
    }

    fn add_override_value(&mut self, name: &str, member: &Member) -> bool {
        let text = member.node.as_str().unwrap_or_default();
        let removes =
            text == "-" && matches!(self.manager.tool, Tool::Pnpm | Tool::Bun | Tool::Unknown);
        let entry = self.add_entry(name, member);
        entry.map(|entry| entry.is_directive = removes || text.starts_with('$')).is_some()
    }
}

/// Why `manager` does not read the field `name` of a root manifest.
pub fn why_unread(manager: Manager, name: &str, has_npm_overrides: bool) -> Option<String> {
    let home = match (manager.tool, name) {
        (Tool::Pnpm, _) if manager.is_since(Tool::Pnpm, (11, 0)) => {
            return Some("pnpm 11 and later read overrides only from pnpm-workspace.yaml".into());
        }
        (Tool::Bun, "resolutions") if has_npm_overrides => {
            return Some("Bun reads `resolutions` only when there is no `overrides`".into());
        }
        (Tool::Pnpm, "overrides") => "pnpm.overrides",
        (Tool::Npm | Tool::Deno, _) | (Tool::Bun, "pnpm.overrides") => "overrides",
        (Tool::YarnClassic | Tool::YarnBerry, _) => "resolutions",
        (Tool::Pnpm | Tool::Bun | Tool::Unknown, _) => name,
    };
    (home != name).then(|| format!("{manager} reads `{home}` instead"))
}

fn catalog_names(map: &Node) -> Vec<Box<str>> {
    let uses_catalog = |it: &&Member| it.node.as_str().is_some_and(|it| it.starts_with("catalog:"));
    let name = |member: &Member| override_key::parse(&member.key, KeySyntax::Any).name.into();
    map.members().iter().filter(uses_catalog).map(name).collect()
}

/// A key among npm's nested overrides.
#[derive(Clone)]
struct Level<'k> {
    key: &'k str,
    path: String,
    is_nested: bool,
    /// The key around it, if that is at the top.
    parent: Option<&'k str>,
}

impl<'k> Level<'k> {
    fn of(key: &'k str, parent: Option<&Self>) -> Self {
        match parent {
            None => Self { key, path: shorten(key).into_owned(), is_nested: false, parent: None },
            Some(parent) if key == "." => parent.clone(),
            Some(parent) => Self {
                key,
                path: format!("{} > {}", parent.path, shorten(key)),
                is_nested: true,
                parent: (!parent.is_nested).then_some(parent.key),
            },
        }
    }
}
