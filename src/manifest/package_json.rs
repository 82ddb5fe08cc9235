//! package.json.

use super::Batch;
use super::exemptions::read_pnpm_exemptions;
use super::node_version::read_volta;
use super::policy::{self, read_manifest_policy};
use super::reader::{Reader, key_mention, mention};
use super::spelling::meant_key;
use crate::lockfile::MemberFields;
use crate::manager::{Feature, Tool};
use crate::semver::Version;
use crate::span::Span;
use crate::syntax::{Node, Source};
use crate::workspace::{Defect, Document, Field, Mention, Role, Settings, Toolchain};

/// Other keys under `engines` belong to tools that may not use npm's ranges.
const ENGINES: [&str; 7] = ["node", "npm", "pnpm", "yarn", "bun", "deno", "vscode"];

const ELECTRON_PACKAGERS: [&str; 4] =
    ["electron-builder", "@electron-forge/cli", "@electron/packager", "electron-packager"];

/// npm's own limit is 214. A name is repeated in every finding, so a longer one is not kept.
const MAX_NAME_LENGTH: usize = 1024;

/// The first `MEMBER_KEYS` of these are read in any manifest, and the others only in a root's.
const KEYS: [&str; 13] = [
    "dependencies",
    "devDependencies",
    "optionalDependencies",
    "peerDependencies",
    "peerDependenciesMeta",
    "engines",
    "workspaces",
    "overrides",
    "resolutions",
    "catalog",
    "catalogs",
    "patchedDependencies",
    "packageExtensions",
];
const MEMBER_KEYS: usize = 6;
const PNPM_KEYS: [&str; 3] = ["overrides", "patchedDependencies", "packageExtensions"];

fn is_wanted(key: &str) -> bool {
    matches!(
        key,
        "name"
            | "version"
            | "private"
            | "_id"
            | "_resolved"
            | "pnpm"
            | "packageManager"
            | "devEngines"
            | "volta"
            | "productName"
    ) || key.ends_with("Dependencies")
        || KEYS.contains(&key)
        || policy::MANIFEST_KEYS.contains(&key)
        || MemberFields::MANIFEST_KEYS.contains(&key)
        || meant_key(key, &KEYS).is_some()
}

pub fn read_member_manifest(batch: &mut Batch, source: Source) -> Document {
    let document = batch.read(source, Role::Member, is_wanted, |reader, top| {
        reader.read_package(top);
        reader.note_misspellings(top, &KEYS[..MEMBER_KEYS]);
        reader.require_name();
    });
    with_salvaged_name(document)
}

pub fn read_root_manifest(batch: &mut Batch, source: Source, settings: &mut Settings) -> Document {
    let document = batch.read(source, Role::Root, is_wanted, |reader, top| {
        reader.read_package(top);
        reader.read_manifest_catalogs(top);
        reader.document.package.toolchain = toolchain(top).map(Box::new);
        reader.note_misspellings(top, &KEYS);
        settings.node_pins.extend(read_volta(top));
        if let Some(pnpm) = top.get("pnpm") {
            reader.note_misspellings(pnpm, &PNPM_KEYS);
            if reader.manager.is(Tool::Pnpm) && !reader.manager.lacks(Feature::PnpmField) {
                read_pnpm_field(pnpm, settings);
            }
        }
    });
    with_salvaged_name(document)
}

impl Reader<'_> {
    fn read_package(&mut self, top: &Node) {
        self.read_identity(top);
        let entry_count = top.members().iter().map(|member| member.node.members().len()).sum();
        self.document.entries.reserve_exact(entry_count);
        for field in Field::OF_PACKAGES {
            if let Some(map) = self.field(top, field.name()) {
                self.read_section(map, field, field.name().into());
            }
        }
        self.document.package.is_marked_unpublished = is_electron_application(top);
        self.read_name_lists(top);
        self.document.package.locked_fields = MemberFields::of_manifest(top);
        self.document.policy = read_manifest_policy(top);
        self.read_engines(top);
        self.read_manifest_overrides(top);
        self.read_manifest_amendments(top);
        self.read_workspaces(top);
    }

    pub(super) fn read_identity(&mut self, top: &Node) {
        let package = &mut self.document.package;
        package.name = top
            .get("name")
            .and_then(mention)
            .filter(|name| (1..=MAX_NAME_LENGTH).contains(&name.text.len()));
        let version = top.get("version").and_then(mention);
        package.version =
            version.as_ref().and_then(|mention| Version::parse_loose(&mention.text).ok());
        package.version_span = version.map(|mention| mention.span);
        package.is_vendored = top.get("_id").or(top.get("_resolved")).is_some();
        // npm refuses to publish on any truthy value, the string "false" included.
        package.is_private = top.get("private").is_some_and(|private| {
            private.as_flag() == Some(true) || private.as_str().is_some_and(|text| !text.is_empty())
        });
    }

    fn require_name(&mut self) {
        if self.document.package.name.is_none() && self.manager.lacks(Feature::NamelessMembers) {
            self.document.defects.push(Defect {
                field: Some("name".into()),
                message: format!("this version of {} refuses a member with no name", self.manager),
                label: "the install fails".into(),
                help: "give it a `name`".into(),
                ..Defect::default()
            });
        }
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
        for note in top.members_at("peerDependenciesMeta") {
            package.peer_notes.push((key_mention(note), note.node.is_on("optional")));
        }
    }

    fn read_engines(&mut self, top: &Node) {
        let Some(engines) = top.member("engines").filter(|member| member.node.is_map()) else {
            return;
        };
        self.open_section(engines, Field::Engines, Field::Engines.name().into());
        for engine in self.distinct(&engines.node, Field::Engines.name()) {
            if ENGINES.contains(&&*engine.key) && engine.node.as_str().is_some() {
                self.add_entry(&engine.key, engine);
            }
        }
    }

    fn read_workspaces(&mut self, top: &Node) {
        let Some(workspaces) = self.field(top, "workspaces") else { return };
        let needs_packages = self.manager.lacks(Feature::WorkspacesWithoutPackages)
            && self.document.role == Role::Root;
        match workspaces.node.member("packages") {
            Some(packages) => self.read_member_list(packages),
            None if !workspaces.node.is_map() => self.read_member_list(workspaces),
            None if needs_packages => {
                let help = format!("{} needs a list, or a \"packages\" list inside", self.manager);
                self.unusable_member_list(workspaces, &help);
            }
            None => {}
        }
    }

    fn read_manifest_catalogs(&mut self, top: &Node) {
        let places = self.manager.profile().catalog_fields.iter();
        let mut holders =
            places.filter_map(|&field| if field.is_empty() { Some(top) } else { top.get(field) });
        let found = holders
            .find_map(|node| Some((node, node.member("catalog").or(node.member("catalogs"))?)));
        let Some((holder, first)) = found else { return };
        if top.get("workspaces").is_none() && self.manager.lacks(Feature::CatalogWithoutWorkspaces)
        {
            let reason = format!(
                "{} reads catalogs only in a package.json that has `workspaces`",
                self.manager
            );
            self.note_unread(first, Field::Catalog, Field::Catalog.name(), reason);
        } else {
            self.read_catalogs(holder);
        }
    }
}

/// Such a manifest is packed into an installer, and often lacks `private`.
fn is_electron_application(top: &Node) -> bool {
    if top.get("productName").is_some() {
        return top.get("peerDependencies").is_none();
    }
    let Some(tools) = top.get(Field::Dev.name()) else {
        return false;
    };
    tools.get("electron").is_some()
        && ELECTRON_PACKAGERS.iter().any(|name| tools.get(name).is_some())
        && top.get("peerDependencies").is_none()
}

fn toolchain(top: &Node) -> Option<Toolchain> {
    let wanted = top.get("devEngines").and_then(|node| node.get("packageManager"));
    let alternatives = wanted.into_iter().flat_map(|node| node.items().iter().chain([node]));
    let required = alternatives.filter_map(|node| {
        Some((mention(node.get("name")?)?, node.get("version").and_then(mention)))
    });
    Some(Toolchain { pinned: mention(top.get("packageManager")?)?, required: required.collect() })
}

/// Reads the settings in the `pnpm` field that affect the lockfile or what is reported about it.
fn read_pnpm_field(field: &Node, settings: &mut Settings) {
    read_pnpm_exemptions(field, &mut settings.exemptions);
    if let Some(patterns) = field.get("ignoredOptionalDependencies") {
        settings.pnpm.ignored_optional = Some(patterns.strings().map(Into::into).collect());
    }
    settings.pnpm.has_config_dependencies |= !field.members_at("configDependencies").is_empty();
}

/// If the name of a broken member is known, its dependents are not reported.
fn with_salvaged_name(mut document: Document) -> Document {
    if document.fatal_defect().is_some() {
        document.package.name = salvage_name(&document.source.text);
    }
    document
}

fn salvage_name(text: &str) -> Option<Mention> {
    let (_, rest) = text.split_once("\"name\"")?;
    let (name, _) =
        rest.trim_start().strip_prefix(':')?.trim_start().strip_prefix('"')?.split_once('"')?;
    Some(Mention { text: name.into(), span: Span::of(name, text) })
}
