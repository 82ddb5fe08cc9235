//! bun.lock, which is JSON with trailing commas.

use super::builder::{Builder, format_version, members, text};
use super::{EdgeKind, Format, Importer, Integrity, Model, Origin, Package, Unreadable};
use crate::specifier::split_name;
use crate::syntax::{Member, Node, json5};

const NEWEST: u32 = 3;

pub(super) fn read(source: &str) -> Result<Model, Unreadable> {
    let top = json5::parse(source)?;
    if top.get("lockfileVersion").is_some() || top.get("workspaces").is_none() {
        format_version(&top, "lockfileVersion", NEWEST)?;
    }
    let mut builder = Builder::new(source, Format::Bun);
    for Member { key, key_span, node } in members(&top, "workspaces") {
        let (name, edges) =
            (text(node, "name"), builder.manifest_edges(node, optional_peers(node)));
        // What only a member uses is filed under the member's name.
        let location = name.filter(|_| !key.is_empty()).unwrap_or_default().into();
        builder.add_importer(Importer {
            folder: (**key).into(),
            name: name.map(Into::into),
            location,
            span: *key_span,
            edges,
            ..Importer::default()
        });
    }
    let named = members(&top, "catalogs").iter().map(|member| (&*member.key, member));
    for (name, catalog) in top.member("catalog").map(|member| ("", member)).into_iter().chain(named)
    {
        let edges = builder.edges(|builder| {
            for entry in catalog.node.members() {
                builder.add_edge(
                    &entry.key,
                    entry.node.as_text().unwrap_or_default(),
                    "",
                    EdgeKind::Prod,
                );
            }
        });
        let folder = if name == "default" { "" } else { name }.into();
        builder.model.catalogs.push(Importer {
            folder,
            span: catalog.key_span,
            edges,
            ..Importer::default()
        });
    }
    for entry in members(&top, "overrides") {
        builder.add_setting("overrides", entry, entry.node.as_text().unwrap_or_default());
    }
    for entry in members(&top, "packages") {
        builder.add_bun_package(entry);
    }
    Ok(builder.finish())
}

fn optional_peers<'n>(manifest: &'n Node) -> impl Fn(&str, EdgeKind) -> bool + 'n {
    let listed = manifest.get("optionalPeers").map(Node::items).unwrap_or_default();
    let names: foldhash::HashSet<&str> = listed.iter().filter_map(Node::as_str).collect();
    move |name, kind| kind.is_peer() && names.contains(name)
}

impl Builder<'_> {
    /// `["name@1.0.0", "registry", { manifest }, "integrity"]`, with fewer parts for other sources.
    fn add_bun_package(&mut self, entry: &Member) {
        let parts = entry.node.items();
        let Some((first, (name, Some(reference)))) =
            parts.first().and_then(|node| Some((node, split_name(node.as_str()?))))
        else {
            return;
        };
        let manifest = parts.iter().find(|part| part.is_map());
        let version = reference.parse().ok();
        let (origin, url) = match reference.strip_prefix("workspace:") {
            Some(folder) => (Origin::Link(folder.into()), None),
            None if version.is_some() => {
                (Origin::Registry, parts.get(1).and_then(|node| Some((node.as_str()?, node.span))))
            }
            None => (Origin::Other, Some((reference, first.span))),
        };
        let edges = manifest.map_or(0..0, |node| self.manifest_edges(node, optional_peers(node)));
        let package = self.add_package(Package {
            name: name.into(),
            version,
            origin,
            url: url
                .filter(|(url, _)| {
                    url.contains("://") || url.starts_with("github:") || url.ends_with(".tgz")
                })
                .map(|(url, span)| (url.into(), span)),
            integrity: Integrity::of(parts.get(3).and_then(Node::as_str)),
            location: (*entry.key).into(),
            span: entry.key_span,
            edges,
            ..Package::default()
        });
        let (above, alias) = split_location(&entry.key);
        self.add_slot(alias, above, package);
    }
}

/// Splits a key into its parent and its name: `("a", "@s/b")` for `a/@s/b`.
fn split_location(location: &str) -> (&str, &str) {
    let last = location.rfind('/').map_or(0, |at| at + 1);
    let before = location[..last.saturating_sub(1)].rfind('/').map_or(0, |at| at + 1);
    let start = if location[before..last].starts_with('@') { before } else { last };
    (&location[..start.saturating_sub(1)], &location[start..])
}
