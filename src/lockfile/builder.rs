//! What every reader uses to fill a graph.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt, HashSet};

use super::Unreadable;
use super::model::{
    EdgeKind, Excerpt, Flaw, FlawKind, FormatVersion, Graph, Importer, LockFormat, Package,
    PackageId, Setting, Slot, StoredEdge,
};
use super::view::Lockfile;
use crate::span::Span;
use crate::syntax::{Member, Node, SyntaxError};

const BYTES_PER_PACKAGE: usize = 300;
const EDGES_PER_PACKAGE: usize = 4;
const MAX_EXPECTED_PACKAGES: usize = 8000;

/// A generous estimate. Growing a table copies it to fresh memory, which costs more than filling it.
pub(super) fn expected_packages(text: &str) -> usize {
    (text.len() / BYTES_PER_PACKAGE).min(MAX_EXPECTED_PACKAGES)
}

pub(super) struct Builder<'t> {
    text: &'t str,
    pub graph: Graph,
}

/// The names that an entry marks as optional outside `optionalDependencies`.
#[derive(Default)]
pub(super) struct OptionalNames<'n> {
    pub dependencies: HashSet<&'n str>,
    pub peers: HashSet<&'n str>,
}

impl<'t> Builder<'t> {
    pub fn new(text: &'t str, format: LockFormat) -> Self {
        let expected_packages = expected_packages(text);
        let graph = Graph {
            format,
            version: None,
            importers: Vec::new(),
            catalogs: Default::default(),
            has_packages: true,
            records_install_scripts: false,
            settings: Default::default(),
            flaws: Vec::new(),
            packages: Vec::with_capacity(expected_packages),
            edges: Vec::with_capacity(expected_packages * EDGES_PER_PACKAGE),
            unescaped: String::new(),
            importers_by_folder: Default::default(),
            slots: HashMap::with_capacity(expected_packages / 2),
        };
        Self { text, graph }
    }

    /// The span of `part` in the file, or of a copy if `part` is not a slice of the file.
    fn locate(&mut self, part: &str) -> Span {
        if part.is_empty() {
            return Span::default();
        }
        if self.text.as_bytes().as_ptr_range().contains(&part.as_ptr()) {
            return Span::of(part, self.text);
        }
        let start = self.text.len() + self.graph.unescaped.len();
        self.graph.unescaped.push_str(part);
        Span::new(start, start + part.len())
    }

    pub fn excerpt(&mut self, part: Option<&str>) -> Excerpt {
        Excerpt(self.locate(part.unwrap_or_default()))
    }

    /// Reads `deprecated`, which is a notice or `true`.
    pub fn deprecation(&mut self, entry: &Node) -> Option<Excerpt> {
        let value = entry.get("deprecated")?;
        match (value.as_flag(), value.as_text()) {
            (Some(true), _) => Some(Excerpt::default()),
            (None, Some(notice)) if !notice.is_empty() => Some(self.excerpt(Some(notice))),
            _ => None,
        }
    }

    pub fn node_range(&mut self, entry: &Node) -> Excerpt {
        self.excerpt(entry.get("engines").and_then(|engines| text(engines, "node")))
    }

    /// The index that the next edge gets.
    pub fn next_edge(&self) -> usize {
        self.graph.edges.len()
    }

    pub fn add_edge(&mut self, name: &str, specifier: &str, reference: &str, kind: EdgeKind) {
        let edge = StoredEdge {
            name: self.locate(name),
            specifier: self.locate(specifier),
            reference: self.locate(reference),
            kind,
            target: None,
        };
        self.graph.edges.push(edge);
    }

    /// Adds an edge that is named by the key of `entry`.
    pub fn add_entry_edge(
        &mut self,
        entry: &Member,
        specifier: &str,
        reference: &str,
        kind: EdgeKind,
    ) {
        // A parser may return a copy of the key, which would leave the edge without a position.
        let written = entry.key_span.text(self.text).trim_matches(['"', '\'']);
        let name = if written == entry.key { written } else { &entry.key };
        self.add_edge(name, specifier, reference, kind);
    }

    /// Adds an edge for each entry of a map from names to specifiers.
    pub fn add_edges(&mut self, entries: &[Member], kind: EdgeKind) -> Range<usize> {
        let start = self.next_edge();
        for entry in entries {
            self.add_entry_edge(entry, entry.node.as_text().unwrap_or_default(), "", kind);
        }
        start..self.next_edge()
    }

    /// Adds the edges of an entry that has the dependency fields of a manifest.
    pub fn add_manifest_edges(&mut self, entry: &Node, optional: &OptionalNames) -> Range<usize> {
        let start = self.next_edge();
        for (field, kind) in EdgeKind::FIELDS {
            for dependency in members(entry, field) {
                let name = &*dependency.key;
                let kind = match kind {
                    EdgeKind::Peer if optional.peers.contains(name) => EdgeKind::OptionalPeer,
                    EdgeKind::Prod if optional.dependencies.contains(name) => EdgeKind::Optional,
                    _ => kind,
                };
                self.add_edge(name, dependency.node.as_text().unwrap_or_default(), "", kind);
            }
        }
        start..self.next_edge()
    }

    /// Adds only the edges of `peerDependencies`.
    pub fn add_peer_edges(&mut self, entry: &Node) -> Range<usize> {
        let start = self.next_edge();
        let optional = marked_optional(members(entry, "peerDependenciesMeta"));
        for peer in members(entry, "peerDependencies") {
            let is_optional = optional.contains(&*peer.key);
            let kind = if is_optional { EdgeKind::OptionalPeer } else { EdgeKind::Peer };
            self.add_edge(&peer.key, peer.node.as_text().unwrap_or_default(), "", kind);
        }
        start..self.next_edge()
    }

    pub fn add_importer(&mut self, importer: Importer) {
        let index = self.graph.importers.len();
        self.graph.importers_by_folder.insert(importer.folder.clone(), index);
        self.graph.importers.push(importer);
    }

    pub fn add_catalog(&mut self, name: &str, span: Span, edges: Range<usize>) {
        let name = if name == "default" { "" } else { name };
        self.graph.catalogs.insert(name.into(), Importer { span, edges, ..Importer::default() });
    }

    pub fn add_package(&mut self, package: Package) -> PackageId {
        let id = PackageId::new(self.graph.packages.len());
        self.graph.packages.push(package);
        id
    }

    /// Maps `(name, qualifier)` to a package. Of two equal pairs, the later one counts.
    pub fn add_slot(&mut self, name: &str, qualifier: &str, package: PackageId) {
        // Most names have one package, and a new `Vec` would reserve room for four.
        let slots = self.graph.slots.entry(name.into()).or_insert_with(|| Vec::with_capacity(1));
        slots.push(Slot { qualifier: qualifier.into(), package });
    }

    pub fn add_flaw(&mut self, kind: FlawKind, subject: &str, span: Span) {
        self.graph.flaws.push(Flaw { kind, subject: subject.into(), span });
    }

    /// Records each key of `map` that repeats an earlier one.
    pub fn note_duplicate_keys(&mut self, map: &Node) {
        for duplicate in map.duplicate_members() {
            self.add_flaw(FlawKind::DuplicateKey, &duplicate.key, duplicate.key_span);
        }
    }

    /// Finishes a graph whose edges are resolved by the usual lookup of its format.
    pub fn finish(self) -> Graph {
        self.finish_with(|lockfile, location, edge| lockfile.resolve(location, lockfile.edge(edge)))
    }

    /// Finishes the graph. `resolve` gets the location of an edge's owner and the edge's index.
    pub fn finish_with(
        mut self,
        mut resolve: impl FnMut(Lockfile, &str, usize) -> Option<PackageId>,
    ) -> Graph {
        for slots in self.graph.slots.values_mut() {
            slots.reverse();
            slots.sort_by(|a, b| a.qualifier.cmp(&b.qualifier));
            slots.dedup_by(|later, first| later.qualifier == first.qualifier);
        }
        let lockfile = Lockfile { text: self.text, graph: &self.graph };
        let mut targets = vec![None; self.graph.edges.len()];
        let importers = self.graph.importers.iter().map(|owner| (&owner.location, &owner.edges));
        let packages = self.graph.packages.iter().map(|owner| (&owner.location, &owner.edges));
        for (location, edges) in importers.chain(packages) {
            for edge in edges.clone() {
                targets[edge] = resolve(lockfile, location, edge);
            }
        }
        for (edge, target) in self.graph.edges.iter_mut().zip(targets) {
            edge.target = target;
        }
        self.graph
    }
}

impl<'n> OptionalNames<'n> {
    /// Reads `dependenciesMeta` and `peerDependenciesMeta`.
    pub fn from_meta(entry: &'n Node) -> Self {
        Self {
            dependencies: marked_optional(members(entry, "dependenciesMeta")),
            peers: marked_optional(members(entry, "peerDependenciesMeta")),
        }
    }
}

fn marked_optional<'n>(meta: &'n [Member]) -> HashSet<&'n str> {
    let optional = meta.iter().filter(|member| is_set(&member.node, "optional"));
    optional.map(|member| &*member.key).collect()
}

impl Setting {
    pub(super) fn of(entry: &Member) -> Self {
        let value = entry.node.as_scalar().unwrap_or_default();
        Self { key: (*entry.key).into(), value: value.into(), span: entry.key_span }
    }
}

pub(super) fn members<'n, 'a>(node: &'n Node<'a>, key: &str) -> &'n [Member<'a>] {
    node.members_at(key)
}

pub(super) fn items<'n, 'a>(node: &'n Node<'a>, key: &str) -> &'n [Node<'a>] {
    node.get(key).map(Node::items).unwrap_or_default()
}

pub(super) fn text<'n>(node: &'n Node, key: &str) -> Option<&'n str> {
    node.get(key)?.as_text()
}

pub(super) fn is_set(node: &Node, key: &str) -> bool {
    node.get(key).and_then(Node::as_flag) == Some(true)
}

/// A string value with its position.
pub(super) fn spanned_string(node: &Node) -> Option<(Box<str>, Span)> {
    Some((node.as_str()?.into(), node.span))
}

/// Reads the version of the format from `key`. A major above `newest` is not supported.
pub(super) fn format_version(
    top: &Node,
    key: &str,
    newest: u32,
) -> Result<FormatVersion, Unreadable> {
    let Some(node) = top.get(key) else {
        return Err(broken(Span::default(), &format!("missing key `{key}`")));
    };
    let written = node.as_text().unwrap_or_default();
    match written.split('.').next().unwrap_or_default().parse() {
        Ok(major) if major <= newest => Ok(FormatVersion { major, span: node.span }),
        Ok(_) => Err(Unreadable::TooNew(written.into(), node.span)),
        Err(_) => Err(broken(node.span, &format!("`{key}` is not a number"))),
    }
}

pub(super) fn broken(span: Span, cause: &str) -> Unreadable {
    SyntaxError::new(span, cause, "restore the file from version control").into()
}
