//! The settings files of pnpm, Yarn, Lerna and Deno.

use super::Batch;
use crate::syntax::{Node, Source};
use crate::workspace::document::MemberList;
use crate::workspace::{Defect, Document, Field, Mention, Role, Settings, Tool};

pub fn read_pnpm_workspace(
    batch: &mut Batch,
    source: Source,
    root: Option<&Document>,
    settings: &mut Settings,
) -> Document {
    let manager = batch.manager;
    let root_sections = root.map(|root| root.sections.as_slice());
    let rival = root_sections
        .unwrap_or_default()
        .iter()
        .find(|section| section.field == Field::Override && !section.entries.is_empty());
    let unread_because = match rival {
        _ if manager.is_before(Tool::Pnpm, (10, 5)) => {
            Some("pnpm reads overrides from this file only since 10.5".to_owned())
        }
        Some(rival) if manager.is_before(Tool::Pnpm, (11, 0)) => {
            Some(format!("`{}` in package.json displaces all of them", rival.name))
        }
        _ => None,
    };
    let mut document = batch.read(
        source,
        Role::Settings,
        |_| true,
        |reader, top| {
            if let Some(packages) = reader.field(top, "packages") {
                reader.read_member_list(packages);
            }
            reader.read_catalogs(top);
            if let Some(overrides) = reader.field(top, "overrides") {
                reader.read_overrides(overrides, Field::Override.name(), unread_because);
            }
            if let Some(linking) = top.get("linkWorkspacePackages") {
                settings.links_ranges = Some(linking.as_flag() != Some(false));
            }
        },
    );
    if manager.is_before(Tool::Pnpm, (10, 5)) && document.source.text.trim().is_empty() {
        let everything = Mention { text: "**".into(), span: Default::default() };
        document.member_list = Some(MemberList::new(everything.span, vec![everything]));
    }
    if document.source.file_name().ends_with(".yml") {
        document.defects.push(Defect {
            message: "pnpm refuses a workspace file that ends in .yml".into(),
            label: "never read".into(),
            help: "rename it to pnpm-workspace.yaml".into(),
            ..Defect::default()
        });
    }
    settings.is_declared = true;
    document
}

pub fn read_yarnrc(batch: &mut Batch, source: Source, settings: &mut Settings) -> Document {
    batch.read(
        source,
        Role::Settings,
        |_| true,
        |reader, top| {
            reader.read_catalogs(top);
            settings.links_ranges = top.get("enableTransparentWorkspaces").and_then(Node::as_flag);
            settings.has_yarn_plugins = top.get("plugins").is_some_and(|it| !it.items().is_empty());
        },
    )
}

pub fn read_lerna_json(batch: &mut Batch, source: Source, settings: &mut Settings) -> Document {
    settings.is_lerna = true;
    batch.read(
        source,
        Role::Settings,
        |key| key == "packages",
        |reader, top| {
            if let Some(packages) = reader.field(top, "packages") {
                reader.read_member_list(packages);
            }
        },
    )
}

pub fn read_deno_json(batch: &mut Batch, source: Source) -> Document {
    let is_wanted = |key: &str| matches!(key, "workspace" | "catalog" | "catalogs");
    batch.read(source, Role::Settings, is_wanted, |reader, top| {
        if let Some(workspace) = reader.field(top, "workspace") {
            reader.read_member_list(workspace.node.member("members").unwrap_or(workspace));
        }
        reader.read_catalogs(top);
    })
}
