//! `npm ci` compares no text. It fails where an edge leads nowhere, or to a package that does not fit.

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha512};

use super::changes::{Recording, declared, own_kind};
use super::comparison::{Comparison, Difference, Pair, Verdict};
use super::npm_edges::{admits, dangling_edges, misfit, pruned_optional};
use crate::lockfile::{EdgeKind, Format, Origin, Package};
use crate::manager::Feature;
use crate::phrase::quoted;
use crate::span::Span;
use crate::workspace::{AmendmentKind, Dependency, Document, Link, Request, Role};

pub(super) fn compare(comparison: &Comparison) -> Vec<Difference> {
    let workspace = comparison.workspace;
    // Version 1 knows of no members, and Rush locks manifests of its own making.
    if (comparison.lockfile.format == Format::OldNpm && workspace.settings.is_declared)
        || workspace.settings.is_rush
    {
        return Vec::new();
    }
    let is_served: Vec<bool> = workspace
        .requests
        .iter()
        .map(|request| is_served_everywhere(comparison, request))
        .collect();
    let mut differences =
        comparison.in_each_manifest(|pair| compare_manifest(comparison, pair, &is_served));
    differences.extend(dangling_edges(comparison));
    if workspace.manager.has(Feature::PatchesField) {
        differences.extend(amendments(comparison));
    }
    differences
}

/// Most packages are there once, at the top, and then one look settles every use.
fn is_served_everywhere(comparison: &Comparison, request: &Request) -> bool {
    let lockfile = comparison.lockfile;
    let [(location, only)] = lockfile.slots_of(&request.name) else { return false };
    let package = &lockfile.packages[*only];
    location.is_empty()
        && package.origin == Origin::Registry
        && !request.is_overridden_somewhere
        && admits(&request.specifier, package)
}

/// `is_served` tells for each request whether the lockfile satisfies it wherever it is asked for.
fn compare_manifest<'w>(
    comparison: &Comparison<'w>,
    pair @ (manifest, importer): Pair<'w>,
    is_served: &[bool],
) -> Vec<Difference> {
    let lockfile = comparison.lockfile;
    let location = importer.map_or("", |importer| &importer.location);
    if manifest.role == Role::Member {
        let link = manifest
            .package_name()
            .map(|name| lockfile.nearest("", name).map(|index| &lockfile.packages[index].origin));
        let is_linked = link.is_none_or(
            |origin| matches!(origin, Some(Origin::Link(folder)) if **folder == *location),
        );
        if (importer.is_none() || !is_linked) && !comparison.workspace.settings.has_linked_members {
            return vec![comparison.unknown_member(pair, Verdict::Fails)];
        }
    }
    let broken = declared(comparison, manifest)
        .filter(|dependency| !is_served[dependency.request_index()])
        .filter_map(|dependency| {
            let package = lockfile
                .nearest(location, dependency.name())
                .map(|index| &lockfile.packages[index]);
            if package.is_some_and(|package| is_served_by(dependency, package)) {
                return None;
            }
            let (name, kind) = (
                quoted(dependency.name()),
                own_kind(dependency).filter(|&kind| is_followed(dependency, kind))?,
            );
            let (verdict, cause) = match package {
                None if kind == EdgeKind::Optional
                    && was_declared(comparison, pair, dependency) =>
                {
                    (pruned_optional(comparison), format!("the lockfile lacks the optional {name}"))
                }
                None => (Verdict::Fails, format!("the lockfile does not have {name}")),
                // npm does not always look again at what a member has, when an override comes later.
                Some(locked)
                    if manifest.role == Role::Member
                        && dependency.overridden_by().is_some()
                        && admits(dependency.specifier(), locked) =>
                {
                    (
                        Verdict::Rewritten,
                        format!(
                            "the lockfile has {}, which the override rules out",
                            quoted(&locked.title())
                        ),
                    )
                }
                Some(Package { origin: Origin::Link(_), .. }) => {
                    return comparison.left_sibling(dependency, Verdict::Fails);
                }
                Some(locked) => (
                    misfit(comparison, location, dependency.name(), |outer| {
                        is_served_by(dependency, outer)
                    }),
                    format!("the lockfile has {}, which does not fit", quoted(&locked.title())),
                ),
            };
            comparison.at(dependency, verdict, cause)
        });
    let broken: Vec<Difference> = broken.collect();
    let Some(importer) = importer.filter(|_| broken.is_empty()) else { return broken };
    let changes = comparison.changes(manifest, importer, &Recording::VERBATIM);
    changes.into_iter().filter_map(|change| comparison.report(change, Verdict::Rewritten)).collect()
}

/// Whether npm met it when it wrote the file, and left it out.
fn was_declared(comparison: &Comparison, (_, importer): Pair, dependency: Dependency) -> bool {
    importer.is_none_or(|importer| {
        comparison
            .lockfile
            .edges_named(importer, dependency.name())
            .any(|edge| edge.specifier == dependency.text())
    })
}

fn is_followed(dependency: Dependency, kind: EdgeKind) -> bool {
    let workspace = dependency.workspace;
    let installs_peers = workspace.settings.switch("legacyPeerDeps") != Some(true)
        && workspace
            .lock_of(dependency.document)
            .and_then(|lock| lock.lockfile())
            .is_some_and(|lockfile| lockfile.format == Format::Npm);
    match kind {
        EdgeKind::OptionalPeer => false,
        EdgeKind::Peer => installs_peers && dependency.installed_by(dependency.document).is_none(),
        _ => true,
    }
}

fn is_served_by(dependency: Dependency, package: &Package) -> bool {
    match package.origin {
        Origin::Link(_) => dependency.link().is_none_or(|(link, _)| link != Link::Missed),
        _ if !dependency.request.is_overridden_somewhere => admits(dependency.specifier(), package),
        // A peer can be overridden too, and of several overrides any may win.
        _ if !dependency.field().is_direct() => true,
        _ => dependency
            .covering_overrides()
            .map(Dependency::resolved)
            .chain([dependency.deciding_entry()])
            .any(|dependency| admits(dependency.specifier(), package)),
    }
}

/// npm 12 records which packages are patched, and whether there are extensions.
fn amendments(comparison: &Comparison) -> Vec<Difference> {
    let (workspace, lockfile) = (comparison.workspace, comparison.lockfile);
    let patched: Vec<&Package> =
        lockfile.packages.iter().filter(|package| package.patch.is_some()).collect();
    let fails = |holder: &Document, span: Span, name: &str, what: String| {
        comparison.in_document(
            holder,
            span,
            Verdict::Fails,
            Some(name),
            format!("the lockfile does not have {what}"),
        )
    };
    let new = workspace.amendments(AmendmentKind::Patch).filter(|&(holder, patch)| {
        let integrity = workspace
            .patch_text(holder, patch)
            .map(|text| format!("sha512-{}", BASE64_STANDARD.encode(Sha512::digest(text))));
        integrity.is_some()
            && !patched.iter().any(|package| package.patch.as_deref() == integrity.as_deref())
    });
    let new = new.map(|(holder, patch)| {
        fails(
            holder,
            patch.key.span,
            patch.name(),
            format!("this patch for {}", quoted(&patch.key.text)),
        )
    });
    let gone = patched
        .iter()
        .filter(|package| !workspace.is_amended(AmendmentKind::Patch, &package.name))
        .map(|package| {
            comparison.in_lockfile(
                package.span,
                Verdict::Fails,
                Some(&package.name),
                format!("the lockfile still has a patch for {}", quoted(&package.name)),
            )
        });
    let extension = workspace
        .amendments(AmendmentKind::Extension)
        .next()
        .filter(|_| lockfile.settings("").next().is_none());
    let extension = extension.map(|(holder, first)| {
        fails(holder, first.key.span, first.name(), "the `packageExtensions`".into())
    });
    new.chain(gone).chain(extension).collect()
}
