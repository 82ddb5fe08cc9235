//! deno.lock, versions 4 and 5.

use std::borrow::Cow;

use foldhash::HashMap;

use super::builder::{Builder, format_version, is_set, items, members, spanned_string, text};
use super::{
    Edge, EdgeKind, FlawKind, Graph, Importer, Integrity, LockFormat, Lockfile, Package, PackageId,
    Setting, Unreadable, Unsupported,
};
use crate::semver::Version;
use crate::span::Span;
use crate::specifier::split_name;
use crate::syntax::{Member, Node, json};

const OLDEST_FORMAT: u32 = 4;
const NEWEST_FORMAT: u32 = 5;
const SHA256_BYTES: usize = 32;

/// The entries of `npm` and `jsr`.
#[derive(Default)]
struct Entries<'n> {
    by_reference: HashMap<(&'n str, &'n str), PackageId>,
    /// A dependency is written without a version if its name has only one entry.
    by_name: HashMap<&'n str, PackageId>,
}

pub(super) fn read(source: &str) -> Result<Graph, Unreadable> {
    let mut builder = Builder::new(source, LockFormat::Deno);
    let mut entries = Entries::default();
    let top = json::stream(source, &|key| key != "remote", &mut |section, entry| {
        // A key with an escape is not a slice of the file, so its entry stays in the tree.
        if section == "npm"
            && let Cow::Borrowed(key) = entry.key
        {
            entries.add_from_npm(&mut builder, key, entry);
            return true;
        }
        false
    })?;
    let obsolete = Unreadable::Unsupported(Unsupported::ObsoleteFormat);
    // Version 1 is only a map from URLs to hashes.
    if top.get("version").is_none() {
        return Err(obsolete);
    }
    let version = format_version(&top, "version", NEWEST_FORMAT)?;
    if version.major < OLDEST_FORMAT {
        return Err(obsolete);
    }
    builder.graph.version = Some(version);
    builder.graph.records_install_scripts = version.major > OLDEST_FORMAT;
    for entry in members(&top, "npm") {
        entries.add_from_npm(&mut builder, &entry.key, entry);
    }
    for entry in members(&top, "jsr") {
        let digest = text(&entry.node, "integrity");
        let integrity = digest.map(|digest| Integrity::of_hex_digest(digest, SHA256_BYTES));
        let id = entries.add(&mut builder, &entry.key, entry, integrity.unwrap_or_default());
        builder.graph.packages[id.index()].is_from_jsr = true;
    }
    for specifier in members(&top, "specifiers") {
        entries.add_specifier(&mut builder, specifier);
    }
    if let Some(workspace) = top.member("workspace") {
        add_workspace(&mut builder, workspace);
    }
    Ok(builder.finish_with(|lockfile, _, index| entries.resolve(lockfile, lockfile.edge(index))))
}

impl<'n> Entries<'n> {
    fn add_from_npm(&mut self, builder: &mut Builder, key: &'n str, entry: &Member) {
        self.add(builder, key, entry, Integrity::of_hashes(text(&entry.node, "integrity")));
    }

    /// `key` is the entry's key, which has to outlive the entry.
    fn add(
        &mut self,
        builder: &mut Builder,
        key: &'n str,
        entry: &Member,
        integrity: Integrity,
    ) -> PackageId {
        let (name, reference) = split_request(key);
        let start = builder.next_edge();
        add_edges(builder, items(&entry.node, "dependencies"), EdgeKind::Prod);
        add_edges(builder, items(&entry.node, "optionalDependencies"), EdgeKind::Optional);
        let package = Package {
            name: name.into(),
            version: version_in(reference),
            url: entry.node.get("tarball").and_then(spanned_string),
            integrity,
            hash: builder.excerpt(text(&entry.node, "integrity")),
            deprecation: builder.deprecation(&entry.node),
            has_install_script: is_set(&entry.node, "scripts"),
            is_platform_specific: entry.node.get("os").or(entry.node.get("cpu")).is_some(),
            span: entry.key_span,
            edges: start..builder.next_edge(),
            ..Package::default()
        };
        let id = builder.add_package(package);
        self.by_reference.insert((name, reference), id);
        self.by_name.insert(name, id);
        id
    }

    fn add_specifier(&mut self, builder: &mut Builder, specifier: &'n Member) {
        let (name, range) = split_request(&specifier.key);
        let reference = specifier.node.as_str().unwrap_or_default();
        let is_missing = !self.by_reference.contains_key(&(name, reference));
        // A JSR package gets its entry only once a module of it is loaded.
        if is_missing && specifier.key.starts_with("npm:") {
            let subject = format!("{name}@{reference}");
            builder.add_flaw(FlawKind::DanglingSpecifier, &subject, specifier.key_span);
        }
        let id = *self.by_reference.entry((name, reference)).or_insert_with(|| {
            builder.add_package(Package {
                name: name.into(),
                version: version_in(reference),
                span: specifier.key_span,
                integrity: Integrity::Sound,
                is_from_jsr: specifier.key.starts_with("jsr:"),
                ..Package::default()
            })
        });
        builder.add_slot(name, range, id);
    }

    fn resolve(&self, lockfile: Lockfile<'_>, edge: Edge) -> Option<PackageId> {
        if !edge.specifier.is_empty() {
            return lockfile.by_descriptor(edge.name, edge.specifier);
        }
        if !edge.reference.is_empty() {
            return self.by_reference.get(&(edge.name, edge.reference)).copied();
        }
        let only_specifier = lockfile.slots_of(edge.name).first().map(|slot| slot.package);
        self.by_name.get(edge.name).copied().or(only_specifier)
    }
}

fn add_workspace(builder: &mut Builder, workspace: &Member) {
    add_importer(builder, "", &workspace.node, workspace.key_span);
    if let Some(manifest) = workspace.node.get("packageJson") {
        let overrides = members(manifest, "overrides").iter().map(Setting::of);
        builder.graph.settings.overrides = overrides.collect();
    }
    for member in members(&workspace.node, "members") {
        add_importer(builder, &member.key, &member.node, member.key_span);
    }
}

fn add_importer(builder: &mut Builder, folder: &str, node: &Node, span: Span) {
    let start = builder.next_edge();
    add_edges(builder, items(node, "dependencies"), EdgeKind::Import);
    if let Some(manifest) = node.get("packageJson") {
        add_edges(builder, items(manifest, "dependencies"), EdgeKind::Prod);
    }
    let edges = start..builder.next_edge();
    builder.add_importer(Importer { folder: folder.into(), span, edges, ..Importer::default() });
}

/// A request with a protocol is a key of `specifiers`. Any other is a key of `npm`.
fn add_edges(builder: &mut Builder, requests: &[Node], kind: EdgeKind) {
    for request in requests.iter().filter_map(Node::as_str) {
        let (name, rest) = split_request(request);
        if request.starts_with("npm:") || request.starts_with("jsr:") {
            builder.add_edge(name, rest, "", kind);
        } else {
            builder.add_edge(name, "", rest, kind);
        }
    }
}

/// The version in `1.2.3` or `1.2.3_peer@1.0.0`.
fn version_in(reference: &str) -> Option<Version> {
    reference.split('_').next()?.parse().ok()
}

/// The real name and the range or version in `npm:a@^1`, `a@1.0.0`, `alias@npm:a@1.0.0` or `a`.
fn split_request(text: &str) -> (&str, &str) {
    let (name, rest) = split_name(text.split_once(':').map_or(text, |(_, rest)| rest));
    (name, rest.unwrap_or_default())
}
