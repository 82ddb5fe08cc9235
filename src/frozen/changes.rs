//! How a manifest's dependencies differ from an importer's record of them.

use super::cause;
use super::comparison::Comparison;
use super::problem::{Problem, Verdict};
use crate::files::paths;
use crate::lockfile::{Edge, EdgeKind, Importer};
use crate::specifier::{Form, Specifier};
use crate::workspace::{Dependency, Document, Field};

#[derive(Clone, Copy)]
pub(super) enum Difference<'w> {
    Added(Dependency<'w>),
    Respecified(Dependency<'w>, Edge<'w>),
    Moved(Dependency<'w>, Edge<'w>),
    Removed(&'w Document, Edge<'w>),
}

/// How a format records the dependencies of a manifest.
pub(super) trait Recording {
    /// The field that a dependency is recorded in, if it is recorded at all.
    fn kind(&self, dependency: Dependency) -> Option<EdgeKind>;

    /// Whether `recorded` is what the format records as the specifier of `dependency`.
    fn is_same(&self, dependency: Dependency, recorded: &str) -> bool;
}

/// Records every field as it is written, except for the spelling of a path.
pub(super) struct Verbatim;

impl Recording for Verbatim {
    fn kind(&self, dependency: Dependency) -> Option<EdgeKind> {
        own_kind(dependency)
    }

    fn is_same(&self, dependency: Dependency, recorded: &str) -> bool {
        dependency.text() == recorded || is_same_path(dependency, dependency.document, recorded)
    }
}

/// The kind of a dependency's own field. If a name is in several fields, only the entry that gets
/// installed has a kind.
pub(super) fn own_kind(dependency: Dependency) -> Option<EdgeKind> {
    let kind = match dependency.field() {
        Field::Peer if dependency.is_optional_peer() => return Some(EdgeKind::OptionalPeer),
        Field::Peer => return Some(EdgeKind::Peer),
        Field::Dependencies => EdgeKind::Prod,
        Field::Dev => EdgeKind::Dev,
        Field::Optional => EdgeKind::Optional,
        _ => return None,
    };
    let is_installed = !dependency.document.repeats_a_name
        || dependency.installed_by(dependency.document) == Some(dependency);
    if is_installed { Some(kind) } else { None }
}

/// Whether `dependency` is a path, and `recorded` leads to the same place from `holder`.
pub(super) fn is_same_path(dependency: Dependency, holder: &Document, recorded: &str) -> bool {
    let Form::Local(own) = dependency.form() else {
        return false;
    };
    let recorded = Specifier::parse_in(recorded, dependency.workspace.manager.dialect());
    let Form::Local(other) = &recorded.form else {
        return false;
    };
    let own_path = paths::resolve(dependency.document.source.folder(), own.path.replace('\\', "/"));
    let bases = [holder.source.folder(), &dependency.workspace.root];
    // Some managers expand `~`, and some record a path from the root.
    own.path.starts_with('~')
        || bases.iter().any(|base| paths::resolve(base, other.path.replace('\\', "/")) == own_path)
}

impl<'w> Comparison<'w> {
    pub fn changes(
        &self,
        manifest: &'w Document,
        importer: &'w Importer,
        recording: &impl Recording,
    ) -> Vec<Difference<'w>> {
        if self.is_equal_in_order(manifest, importer, recording) {
            return Vec::new();
        }
        let mut changes = Vec::new();
        for dependency in self.declared(manifest) {
            changes.extend(self.change_of(dependency, importer, recording));
        }
        for edge in self.lockfile.edges(&importer.edges) {
            let namesakes = self.workspace.dependencies_named(manifest, edge.name);
            let mut kinds = namesakes.filter_map(|dependency| recording.kind(dependency));
            if !kinds.any(|kind| kind.is_peer() == edge.kind.is_peer()) {
                changes.push(Difference::Removed(manifest, edge));
            }
        }
        changes
    }

    /// The usual case, which needs no lookups. It applies the same tests as the full comparison, so
    /// the order of the keys affects only the speed.
    fn is_equal_in_order(
        &self,
        manifest: &'w Document,
        importer: &'w Importer,
        recording: &impl Recording,
    ) -> bool {
        let mut edges = self.lockfile.edges(&importer.edges);
        for dependency in self.declared(manifest) {
            let Some(kind) = recording.kind(dependency) else {
                continue;
            };
            let is_next = edges.next().is_some_and(|edge| {
                edge.name == dependency.name()
                    && edge.kind == kind
                    && recording.is_same(dependency, edge.specifier)
            });
            if !is_next {
                return false;
            }
        }
        edges.next().is_none()
    }

    fn change_of(
        &self,
        dependency: Dependency<'w>,
        importer: &'w Importer,
        recording: &impl Recording,
    ) -> Option<Difference<'w>> {
        let kind = recording.kind(dependency)?;
        let named = self.lockfile.edges_named(importer, dependency.name());
        let candidates = named.filter(|edge| edge.kind.is_peer() == kind.is_peer());
        match candidates.min_by_key(|edge| edge.kind != kind) {
            None => Some(Difference::Added(dependency)),
            Some(edge) if !recording.is_same(dependency, edge.specifier) => {
                Some(Difference::Respecified(dependency, edge))
            }
            Some(edge) if edge.kind != kind => Some(Difference::Moved(dependency, edge)),
            Some(_) => None,
        }
    }

    pub fn report(&self, change: Difference<'w>, verdict: Verdict) -> Problem {
        match change {
            Difference::Added(added) => self.at(added, verdict, cause::not_locked(added.name())),
            Difference::Respecified(changed, edge) => {
                self.at(changed, verdict, cause::other_specifier(edge))
            }
            Difference::Moved(moved, edge) => self.at(moved, verdict, cause::other_field(edge)),
            Difference::Removed(manifest, edge) => {
                let field = manifest.sections.iter().find(|field| field.name == edge.kind.field());
                let span = field.map_or(manifest.identity_span(), |field| field.key);
                let cause = cause::removed_dependency(edge.name);
                self.in_document(manifest, span, verdict, cause).named(edge.name)
            }
        }
    }
}

impl<'w> Difference<'w> {
    pub fn name(self) -> &'w str {
        match self {
            Self::Added(dependency)
            | Self::Respecified(dependency, _)
            | Self::Moved(dependency, _) => dependency.name(),
            Self::Removed(_, edge) => edge.name,
        }
    }
}
