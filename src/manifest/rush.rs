//! rush.json and the files under common/config.

use super::Batch;
use super::exemptions::read_peer_rules;
use super::reader::mention;
use crate::syntax::{Member, Node, Source};
use crate::workspace::{AmendmentKind, Document, Exemptions, Field, MemberList, RushSettings};

pub struct RushProject {
    pub folder: Box<str>,
    pub subspace: Option<Box<str>>,
    pub decoupled: Vec<Box<str>>,
    pub is_published: bool,
}

pub fn read_rush_json(
    batch: &mut Batch,
    source: Source,
    rush: &mut RushSettings,
) -> (Document, Vec<RushProject>) {
    let mut projects = Vec::new();
    let document = batch.read_settings(source, |reader, top| {
        rush.uses_workspaces = top.get("pnpmOptions").is_some_and(uses_workspaces);
        let Some(list) = reader.field(top, "projects") else {
            return;
        };
        let folders =
            list.node.items().iter().filter_map(|project| mention(project.get("projectFolder")?));
        reader.document.member_list = Some(MemberList::new(list.key_span, folders.collect()));
        projects.extend(list.node.items().iter().filter_map(read_project));
    });
    (document, projects)
}

fn read_project(project: &Node) -> Option<RushProject> {
    let mut decoupled = Vec::new();
    for key in ["decoupledLocalDependencies", "cyclicDependencyProjects"] {
        let names = project.get(key).map(Node::items).unwrap_or_default();
        decoupled.extend(names.iter().filter_map(Node::as_str).map(Box::from));
    }
    let subspace = project.get("subspaceName").and_then(Node::as_str);
    Some(RushProject {
        folder: project.get("projectFolder")?.as_str()?.into(),
        subspace: subspace.filter(|&name| name != "default").map(Into::into),
        decoupled,
        is_published: project.is_on("shouldPublish") || project.get("versionPolicyName").is_some(),
    })
}

fn uses_workspaces(options: &Node) -> bool {
    options.is_on("useWorkspaces")
}

pub fn read_pnpm_config(
    batch: &mut Batch,
    source: Source,
    rush: &mut RushSettings,
    exemptions: &mut Exemptions,
) -> Document {
    const OVERRIDES: &str = "globalOverrides";
    const EXTENSIONS: &str = "globalPackageExtensions";
    batch.read_settings(source, |reader, top| {
        if let Some(overrides) = reader.field(top, OVERRIDES) {
            reader.read_overrides(overrides, OVERRIDES, None);
        }
        if let Some(extensions) = top.member(EXTENSIONS) {
            reader.read_amendments(extensions, AmendmentKind::Extension, EXTENSIONS, None);
        }
        rush.uses_workspaces |= uses_workspaces(top);
        if let Some(rules) = top.get("globalPeerDependencyRules") {
            read_peer_rules(rules, exemptions);
        }
        if let Some(catalogs) = reader.field(top, "globalCatalogs") {
            reader.read_named_catalogs(catalogs);
        }
    })
}

pub fn read_common_versions(batch: &mut Batch, source: Source) -> Document {
    let name = Field::Alternative.name();
    batch.read_settings(source, |reader, top| {
        let Some(allowed) = reader.field(top, name) else {
            return;
        };
        reader.open_section(allowed, Field::Alternative, name.into());
        for package in allowed.node.members() {
            for node in package.node.items().iter().cloned() {
                let single = Member { key: package.key.clone(), key_span: package.key_span, node };
                reader.add_entry(&package.key, &single);
            }
        }
    })
}
