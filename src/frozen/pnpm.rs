//! pnpm compares text: each importer must hold the very specifiers of its manifest.

use super::changes::{Change, Recording, declared, own_kind, starts_at};
use super::comparison::{Comparison, Difference, Pair, Verdict};
use super::pnpm_settings;
use crate::lockfile::{Edge, EdgeKind, Importer, Locked};
use crate::manager::Feature;
use crate::phrase::quoted;
use crate::semver::Range;
use crate::specifier::{Form, repository_path};
use crate::syntax::{Node, json};
use crate::workspace::{AmendmentKind, Dependency, Document, Field};

pub(super) fn compare(comparison: &Comparison) -> Vec<Difference> {
    let settings = &comparison.workspace.settings;
    // A hook may rewrite any manifest or setting. Rush always has one, which does no more than
    // prefer versions.
    let has_checksum =
        comparison.lockfile.settings("").any(|setting| &*setting.key == "pnpmfileChecksum");
    if settings.has_hooks || (has_checksum && !settings.is_rush) {
        return Vec::new();
    }
    let mut differences =
        if settings.is_rush { Vec::new() } else { pnpm_settings::compare(comparison) };
    differences.extend(comparison.in_each_manifest(|pair| compare_manifest(comparison, pair)));
    differences.extend(comparison.former_members(Verdict::Rewritten));
    differences
}

fn is_on(comparison: &Comparison, setting: &str) -> bool {
    comparison
        .lockfile
        .settings("settings")
        .any(|other| *other.key == *setting && &*other.value == "true")
}

fn compare_manifest<'w>(
    comparison: &Comparison<'w>,
    pair @ (manifest, importer): Pair<'w>,
) -> Vec<Difference> {
    let kind =
        if is_on(comparison, "autoInstallPeers") { kind_with_peers } else { kind_without_peers };
    let Some(importer) = importer else {
        let verdicts = declared(comparison, manifest)
            .filter(|dependency| kind(*dependency).is_some())
            .map(Change::Added)
            .map(verdict);
        return vec![comparison.unknown_member(pair, verdicts.max().unwrap_or(Verdict::Rewritten))];
    };
    let mut changes = comparison.changes(manifest, importer, &Recording { kind, is_same });
    if !changes.is_empty() && is_extended(comparison, manifest) {
        return Vec::new();
    }
    changes.retain(|&change| !is_explained(comparison, change));
    let mut differences: Vec<Difference> = changes
        .into_iter()
        .filter_map(|change| comparison.report(change, verdict(change)))
        .collect();
    if differences.is_empty() {
        let edges = comparison.lockfile.edges(&importer.edges);
        differences
            .extend(edges.filter_map(|edge| unsatisfied(comparison, manifest, importer, edge)));
        differences.extend(other_fields(comparison, manifest, importer));
    }
    differences
}

fn verdict(change: Change) -> Verdict {
    match change {
        Change::Added(added)
            if added.field() == Field::Optional
                && !added.workspace.manager.lacks(Feature::UnlockedOptionalPasses) =>
        {
            Verdict::NotInstalled
        }
        _ => Verdict::Fails,
    }
}

fn kind_without_peers(dependency: Dependency) -> Option<EdgeKind> {
    own_kind(dependency).filter(|kind| !kind.is_peer())
}

/// A peer that is not otherwise declared is installed as a dependency, even an optional one.
fn kind_with_peers(dependency: Dependency) -> Option<EdgeKind> {
    match dependency.field() {
        Field::Peer => {
            dependency.installed_by(dependency.document).is_none().then_some(EdgeKind::Prod)
        }
        _ => own_kind(dependency),
    }
}

/// The importer holds a specifier as an override made it.
fn is_same(dependency: Dependency, recorded: &str) -> bool {
    let is_same_git = || {
        let [ours, theirs] = [dependency.text(), recorded].map(|text| {
            (repository_path(text), text.split_once('#').map(|(_, reference)| reference))
        });
        matches!(dependency.form(), Form::Git(_)) && ours == theirs
    };
    // Rush narrows a range to the version that the repository prefers.
    let is_preferred = || {
        let narrowed = recorded.parse::<Range>().ok().zip(dependency.range());
        dependency.workspace.settings.is_rush
            && narrowed.is_some_and(|(recorded, declared)| recorded.is_subset_of(declared))
    };
    dependency.text() == recorded
        || dependency.request.is_overridden_somewhere
        || is_same_git()
        || is_preferred()
}

/// Whether pnpm itself makes this difference when it writes the file.
fn is_explained(comparison: &Comparison, change: Change) -> bool {
    match change {
        Change::Added(added) => {
            let is_left_out = added.resolved().text().starts_with("link:")
                && is_on(comparison, "excludeLinksFromLockfile");
            let is_ignored = added.field() == Field::Optional
                && comparison.lockfile.settings("ignoredOptionalDependencies").next().is_some();
            added.text().is_empty()
                || is_left_out
                || is_ignored
                || is_removable(comparison, added.name())
        }
        Change::Removed(manifest, edge) => {
            ["runtime:", "tool:"].iter().any(|protocol| edge.specifier.starts_with(protocol))
                || manifest.package.peer_notes.iter().any(|(name, _)| *name.text == *edge.name)
                // An override with a source of its own makes a dependency of a peer.
                || comparison.workspace.dependencies_named(manifest, edge.name).any(|dependency| dependency.request.is_overridden_somewhere)
        }
        Change::Moved(moved, _) => {
            moved.request.is_overridden_somewhere
                && moved.namesakes().any(|dependency| dependency.field() == Field::Peer)
        }
        Change::Respecified(..) => false,
    }
}

fn is_removable(comparison: &Comparison, name: &str) -> bool {
    comparison.lockfile.settings("overrides").any(|setting| {
        &*setting.value == "-" && (setting.key.contains(name) || setting.key.contains('*'))
    })
}

fn is_extended(comparison: &Comparison, manifest: &Document) -> bool {
    manifest
        .package_name()
        .is_some_and(|name| comparison.workspace.is_amended(AmendmentKind::Extension, name))
}

/// The specifier is as recorded, and yet what it led to does not fit it.
fn unsatisfied(
    comparison: &Comparison,
    manifest: &Document,
    importer: &Importer,
    edge: Edge,
) -> Option<Difference> {
    if starts_at(edge.specifier, edge.reference) || edge.specifier.starts_with("workspace:") {
        return None;
    }
    let dependency = comparison
        .workspace
        .dependencies_named(manifest, edge.name)
        .find(|dependency| dependency.text() == edge.specifier)?;
    let range = dependency.range().filter(|_| {
        matches!(dependency.form(), Form::Plain) && !dependency.request.is_overridden_somewhere
    })?;
    let name = || quoted(edge.name);
    match comparison.lockfile.locked(importer, edge)? {
        Locked::Version(version) if !range.contains(&version) && !version.is_prerelease() => {
            comparison.at(
                dependency,
                Verdict::Fails,
                format!("the lockfile has {} at {version}, outside its range", name()),
            )
        }
        Locked::Link if comparison.workspace.manager.lacks(Feature::LeftSiblingPasses) => {
            comparison.left_sibling(dependency, Verdict::Fails)
        }
        Locked::Link => comparison.left_sibling(dependency, Verdict::Rewritten),
        _ => None,
    }
}

fn other_fields(
    comparison: &Comparison,
    manifest: &Document,
    importer: &Importer,
) -> Option<Difference> {
    let text = &manifest.source.text;
    let is_recorded = importer.publish_directory.is_some() || !importer.injected.is_empty();
    if comparison.workspace.settings.is_rush
        || !(is_recorded || text.contains("\"publishConfig\"") || text.contains("\"injected\""))
    {
        return None;
    }
    let top = json::parse(text, |key| matches!(key, "publishConfig" | "dependenciesMeta")).ok()?;
    let differs = |field: &str, what: &str| {
        let span = top.member(field).map_or(manifest.identity_span(), |member| member.key_span);
        Some(comparison.in_document(
            manifest,
            span,
            Verdict::Fails,
            None,
            format!("the lockfile has another {what}"),
        ))
    };
    let directory = top.get("publishConfig").and_then(|node| node.get("directory")?.as_str());
    if directory != importer.publish_directory.as_deref() {
        return differs("publishConfig", "`publishConfig.directory`");
    }
    let notes = top.get("dependenciesMeta").map(Node::members).unwrap_or_default();
    let mut injected = notes
        .iter()
        .filter(|member| member.node.get("injected").and_then(Node::as_flag) == Some(true));
    let is_same = injected.clone().count() == importer.injected.len()
        && injected.all(|member| importer.injected.iter().any(|name| **name == *member.key));
    if is_same { None } else { differs("dependenciesMeta", "`dependenciesMeta`") }
}
