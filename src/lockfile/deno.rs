//! deno.lock, versions 4 and 5.

use foldhash::HashMap;

use super::builder::{Builder, format_version, members, text};
use super::{EdgeKind, Format, Importer, Integrity, Model, Package, Unreadable};
use crate::semver::Version;
use crate::span::Span;
use crate::specifier::split_name;
use crate::syntax::{Node, json};

const NEWEST: u32 = 5;

pub(super) fn read(source: &str) -> Result<Model, Unreadable> {
    let top = json::parse(source, |key| key != "remote")?;
    // Version 1 is a bare map from addresses to hashes.
    if top.get("version").is_none() || format_version(&top, "version", NEWEST)? < 4 {
        return Err(Unreadable::Opaque);
    }
    let mut builder = Builder::new(source, Format::Deno);
    let mut by_version: HashMap<(&str, &str), usize> = HashMap::default();
    for entry in members(&top, "npm").iter().chain(members(&top, "jsr")) {
        let (name, reference) = split_request(&entry.key);
        let edges = builder.edges(|builder| {
            builder.add_listed_edges(entry.node.get("dependencies"), EdgeKind::Prod);
            builder.add_listed_edges(entry.node.get("optionalDependencies"), EdgeKind::Optional);
        });
        let package = builder.add_package(Package {
            name: name.into(),
            version: version(reference),
            url: entry
                .node
                .get("tarball")
                .and_then(|node| Some((node.as_str()?.into(), node.span))),
            integrity: Integrity::of(text(&entry.node, "integrity")),
            span: entry.key_span,
            edges,
            ..Package::default()
        });
        builder.add_slot(name, reference, package);
        by_version.insert((name, reference), package);
    }
    for entry in members(&top, "specifiers") {
        let (name, range) = split_request(&entry.key);
        let reference = entry.node.as_str().unwrap_or_default();
        let package = *by_version.entry((name, reference)).or_insert_with(|| {
            let (name, version) = (name.into(), version(reference));
            builder.add_package(Package {
                name,
                version,
                span: entry.key_span,
                integrity: Integrity::Sound,
                ..Package::default()
            })
        });
        builder.add_slot(name, range, package);
    }
    if let Some(workspace) = top.member("workspace") {
        builder.add_deno_importer("", &workspace.node, workspace.key_span);
        for entry in workspace
            .node
            .get("packageJson")
            .map(|node| members(node, "overrides"))
            .unwrap_or_default()
        {
            builder.add_setting("overrides", entry, entry.node.as_text().unwrap_or_default());
        }
        for member in members(&workspace.node, "members") {
            builder.add_deno_importer(&member.key, &member.node, member.key_span);
        }
    }
    Ok(builder.finish())
}

impl Builder<'_> {
    fn add_deno_importer(&mut self, folder: &str, node: &Node, span: Span) {
        let edges = self.edges(|builder| {
            builder.add_listed_edges(node.get("dependencies"), EdgeKind::Import);
            builder.add_listed_edges(
                node.get("packageJson").and_then(|node| node.get("dependencies")),
                EdgeKind::Prod,
            );
        });
        self.add_importer(Importer { folder: folder.into(), span, edges, ..Importer::default() });
    }

    fn add_listed_edges(&mut self, list: Option<&Node>, kind: EdgeKind) {
        for request in list.into_iter().flat_map(Node::items).filter_map(Node::as_str) {
            let (name, range) = split_request(request);
            self.add_edge(name, range, "", kind);
        }
    }
}

/// The version in a reference such as `1.2.3` or `1.2.3_peer@1.0.0`.
fn version(reference: &str) -> Option<Version> {
    reference.split('_').next()?.parse().ok()
}

/// The real name, and the range or version, in `npm:a@^1`, `a@1.0.0_peer@1.0.0`, `x@npm:a@1.0.0` or
/// `a`.
fn split_request(text: &str) -> (&str, &str) {
    let (name, rest) = split_name(text.split_once(':').map_or(text, |(_, rest)| rest));
    (name, rest.unwrap_or_default())
}
