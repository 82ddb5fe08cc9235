//! How a manifest's dependencies differ from an importer's record of them.

use super::comparison::{Comparison, Difference, Verdict};
use crate::lockfile::{Edge, EdgeKind, Importer};
use crate::phrase::quoted;
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Field};

#[derive(Clone, Copy)]
pub(super) enum Change<'w> {
    Added(Dependency<'w>),
    Respecified(Dependency<'w>, Edge<'w>),
    Moved(Dependency<'w>, Edge<'w>),
    Removed(&'w Document, Edge<'w>),
}

/// What a format records of a manifest.
pub(super) struct Recording {
    /// The field that a dependency is recorded in, if it is recorded at all.
    pub kind: fn(Dependency) -> Option<EdgeKind>,
    pub is_same: fn(Dependency, &str) -> bool,
}

impl Recording {
    /// Every field as it is written, but for the spelling of a path.
    pub const VERBATIM: Self = Self {
        kind: own_kind,
        is_same: |dependency, text| {
            dependency.text() == text || matches!(dependency.form(), Form::Local(_))
        },
    };
}

/// The kind of its own field. Of a name in several fields, only the one that wins has one.
pub(super) fn own_kind(dependency: Dependency) -> Option<EdgeKind> {
    let kind = match dependency.field() {
        Field::Peer if dependency.is_optional_peer() => return Some(EdgeKind::OptionalPeer),
        Field::Peer => return Some(EdgeKind::Peer),
        Field::Dependencies => EdgeKind::Prod,
        Field::Dev => EdgeKind::Dev,
        Field::Optional => EdgeKind::Optional,
        _ => return None,
    };
    (dependency.installed_by(dependency.document) == Some(dependency)).then_some(kind)
}

/// A manifest's entries in the four dependency fields.
pub(super) fn declared<'w>(
    comparison: &Comparison<'w>,
    manifest: &'w Document,
) -> impl Iterator<Item = Dependency<'w>> + use<'w> {
    comparison
        .workspace
        .dependencies_of(manifest)
        .filter(|dependency| Field::OF_PACKAGES.contains(&dependency.field()))
}

impl<'w> Comparison<'w> {
    pub fn changes(
        &self,
        manifest: &'w Document,
        importer: &'w Importer,
        recording: &Recording,
    ) -> Vec<Change<'w>> {
        if self.is_verbatim(manifest, importer) {
            return Vec::new();
        }
        let (lockfile, workspace) = (self.lockfile, self.workspace);
        let changed = declared(self, manifest).filter_map(|dependency| {
            let kind = (recording.kind)(dependency)?;
            let recorded = || {
                lockfile
                    .edges_named(importer, dependency.name())
                    .filter(move |edge| edge.kind.is_peer() == kind.is_peer())
            };
            let Some(edge) = recorded().find(|edge| edge.kind == kind).or(recorded().next()) else {
                return Some(Change::Added(dependency));
            };
            if !(recording.is_same)(dependency, edge.specifier) {
                return Some(Change::Respecified(dependency, edge));
            }
            (edge.kind != kind).then_some(Change::Moved(dependency, edge))
        });
        let is_gone = |edge: &Edge| {
            let mut kinds =
                workspace.dependencies_named(manifest, edge.name).filter_map(recording.kind);
            !kinds.any(|kind| kind.is_peer() == edge.kind.is_peer())
        };
        let removed = lockfile
            .edges(&importer.edges)
            .filter(is_gone)
            .map(|edge| Change::Removed(manifest, edge));
        changed.chain(removed).collect()
    }

    /// The usual case, which needs no lookups: the same entries, in the same order.
    fn is_verbatim(&self, manifest: &'w Document, importer: &'w Importer) -> bool {
        let mut edges = self.lockfile.edges(&importer.edges);
        let is_next = |dependency: Dependency| {
            edges.next().is_some_and(|edge| {
                edge.name == dependency.name()
                    && edge.specifier == dependency.text()
                    && edge.kind.field() == dependency.field().name()
            })
        };
        declared(self, manifest).all(is_next) && edges.next().is_none()
    }

    pub fn report(&self, change: Change<'w>, verdict: Verdict) -> Option<Difference> {
        let (dependency, cause) = match change {
            Change::Added(dependency) => {
                (dependency, format!("the lockfile does not have {}", quoted(dependency.name())))
            }
            Change::Respecified(dependency, edge) => (
                dependency,
                format!(
                    "the lockfile has {} for {}",
                    quoted(edge.specifier),
                    quoted(dependency.name())
                ),
            ),
            Change::Moved(dependency, edge) if edge.kind.is_peer() => {
                let kind = if edge.kind == EdgeKind::Peer { "a required" } else { "an optional" };
                (
                    dependency,
                    format!("the lockfile has {} as {kind} peer", quoted(dependency.name())),
                )
            }
            Change::Moved(dependency, edge) => (
                dependency,
                format!(
                    "the lockfile has {} under {}",
                    quoted(dependency.name()),
                    edge.kind.field()
                ),
            ),
            Change::Removed(manifest, edge) => {
                let field =
                    manifest.sections.iter().find(|section| section.name == edge.kind.field());
                let span = field.map_or(manifest.identity_span(), |section| section.key);
                let cause =
                    format!("the lockfile still has {} for this package", quoted(edge.name));
                return Some(self.in_document(manifest, span, verdict, Some(edge.name), cause));
            }
        };
        self.at(dependency, verdict, cause)
    }
}

impl<'w> Change<'w> {
    pub fn name(self) -> &'w str {
        match self {
            Self::Added(dependency)
            | Self::Respecified(dependency, _)
            | Self::Moved(dependency, _) => dependency.name(),
            Self::Removed(_, edge) => edge.name,
        }
    }
}

/// `1.2.3`, `^1.2.3` and `~1.2.3` take `1.2.3`, which spares most versions the parsing.
pub(super) fn starts_at(range: &str, version: &str) -> bool {
    matches!(range.strip_suffix(version), Some("" | "^" | "~"))
}
