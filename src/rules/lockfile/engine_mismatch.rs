//! An `engines.node` that a dependency, or the project's pinned Node.js version, contradicts.

use foldhash::HashMap;

use crate::phrase::quoted;
use crate::resolve::{links, locked};
use crate::rules::api::{Check, Context, Finding, Fold};
use crate::semver::{Range, Version, VersionSet};
use crate::workspace::{Dependency, Document, Field, NodePin, Role, Scope, Workspace};

pub const CHECK: Check = Check::Workspace(check);

/// A dependency that lists the majors that exist cannot name later ones, so those are not compared.
const NEWEST_NODE_MAJOR: u64 = 26;
const MAX_NOTES: usize = 3;

/// A run-time dependency that does not run on every version that its dependent supports.
struct Conflict<'w> {
    dependency: Dependency<'w>,
    title: String,
    needed: Range,
    /// The lowest supported major that it rules out. `None` if it only needs a later minor or patch.
    major: Option<u64>,
}

/// A workspace has many dependencies, but few distinct ranges for Node.js.
type ParsedRanges<'w> = HashMap<&'w str, Option<Range>>;

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    let mut ranges = ParsedRanges::default();
    for engine in cx.workspace.uses_of(|request| &*request.name == "node") {
        let document = engine.document;
        if engine.field() != Field::Engines || document.scope == Scope::Excluded {
            continue;
        }
        let Some(supported) = engine.range().filter(|range| makes_a_claim(range)) else {
            continue;
        };
        if document.role == Role::Root {
            let pins = cx.workspace.settings.node_pins.iter();
            let outside =
                pins.filter(|pin| !pin.versions.intersects(&supported.including_prereleases()));
            findings.extend(outside.map(|pin| report_pin(cx, engine, pin)));
        }
        if document.is_published() {
            let conflicts = conflicts(cx.workspace, document, supported, &mut ranges);
            findings.extend(report_conflicts(cx, engine, supported, conflicts));
        }
    }
    findings
}

/// `*` makes no claim about the supported versions.
fn makes_a_claim(range: &Range) -> bool {
    !range.is_empty() && !VersionSet::all_releases().is_subset_of(range.set())
}

fn report_pin<'w>(cx: &Context<'w>, engine: Dependency<'w>, pin: &NodePin) -> Finding<'w> {
    let NodePin { place, written, .. } = pin;
    let written = quoted(written);
    cx.report(
        engine,
        format!("{place} pins Node.js {written}, which `engines.node` does not allow"),
    )
    .detail(*place)
    .folded(Fold::in_file("node pin", "pin").note(format!("{place} has {written}")))
    .label(format!("does not include {written}"))
    .help(format!("pin a version within {} in {place}, or widen this range", quoted(engine.text())))
}

fn conflicts<'w>(
    workspace: &'w Workspace,
    document: &'w Document,
    supported: &Range,
    ranges: &mut ParsedRanges<'w>,
) -> Vec<Conflict<'w>> {
    let mut conflicts = Vec::new();
    // A manager leaves out an optional dependency that does not fit.
    for dependency in
        workspace.dependencies_of(document).filter(|entry| entry.field() == Field::Dependencies)
    {
        let Some((title, text)) = node_range_of(dependency) else {
            continue;
        };
        let Some(needed) = ranges.entry(text).or_insert_with(|| text.parse().ok()) else {
            continue;
        };
        let major = first_excluded_major(supported, needed);
        if major.is_some()
            || supported.lowest().is_some_and(|lowest| !needed.contains(&lowest.release()))
        {
            conflicts.push(Conflict { dependency, title, needed: needed.clone(), major });
        }
    }
    conflicts
}

/// The package that the dependency gets, and its `engines.node`.
fn node_range_of(dependency: Dependency<'_>) -> Option<(String, &str)> {
    if let Some(sibling) = links::linked_sibling(dependency) {
        let mut named = dependency.workspace.dependencies_named(sibling, "node");
        let engine = named.find(|entry| entry.field() == Field::Engines)?;
        return Some((sibling.title().to_owned(), engine.text()));
    }
    let (lockfile, id) = locked::package(dependency)?;
    let text = lockfile.excerpt(lockfile[id].node_range);
    if text.is_empty() { None } else { Some((lockfile[id].title(), text)) }
}

/// Above the lowest major, only even ones count: many packages skip the odd ones, which have no
/// long-term support.
fn first_excluded_major(supported: &Range, needed: &Range) -> Option<u64> {
    if supported.is_subset_of(needed) {
        return None;
    }
    let lowest = supported.lowest()?.major;
    let mut majors =
        (lowest..=lowest.max(NEWEST_NODE_MAJOR)).filter(|&major| major == lowest || major % 2 == 0);
    majors.find(|&major| {
        let line = VersionSet::between(&Version::new(major, 0, 0), &Version::new(major + 1, 0, 0));
        let claimed = line.intersection(supported.set());
        !claimed.is_empty() && !claimed.intersects(needed.set())
    })
}

/// One finding for the manifest, since one edit of its range settles all conflicts.
fn report_conflicts<'w>(
    cx: &Context<'w>,
    engine: Dependency<'w>,
    supported: &Range,
    mut conflicts: Vec<Conflict<'w>>,
) -> Option<Finding<'w>> {
    let sets = conflicts.iter().map(|conflict| conflict.needed.set());
    let common = VersionSet::common(sets.chain([supported.set()]));
    if conflicts.iter().any(|conflict| conflict.major.is_some()) {
        conflicts.retain(|conflict| conflict.major.is_some());
    }
    let Conflict { dependency, title, needed, major } =
        conflicts.iter().max_by_key(|conflict| conflict.needed.lowest())?;
    let excluded = match major {
        Some(major) => major.to_string(),
        None => supported.lowest()?.release().to_string(),
    };
    let claim = format!("`engines.node` allows Node.js {excluded}");
    let need = format!("{} needs {}", quoted(title), quoted(needed.text()));
    let fold = Fold::in_workspace(format!("{claim} {need}"), "package").note("the same here");
    let message = match conflicts.len() {
        1 => format!("{claim}, but {need}"),
        count => format!("{claim}, but {count} dependencies are stricter: {need}"),
    };
    let mut finding = cx
        .report(engine, message)
        .folded(fold)
        .label(format!("an install on Node.js {excluded} warns or fails"))
        .help(help(&common, dependency.name()));
    for conflict in &conflicts {
        finding = finding.cause(conflict.dependency.name());
    }
    for conflict in conflicts.iter().take(MAX_NOTES) {
        let note = format!("needs {}", quoted(conflict.needed.text()));
        finding = finding.note(engine.document, conflict.dependency.value_span(), note);
    }
    Some(if major.is_some() { finding } else { finding.advisory() })
}

fn help(common: &VersionSet, dependency: &str) -> String {
    let otherwise = format!("use a release of {} that supports these versions", quoted(dependency));
    match common.written_as_range() {
        Some(range) => {
            format!("write {}, which every dependency supports, or {otherwise}", quoted(&range))
        }
        None => format!("change this range, or {otherwise}"),
    }
}
