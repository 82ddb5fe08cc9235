//! pnpm-workspace.yaml, and the files that it includes.

use std::path::Path;

use super::Batch;
use super::exemptions::read_pnpm_exemptions;
use super::pnpm_include::{find_included, includes, nested_include};
use super::policy::read_policy;
use super::reader::Reader;
use super::spelling::meant_key;
use super::unread::why_unread_in_workspace_file;
use crate::files::Files;
use crate::manager::files::{PNPM_WORKSPACE, PNPM_WORKSPACE_YML};
use crate::manager::policy::Home;
use crate::manager::{Feature, Tool};
use crate::semver::Range;
use crate::syntax::{Member, Node, Source};
use crate::workspace::{
    AmendmentKind, Damage, Defect, Document, Field, MemberList, Mention, Misspelling, Role,
    Settings, Switch,
};

const KEYS: [&str; 10] = [
    "catalog",
    "catalogs",
    "configDependencies",
    "include",
    "linkWorkspacePackages",
    "namedRegistries",
    "overrides",
    "packageExtensions",
    "packages",
    "patchedDependencies",
];

/// The settings that have a grouped form: the key of its entries, and those beside it.
const CATALOG_GROUP: [&str; 4] = ["entries", "mode", "unused", "defaultSaveTarget"];
const OVERRIDES_GROUP: [&str; 2] = ["rules", "unused"];

/// Returns the workspace file, and then the files that it includes. `root` is the manifest beside it.
pub fn read_pnpm_workspace(
    batch: &mut Batch,
    files: &Files,
    source: Source,
    root: Option<&Document>,
    settings: &mut Settings,
) -> Vec<Document> {
    settings.is_declared = true;
    let folder = source.folder().to_owned();
    let mut included = Vec::new();
    let mut own = batch.read_settings(source, |reader, top| {
        reader.read_pnpm_settings(top, &folder, root, settings);
        if !reader.manager.lacks(Feature::IncludedSettings) {
            included = includes(top.members_at("include"));
        }
    });
    if batch.manager.has(Feature::EmptyWorkspaceFileListsAll) && own.source.text.trim().is_empty() {
        let everything = Mention { text: "**".into(), span: Default::default() };
        own.member_list = Some(MemberList::new(everything.span, vec![everything]));
    }
    if own.source.file_name() == PNPM_WORKSPACE_YML {
        own.defects.push(Defect {
            message: "pnpm refuses a workspace file that ends in .yml".into(),
            label: "ignored".into(),
            help: format!("rename it to {PNPM_WORKSPACE}"),
            ..Defect::default()
        });
    }
    let sources = find_included(files, &mut own, included, settings);
    let mut documents = vec![own];
    for source in sources {
        documents.push(batch.read_settings(source, |reader, top| {
            reader.read_pnpm_settings(top, &folder, root, settings);
            reader.document.defects.extend(top.member("include").map(nested_include));
        }));
    }
    documents
}

/// A file in `folder` with nearly the workspace file's name. Nothing in it counts.
pub fn read_misnamed_workspace_file(files: &Files, folder: &Path) -> Option<Document> {
    let names =
        files.list(folder).ok()?.into_iter().filter_map(|entry| entry.name.into_string().ok());
    let name = names.filter(|name| resembles_workspace_file(name)).min()?;
    let document = Document::new(files.read(folder.join(&name))?, Role::Settings);
    Some(Document {
        misspellings: vec![Misspelling { written: name.into(), key: None, meant: PNPM_WORKSPACE }],
        ..document
    })
}

fn resembles_workspace_file(name: &str) -> bool {
    let name = name.trim_start_matches('.');
    name == PNPM_WORKSPACE || meant_key(name, &[PNPM_WORKSPACE]).is_some()
}

impl Reader<'_> {
    fn read_pnpm_settings(
        &mut self,
        top: &Node,
        folder: &Path,
        root: Option<&Document>,
        settings: &mut Settings,
    ) {
        if let Some(packages) = self.field(top, "packages") {
            self.read_member_list(packages);
        }
        let catalog = self.entries_of(top, "catalog", &CATALOG_GROUP);
        self.read_catalogs_with(catalog, top);
        if let Some(overrides) = self.entries_of(top, "overrides", &OVERRIDES_GROUP) {
            let mut sections = root.into_iter().flat_map(|document| &document.sections);
            let competing_field = sections
                .find(|section| section.field == Field::Override && !section.entries.is_empty());
            let unread_because = why_unread_in_workspace_file(
                self.manager,
                competing_field.map(|section| &*section.name),
            );
            self.read_overrides(overrides, Field::Override.name(), unread_because);
        }
        for kind in AmendmentKind::ALL {
            let Some(map) = top.member(kind.setting()) else { continue };
            let competing_field = root
                .into_iter()
                .flat_map(|document| &document.amendments)
                .find(|amendments| amendments.name == kind.pnpm_setting());
            let unread_because = why_unread_in_workspace_file(
                self.manager,
                competing_field.map(|amendments| amendments.name),
            );
            self.read_amendments(map, kind, kind.setting(), unread_because);
        }
        self.note_misspellings(top, &KEYS);
        if self.manager.is(Tool::Pnpm) {
            self.document.policy = read_policy(Home::PnpmWorkspace, top);
        }
        if let Some(linking) = top.get("linkWorkspacePackages") {
            settings.links_ranges = Some(linking.as_flag() != Some(false));
        }
        if !self.manager.lacks(Feature::SettingsInWorkspaceFile) {
            read_install_settings(top, folder, settings);
            read_pnpm_exemptions(top, &mut settings.exemptions);
        }
        settings.pnpm.has_config_dependencies |= !top.members_at("configDependencies").is_empty();
        for registry in top.members_at("namedRegistries") {
            settings.registry_prefixes.insert((*registry.key).into());
        }
        for prefixes in
            top.members_at("registries").iter().filter_map(|registry| registry.node.get("prefix"))
        {
            settings.registry_prefixes.extend(prefixes.strings().map(Into::into));
        }
    }

    /// The map of entries under `key`, whether it is flat or within a `group` of settings.
    fn entries_of<'n, 'a>(
        &mut self,
        top: &'n Node<'a>,
        key: &str,
        group: &[&str],
    ) -> Option<&'n Member<'a>> {
        let map = self.field(top, key)?;
        if !is_grouped(&map.node, group) {
            return Some(map);
        }
        if !self.manager.lacks(Feature::GroupedSettings) {
            return self.field(&map.node, group[0]);
        }
        let releases = self.manager.releases_with(Feature::GroupedSettings).unwrap_or_default();
        self.document.defects.push(Defect {
            span: map.key_span,
            damage: Damage::Part,
            field: Some(key.into()),
            message: format!(
                "this version of {} does not know the grouped form of `{key}`",
                self.manager
            ),
            label: "its settings are read as package names".into(),
            help: format!("list the packages directly under `{key}`, or use pnpm `{releases}`"),
            ..Defect::default()
        });
        None
    }
}

/// Whether `map` holds the settings of `group`, and not packages.
fn is_grouped(map: &Node, group: &[&str]) -> bool {
    if map.get(group[0]).is_some_and(Node::is_map) {
        return true;
    }
    // There are packages named `mode` and `entries`, but no setting has a range as its value.
    !map.members().is_empty()
        && map.members().iter().all(|member| {
            group.contains(&&*member.key)
                && member.node.as_text().is_none_or(|text| text.parse::<Range>().is_err())
        })
}

/// Reads the settings that affect the lockfile.
fn read_install_settings(top: &Node, root: &Path, settings: &mut Settings) {
    for (switch, name, _) in Switch::ALL {
        if let Some(flag) = top.get(name).and_then(Node::as_flag) {
            settings.switches.insert(switch, flag);
            settings.npmrc_switches.remove(&switch);
        }
    }
    let pnpm = &mut settings.pnpm;
    pnpm.set_lockfile_dir(root, top.get("lockfileDir").and_then(Node::as_str));
    pnpm.set_pnpmfiles(root, top.get("pnpmfile").into_iter().flat_map(Node::strings));
    // The list in package.json displaces this one.
    if let Some(patterns) = top.get("ignoredOptionalDependencies")
        && pnpm.ignored_optional.is_none()
    {
        pnpm.ignored_optional = Some(patterns.strings().map(Into::into).collect());
    }
    if let Some(length) = top.get("peersSuffixMaxLength").and_then(Node::as_text) {
        pnpm.peers_suffix_max_length = Some(length.into());
    }
}
