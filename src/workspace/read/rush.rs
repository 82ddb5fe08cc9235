//! rush.json and the files under common/config.

use super::Batch;
use super::reader::mention;
use crate::syntax::{Member, Node, Source};
use crate::workspace::document::MemberList;
use crate::workspace::{AmendmentKind, Document, Field, Role, Settings};

pub struct RushProject {
    pub folder: Box<str>,
    pub subspace: Option<Box<str>>,
    pub decoupled: Vec<Box<str>>,
    pub is_published: bool,
}

pub fn read_rush_json(
    batch: &mut Batch,
    source: Source,
    settings: &mut Settings,
) -> (Document, Vec<RushProject>) {
    settings.is_rush = true;
    let mut projects = Vec::new();
    let document = batch.read(
        source,
        Role::Settings,
        |key| matches!(key, "projects" | "pnpmOptions"),
        |reader, top| {
            settings.rush_uses_workspaces = top.get("pnpmOptions").is_some_and(uses_workspaces);
            let Some(list) = reader.field(top, "projects") else { return };
            let folders =
                list.node.items().iter().filter_map(|node| mention(node.get("projectFolder")?));
            reader.document.member_list = Some(MemberList::new(list.key_span, folders.collect()));
            projects.extend(list.node.items().iter().filter_map(read_project));
        },
    );
    (document, projects)
}

fn read_project(project: &Node) -> Option<RushProject> {
    let subspace = project.get("subspaceName").and_then(Node::as_str);
    let lists =
        ["decoupledLocalDependencies", "cyclicDependencyProjects"].map(|key| project.get(key));
    let decoupled = lists.into_iter().flatten().flat_map(Node::items).filter_map(Node::as_str);
    Some(RushProject {
        folder: project.get("projectFolder")?.as_str()?.into(),
        subspace: subspace.filter(|&name| name != "default").map(Into::into),
        decoupled: decoupled.map(Into::into).collect(),
        is_published: project.get("shouldPublish").and_then(Node::as_flag) == Some(true)
            || project.get("versionPolicyName").is_some(),
    })
}

fn uses_workspaces(options: &Node) -> bool {
    options.get("useWorkspaces").and_then(Node::as_flag) == Some(true)
}

pub fn read_pnpm_config(batch: &mut Batch, source: Source, settings: &mut Settings) -> Document {
    batch.read(
        source,
        Role::Settings,
        |_| true,
        |reader, top| {
            if let Some(overrides) = reader.field(top, "globalOverrides") {
                reader.read_overrides(overrides, "globalOverrides", None);
            }
            if let Some(extensions) = top.member("globalPackageExtensions") {
                reader.read_amendments(
                    extensions,
                    AmendmentKind::Extension,
                    "globalPackageExtensions",
                    None,
                );
            }
            settings.rush_uses_workspaces |= uses_workspaces(top);
            if let Some(catalogs) = reader.field(top, "globalCatalogs") {
                reader.read_named_catalogs(catalogs);
            }
        },
    )
}

pub fn read_common_versions(batch: &mut Batch, source: Source) -> Document {
    let name = Field::Alternative.name();
    batch.read(
        source,
        Role::Settings,
        |_| true,
        |reader, top| {
            let Some(allowed) = reader.field(top, name) else { return };
            reader.open_section(allowed, Field::Alternative, name.into());
            for package in allowed.node.members() {
                for node in package.node.items().iter().cloned() {
                    let single =
                        Member { key: package.key.clone(), key_span: package.key_span, node };
                    reader.add_entry(&package.key, &single);
                }
            }
        },
    )
}
