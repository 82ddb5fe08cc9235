//! package.json.

use super::Batch;
use super::reader::{Reader, key_mention, mention};
use crate::semver::Version;
use crate::span::Span;
use crate::syntax::{Node, Source};
use crate::workspace::{Document, Field, Mention, Role, Tool};

/// Other keys under `engines` belong to tools that may not use npm's ranges.
const ENGINES: [&str; 7] = ["node", "npm", "pnpm", "yarn", "bun", "deno", "vscode"];

/// npm's own limit is 214. A name is repeated in every finding, so a longer one is not kept.
const MAX_NAME_LENGTH: usize = 1024;

fn is_wanted(key: &str) -> bool {
    matches!(
        key,
        "name"
            | "version"
            | "private"
            | "_id"
            | "_resolved"
            | "engines"
            | "workspaces"
            | "catalog"
            | "catalogs"
            | "dependencies"
            | "overrides"
            | "resolutions"
            | "pnpm"
            | "peerDependenciesMeta"
    ) || key.ends_with("Dependencies")
}

pub fn read_manifest(batch: &mut Batch, source: Source, role: Role) -> Document {
    let mut document = batch.read(source, role, is_wanted, |reader, top| {
        reader.read_identity(top);
        reader
            .document
            .entries
            .reserve_exact(top.members().iter().map(|it| it.node.members().len()).sum());
        for field in Field::OF_PACKAGES {
            if let Some(map) = reader.field(top, field.name()) {
                reader.read_section(map, field, field.name().into());
            }
        }
        reader.read_name_lists(top);
        reader.read_engines(top);
        reader.read_manifest_overrides(top);
        reader.read_workspaces(top);
    });
    if document.fatal_defect().is_some() {
        document.package.name = salvage_name(&document.source.text);
    }
    document
}

impl Reader<'_> {
    fn read_identity(&mut self, top: &Node) {
        let package = &mut self.document.package;
        package.name = top
            .get("name")
            .and_then(mention)
            .filter(|name| (1..=MAX_NAME_LENGTH).contains(&name.text.len()));
        let version = top.get("version").and_then(mention);
        package.version = version.as_ref().and_then(|it| Version::parse_loose(&it.text).ok());
        package.version_span = version.map(|it| it.span);
        package.is_vendored = top.get("_id").or(top.get("_resolved")).is_some();
        // npm refuses to publish on any truthy value, the string "false" included.
        package.is_private = top.get("private").is_some_and(|private| {
            private.as_flag() == Some(true) || private.as_str().is_some_and(|it| !it.is_empty())
        });
    }

    fn read_name_lists(&mut self, top: &Node) {
        let package = &mut self.document.package;
        if let Some(bundle) =
            top.get("bundleDependencies").or_else(|| top.get("bundledDependencies"))
        {
            package.bundles_everything = bundle.as_flag() == Some(true);
            let listed = bundle.items().iter().filter_map(mention);
            package.bundled = listed.chain(bundle.members().iter().map(key_mention)).collect();
        }
        for note in top.get("peerDependenciesMeta").map(Node::members).unwrap_or_default() {
            let is_optional = note.node.get("optional").and_then(Node::as_flag) == Some(true);
            package.peer_notes.push((key_mention(note), is_optional));
        }
    }

    fn read_engines(&mut self, top: &Node) {
        let Some(engines) = top.member("engines").filter(|it| it.node.is_map()) else { return };
        self.open_section(engines, Field::Engines, Field::Engines.name().into());
        for engine in self.distinct(&engines.node, Field::Engines.name()) {
            if ENGINES.contains(&&*engine.key) && engine.node.as_str().is_some() {
                self.add_entry(&engine.key, engine);
            }
        }
    }

    fn read_workspaces(&mut self, top: &Node) {
        let workspaces = self.field(top, "workspaces");
        if let Some(workspaces) = workspaces {
            match workspaces.node.member("packages") {
                Some(packages) => self.read_member_list(packages),
                None if !workspaces.node.is_map() => self.read_member_list(workspaces),
                None if self.manager.tool == Tool::Npm && self.document.role == Role::Root => {
                    self.unusable_member_list(
                        workspaces,
                        "npm needs a list, or a \"packages\" list inside",
                    );
                }
                None => {}
            }
        }
        if self.document.role != Role::Root {
            return;
        }
        let inner = workspaces.map(|it| &it.node);
        let holders = match self.manager.tool {
            Tool::Bun | Tool::Unknown => [inner, Some(top)],
            Tool::Deno => [Some(top), inner],
            _ => return,
        };
        let has_catalog = |node: &&Node| node.get("catalog").or(node.get("catalogs")).is_some();
        if let Some(holder) = holders.into_iter().flatten().find(has_catalog) {
            self.read_catalogs(holder);
        }
    }
}

/// Knowing a broken member's name keeps those who depend on it from being blamed.
fn salvage_name(text: &str) -> Option<Mention> {
    let (_, rest) = text.split_once("\"name\"")?;
    let (name, _) =
        rest.trim_start().strip_prefix(':')?.trim_start().strip_prefix('"')?.split_once('"')?;
    Some(Mention { text: name.into(), span: Span::of(name, text) })
}
