//! pnpm-lock.yaml, versions 5, 6 and 9, and the projects of version 13.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::builder::{
    Builder, broken, expected_packages, format_version, is_set, items, members, spanned_string,
    text,
};
use super::pnpm_key::{split_key, without_peers, write_key};
use super::{
    EdgeKind, FlawKind, Graph, Importer, Integrity, LockFormat, MemberFields, Origin, Package,
    PackageId, PackageSet, Setting, Unreadable, Unsupported,
};
use crate::lockfile::Lockfile;
use crate::span::Span;
use crate::syntax::{Member, Node, block_yaml, json5, yaml};

const OLDEST_FORMAT: u32 = 5;
const NEWEST_FORMAT: u32 = 13;
/// From this version on, a package's edges are under `snapshots` and not under `packages`.
const SNAPSHOT_FORMAT: u32 = 9;

struct PnpmReader<'t> {
    builder: Builder<'t>,
    /// The entries of `packages`.
    packages: HashMap<Cow<'t, str>, PackageId>,
    snapshots: Vec<PeerSnapshot<'t>>,
}

/// A package with one set of peers.
struct PeerSnapshot<'t> {
    key: Cow<'t, str>,
    span: Span,
    edges: Range<usize>,
}

pub(super) fn read(source: &str) -> Result<Graph, Unreadable> {
    let start = project_document_start(source);
    if start > 0 && source[start..].trim_start().is_empty() {
        return Err(Unreadable::Unsupported(Unsupported::NoProject));
    }
    let mut reader = PnpmReader::new(source);
    let streamed = block_yaml::stream(source, start, &mut |key, entry| reader.take(key, entry));
    let top = match streamed {
        Some(top) => top,
        None => {
            reader = PnpmReader::new(source);
            parse_whole(source)?.streamed(&mut |key, entry| reader.take(key, entry))
        }
    };
    reader.builder.graph.settings.manager_version = locked_pnpm_version(&source[..start]);
    reader.finish(&top, source)
}

/// From pnpm 11 on, a document about pnpm's own tools may come before the project's.
fn project_document_start(source: &str) -> usize {
    let marker = memchr::memmem::find_iter(source.as_bytes(), "\n---").last();
    marker.map_or(0, |at| at + "\n---".len())
}

fn locked_pnpm_version(tools_document: &str) -> Option<Setting> {
    let top = yaml::parse(tools_document).ok()?.into_iter().find(Node::is_map)?;
    let tools = top.get("importers")?.get(".")?.get("packageManagerDependencies")?;
    Some(Setting::of(tools.get("pnpm")?.member("version")?))
}

fn parse_whole(source: &str) -> Result<Node<'_>, Unreadable> {
    // Version 13 is JSON5.
    if source.trim_start().starts_with('{')
        && let Ok(top) = json5::parse(source)
    {
        return Ok(top);
    }
    yaml::parse(source)?.pop().ok_or_else(|| broken(Span::default(), "the file is empty"))
}

impl<'t> PnpmReader<'t> {
    fn new(source: &'t str) -> Self {
        Self {
            builder: Builder::new(source, LockFormat::Pnpm),
            packages: HashMap::with_capacity(expected_packages(source) / 2),
            snapshots: Vec::with_capacity(expected_packages(source)),
        }
    }

    /// Reads one entry of a large section. Returns false for the other sections.
    fn take(&mut self, section: &str, entry: &Member<'t>) -> bool {
        match section {
            "importers" | "projects" => self.add_importer(&entry.key, &entry.node, entry.key_span),
            "packages" => self.add_package(entry),
            "snapshots" => {
                let edges = self.add_package_edges(&entry.node);
                self.snapshots.push(PeerSnapshot {
                    key: entry.key.clone(),
                    span: entry.key_span,
                    edges,
                });
            }
            _ => return false,
        }
        self.note_duplicates_within(&entry.node);
        true
    }

    fn note_duplicates_within(&mut self, node: &Node) {
        self.builder.note_duplicate_keys(node);
        for member in node.members() {
            if member.node.is_map() {
                self.note_duplicates_within(&member.node);
            }
        }
    }

    fn add_importer(&mut self, key: &str, node: &Node, span: Span) {
        let folder = if key == "." { "" } else { key };
        if self.builder.graph.importers_by_folder.contains_key(folder) {
            self.builder.add_flaw(FlawKind::DuplicateKey, key, span);
        }
        let start = self.builder.next_edge();
        // Version 5 lists the specifiers apart from the versions.
        let mut specifiers = HashMap::default();
        for entry in members(node, "specifiers") {
            specifiers.insert(&*entry.key, entry.node.as_text().unwrap_or_default());
        }
        for (field, kind) in EdgeKind::FIELDS {
            for entry in members(node, field) {
                match (entry.node.as_text(), specifiers.get(&*entry.key)) {
                    (Some(version), Some(specifier)) => {
                        self.builder.add_entry_edge(entry, specifier, version, kind);
                    }
                    // Version 13 has only the specifier of a sibling.
                    (Some(specifier), None) => {
                        self.builder.add_entry_edge(entry, specifier, "link:", kind);
                    }
                    (None, _) => self.add_resolved_edge(entry, kind),
                }
            }
        }
        self.builder.add_importer(Importer {
            folder: folder.into(),
            span,
            fields: MemberFields::of_importer(node),
            edges: start..self.builder.next_edge(),
            ..Importer::default()
        });
    }

    fn add_resolved_edge(&mut self, entry: &Member, kind: EdgeKind) {
        let specifier = text(&entry.node, "specifier").unwrap_or_default();
        let version = text(&entry.node, "version").unwrap_or_default();
        self.builder.add_entry_edge(entry, specifier, version, kind);
    }

    fn add_package(&mut self, entry: &Member<'t>) {
        let node = &entry.node;
        let (name, source) = split_key(&entry.key);
        let name = text(node, "name").unwrap_or(name);
        let resolution = node.get("resolution").unwrap_or(node);
        let (origin, version) = match source.parse() {
            Ok(version) => (Origin::Registry, Some(version)),
            Err(_) => (Origin::Other, text(node, "version").and_then(|text| text.parse().ok())),
        };
        let edges = self.add_package_edges(node);
        let package = Package {
            name: name.into(),
            version,
            origin,
            url: resolution.get("tarball").or(resolution.get("repo")).and_then(spanned_string),
            integrity: Integrity::of_hashes(text(resolution, "integrity")),
            hash: self.builder.excerpt(text(resolution, "integrity")),
            deprecation: self.builder.deprecation(node),
            node_range: self.builder.node_range(node),
            has_install_script: is_set(node, "requiresBuild"),
            span: entry.key_span,
            edges,
            separate_peers: self.builder.add_peer_edges(node),
            ..Package::default()
        };
        let id = self.builder.add_package(package);
        self.builder.add_slot(name, source, id);
        if self.packages.insert(entry.key.clone(), id).is_some() {
            self.builder.add_flaw(FlawKind::DuplicateKey, &entry.key, entry.key_span);
        }
    }

    fn add_package_edges(&mut self, node: &Node) -> Range<usize> {
        let start = self.builder.next_edge();
        for kind in [EdgeKind::Prod, EdgeKind::Optional] {
            for edge in members(node, kind.field()) {
                self.builder.add_entry_edge(
                    edge,
                    "",
                    edge.node.as_text().unwrap_or_default(),
                    kind,
                );
            }
        }
        start..self.builder.next_edge()
    }

    fn read_settings(&mut self, top: &Node) {
        for catalog in members(top, "catalogs") {
            let start = self.builder.next_edge();
            for entry in catalog.node.members() {
                self.add_resolved_edge(entry, EdgeKind::Prod);
            }
            let edges = start..self.builder.next_edge();
            self.builder.add_catalog(&catalog.key, catalog.key_span, edges);
        }
        let settings = &mut self.builder.graph.settings;
        settings.overrides = members(top, "overrides").iter().map(Setting::of).collect();
        settings.options = members(top, "settings").iter().map(Setting::of).collect();
        settings.extensions_checksum = top.member("packageExtensionsChecksum").map(Setting::of);
        settings.pnpmfile_checksum = top.member("pnpmfileChecksum").map(Setting::of);
        for entry in members(top, "patchedDependencies") {
            let mut patch = Setting::of(entry);
            // Up to pnpm 10, a patch is `{ hash, path }`.
            if let Some(hash) = text(&entry.node, "hash") {
                patch.value = hash.into();
            }
            settings.patches.push(patch);
        }
        for pattern in items(top, "ignoredOptionalDependencies") {
            let key = pattern.as_text().unwrap_or_default().into();
            settings.ignored_optional.push(Setting { key, value: "".into(), span: pattern.span });
        }
    }

    fn finish(mut self, top: &Node, source: &'t str) -> Result<Graph, Unreadable> {
        let version = format_version(top, "lockfileVersion", NEWEST_FORMAT)?;
        if version.major < OLDEST_FORMAT {
            return Err(Unreadable::Unsupported(Unsupported::ObsoleteFormat));
        }
        self.builder.graph.version = Some(version);
        self.builder.graph.records_install_scripts = version.major < SNAPSHOT_FORMAT;
        self.note_duplicates_within(top);
        self.read_settings(top);
        if version.major < SNAPSHOT_FORMAT && top.get("importers").is_none() {
            // A project without members has the fields of its importer at the top level.
            self.add_importer(".", top, Span::default());
        }
        if version.major > SNAPSHOT_FORMAT {
            let graph = &mut self.builder.graph;
            graph.has_packages = false;
            graph.packages.clear();
            graph.slots.clear();
            return Ok(self.builder.finish_with(|_, _, _| None));
        }
        if let Some(section) = self.missing_section(top, source, version.major) {
            let end = source.trim_end().len();
            self.builder.add_flaw(FlawKind::Truncated, section, Span::new(end, end));
            self.builder.graph.has_packages = !self.packages.is_empty();
        }
        let by_key = if version.major == SNAPSHOT_FORMAT {
            self.join_snapshots(source)
        } else {
            std::mem::take(&mut self.packages)
        };
        let mut key = String::new();
        Ok(self.builder.finish_with(|lockfile, _, index| {
            let edge = lockfile.edge(index);
            key.clear();
            write_key(&mut key, version.major, edge.name, edge.reference);
            by_key.get(key.as_str()).copied()
        }))
    }

    /// YAML that is cut off after any line is still valid, so only a missing section shows the loss.
    fn missing_section(&self, top: &Node, source: &str, format: u32) -> Option<&'static str> {
        let lockfile = Lockfile { text: source, graph: &self.builder.graph };
        if lockfile.importers.is_empty() && top.get("importers").is_none() {
            return Some("importers");
        }
        let mut edges = lockfile.importers.iter().flat_map(|owner| lockfile.edges(&owner.edges));
        if edges.all(|edge| edge.is_link()) {
            None
        } else if top.get("packages").is_none() {
            Some("packages")
        } else if format == SNAPSHOT_FORMAT && top.get("snapshots").is_none() {
            Some("snapshots")
        } else {
            None
        }
    }

    /// Makes one package of each snapshot, and returns them by the snapshot's key.
    fn join_snapshots(&mut self, source: &str) -> HashMap<Cow<'t, str>, PackageId> {
        let mut by_key = HashMap::with_capacity(self.snapshots.len());
        let mut joined = PackageSet::empty(Lockfile { text: source, graph: &self.builder.graph });
        for PeerSnapshot { key, span, edges } in std::mem::take(&mut self.snapshots) {
            let id = match self.packages.get(without_peers(&key)) {
                Some(&id) if joined.insert(id) => id,
                Some(&id) => self.builder.add_package(self.builder.graph[id].clone()),
                None => self.add_package_without_metadata(&key, span),
            };
            self.builder.graph.packages[id.index()].edges = edges;
            if by_key.insert(key.clone(), id).is_some() {
                self.builder.add_flaw(FlawKind::DuplicateKey, &key, span);
            }
        }
        by_key
    }

    fn add_package_without_metadata(&mut self, key: &str, span: Span) -> PackageId {
        let (name, source) = split_key(key);
        let id = self.builder.add_package(Package {
            name: name.into(),
            version: source.parse().ok(),
            origin: Origin::Other,
            span,
            ..Package::default()
        });
        self.builder.add_flaw(FlawKind::MissingMetadata(id), without_peers(key), span);
        id
    }
}
