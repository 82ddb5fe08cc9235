//! Yarn 1 checks that each `name@range` of the root is a key of the lockfile. It never checks a member's.

use foldhash::HashSet;

use super::changes::{declared, own_kind};
use super::comparison::{Comparison, Difference, Verdict};
use crate::lockfile::{Edge, Package};
use crate::phrase::quoted;
use crate::span::Span;
use crate::specifier::Form;
use crate::workspace::{Dependency, Role};

pub(super) fn compare(comparison: &Comparison) -> Vec<Difference> {
    let workspace = comparison.workspace;
    if workspace.manager.profile().reads(".yarnrc.yml") {
        let cause = "the lockfile is in the format of Yarn 1".to_owned();
        return vec![comparison.in_lockfile(Span::default(), Verdict::Fails, None, cause)];
    }
    if workspace.settings.is_rush {
        return Vec::new();
    }
    let mut differences = comparison.in_each_manifest(|(manifest, _)| {
        let verdict = if manifest.role == Role::Root { Verdict::Fails } else { Verdict::Unlocked };
        let installed = declared(comparison, manifest).filter(|dependency| {
            is_missing(comparison, *dependency)
                && own_kind(*dependency).is_some_and(|kind| !kind.is_peer())
        });
        installed.filter_map(|dependency| report(comparison, dependency, verdict)).collect()
    });
    let resolutions = workspace
        .overrides()
        .map(|(_, value)| value)
        .filter(|dependency| !dependency.is_directive() && is_missing(comparison, *dependency));
    differences.extend(resolutions.filter_map(|value| {
        let is_applied = comparison.lockfile.has(value.name());
        report(comparison, value, if is_applied { Verdict::Unlocked } else { Verdict::Rewritten })
    }));
    differences.extend(unlocked_edges(comparison));
    if differences.is_empty() && workspace.is_complete() {
        differences.extend(surplus(comparison));
    }
    differences
}

/// A path is filed in another spelling, and a sibling not at all.
fn is_missing(comparison: &Comparison, dependency: Dependency) -> bool {
    comparison.lockfile.by_descriptor(dependency.name(), dependency.text()).is_none()
        && !matches!(dependency.form(), Form::Local(_))
        && dependency.sibling().is_none_or(|document| {
            dependency
                .range()
                .zip(document.package.version.as_ref())
                .is_some_and(|(range, version)| !range.contains(version))
        })
}

fn report(comparison: &Comparison, dependency: Dependency, verdict: Verdict) -> Option<Difference> {
    let descriptor = format!("{}@{}", dependency.name(), dependency.text());
    comparison.at(
        dependency,
        verdict,
        format!("the lockfile does not have {}", quoted(&descriptor)),
    )
}

fn unlocked_edges(comparison: &Comparison) -> Vec<Difference> {
    let (workspace, lockfile) = (comparison.workspace, comparison.lockfile);
    let is_unlocked = |edge: &Edge| {
        let is_from_registry = !edge.specifier.contains([':', '/'])
            && workspace.siblings_named(edge.name).next().is_none();
        !edge.kind.is_peer() && is_from_registry && lockfile.resolve("", *edge).is_none()
    };
    let unlocked = lockfile.packages.iter().flat_map(|from| {
        lockfile.edges(&from.edges).filter(is_unlocked).map(move |edge| (from, edge))
    });
    let report = |(from, edge): (&Package, Edge)| {
        let cause = format!(
            "the lockfile lacks {}, a dependency of {}",
            quoted(edge.name),
            quoted(&from.title())
        );
        comparison.in_lockfile(edge.span, Verdict::Unlocked, Some(edge.name), cause)
    };
    unlocked.map(report).collect()
}

/// The packages that nothing leads to any more.
fn surplus(comparison: &Comparison) -> Vec<Difference> {
    let (workspace, lockfile) = (comparison.workspace, comparison.lockfile);
    let requests = workspace.requests.iter();
    let local: HashSet<&str> = requests
        .clone()
        .filter(|request| !matches!(request.specifier.form, Form::Plain))
        .map(|request| &*request.name)
        .collect();
    let asked = requests
        .filter_map(|request| lockfile.by_descriptor(&request.name, request.specifier.text()));
    let is_reached = lockfile.reached_from(asked.chain(
        local.into_iter().flat_map(|name| lockfile.slots_of(name)).map(|(_, index)| *index),
    ));
    let unreached = lockfile.packages.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached);
    let report = |package: &Package| {
        let cause =
            format!("the lockfile still has {}, which nothing asks for", quoted(&package.title()));
        comparison.in_lockfile(package.span, Verdict::Rewritten, Some(&package.name), cause)
    };
    unreached.map(|(package, _)| report(package)).collect()
}
