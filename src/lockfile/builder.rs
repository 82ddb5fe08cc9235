//! What every reader fills a model with.

use std::ops::Range;

use super::Unreadable;
use super::model::{EdgeKind, Format, Importer, Model, Package, Setting, StoredEdge};
use crate::span::Span;
use crate::syntax::{Member, Node, SyntaxError};

pub(super) struct Builder<'t> {
    text: &'t str,
    pub model: Model,
}

impl<'t> Builder<'t> {
    pub fn new(text: &'t str, format: Format) -> Self {
        let model = Model {
            format,
            importers: Vec::new(),
            catalogs: Vec::new(),
            packages: Vec::new(),
            has_packages: true,
            settings: Vec::new(),
            edges: Vec::new(),
            unescaped: String::new(),
            by_folder: Default::default(),
            slots: Default::default(),
        };
        Self { text, model }
    }

    /// Where `part` is in the file, or else where its copy is.
    fn locate(&mut self, part: &str) -> Span {
        if part.is_empty() {
            Span::default()
        } else if self.text.as_bytes().as_ptr_range().contains(&part.as_ptr()) {
            Span::of(part, self.text)
        } else {
            let start = self.text.len() + self.model.unescaped.len();
            self.model.unescaped.push_str(part);
            Span::new(start, start + part.len())
        }
    }

    pub fn add_edge(&mut self, name: &str, specifier: &str, reference: &str, kind: EdgeKind) {
        let [name, specifier, reference] =
            [name, specifier, reference].map(|text| self.locate(text));
        self.model.edges.push(StoredEdge { name, specifier, reference, kind });
    }

    /// The edges that `add` adds.
    pub fn edges(&mut self, add: impl FnOnce(&mut Self)) -> Range<usize> {
        let start = self.model.edges.len();
        add(self);
        start..self.model.edges.len()
    }

    /// Adds the edges in the dependency fields of an entry that is shaped like a manifest.
    pub fn manifest_edges(
        &mut self,
        manifest: &Node,
        is_optional: impl Fn(&str, EdgeKind) -> bool,
    ) -> Range<usize> {
        self.edges(|builder| {
            for (field, kind) in EdgeKind::FIELDS {
                for entry in members(manifest, field) {
                    let kind = match kind {
                        EdgeKind::Peer if is_optional(&entry.key, kind) => EdgeKind::OptionalPeer,
                        EdgeKind::Prod if is_optional(&entry.key, kind) => EdgeKind::Optional,
                        kind => kind,
                    };
                    builder.add_edge(
                        &entry.key,
                        entry.node.as_text().unwrap_or_default(),
                        "",
                        kind,
                    );
                }
            }
        })
    }

    pub fn has_reference(&self, is_wanted: fn(&str) -> bool) -> bool {
        self.model.edges.iter().any(|edge| {
            edge.reference.end() <= self.text.len() && is_wanted(edge.reference.text(self.text))
        })
    }

    pub fn add_importer(&mut self, importer: Importer) {
        self.model.by_folder.insert(importer.folder.clone(), self.model.importers.len());
        self.model.importers.push(importer);
    }

    pub fn add_package(&mut self, package: Package) -> usize {
        self.model.packages.push(package);
        self.model.packages.len() - 1
    }

    /// Has a request for `name` with this qualifier lead to `package`.
    pub fn add_slot(&mut self, name: &str, qualifier: &str, package: usize) {
        // Most names have one package, and a list would start with room for four.
        let slots = self.model.slots.entry(name.into()).or_insert_with(|| Vec::with_capacity(1));
        slots.push((qualifier.into(), package));
    }

    pub fn add_setting(&mut self, group: &'static str, entry: &Member, value: &str) {
        let (key, value) = ((*entry.key).into(), value.into());
        self.model.settings.push(Setting { group, key, value, span: entry.key_span });
    }

    pub fn finish(mut self) -> Model {
        self.model.slots.values_mut().for_each(|slots| slots.sort_unstable());
        self.model
    }
}

pub(super) fn members<'n, 'a>(node: &'n Node<'a>, key: &str) -> &'n [Member<'a>] {
    node.get(key).map(Node::members).unwrap_or_default()
}

pub(super) fn text<'n>(node: &'n Node, key: &str) -> Option<&'n str> {
    node.get(key)?.as_text()
}

pub(super) fn is_set(node: &Node, key: &str) -> bool {
    node.get(key).and_then(Node::as_flag) == Some(true)
}

/// Whether a manifest's `peerDependenciesMeta` or `dependenciesMeta` has the name as optional.
pub(super) fn optional_by_meta<'n>(manifest: &'n Node) -> impl Fn(&str, EdgeKind) -> bool + 'n {
    let names = |field: &str| -> foldhash::HashSet<&'n str> {
        members(manifest, field)
            .iter()
            .filter(|member| is_set(&member.node, "optional"))
            .map(|member| &*member.key)
            .collect()
    };
    let (peers, others) = (names("peerDependenciesMeta"), names("dependenciesMeta"));
    move |name, kind| if kind.is_peer() { peers.contains(name) } else { others.contains(name) }
}

/// The major version of the format, which `key` holds, if it is at most `newest`.
pub(super) fn format_version(top: &Node, key: &str, newest: u32) -> Result<u32, Unreadable> {
    let node =
        top.get(key).ok_or_else(|| incomplete(Span::default(), &format!("it has no `{key}`")))?;
    let written = node.as_text().unwrap_or_default();
    match written.split('.').next().unwrap_or_default().parse() {
        Ok(major) if major <= newest => Ok(major),
        Ok(_) => Err(Unreadable::TooNew(written.into(), node.span)),
        Err(_) => Err(incomplete(node.span, &format!("its `{key}` is no number"))),
    }
}

pub(super) fn incomplete(span: Span, cause: &str) -> Unreadable {
    SyntaxError::new(span, cause, "restore it from version control").into()
}
