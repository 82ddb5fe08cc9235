//! Packages that are released in lockstep, at ranges that share no version.

use indexmap::IndexMap;

use crate::phrase::{listed, quoted};
use crate::resolve::{self, locked};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{
    Families, FamilyOptions, are_related, built_in_family, needs_only_the_major, pair_in_manifest,
};
use crate::semver::{Range, VersionSet};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let families = Families::of(cx.config);
    let takes_part = cx.participation();
    let members: Vec<Dependency> = (cx.workspace.uses_of(|request| families.has(&request.name)))
        .filter(|&dependency| {
            dependency.field().is_direct()
                && takes_part(dependency)
                && dependency.installed_by(dependency.document) == Some(dependency)
        })
        .filter(|dependency| resolve::definition(*dependency).request.target() == dependency.name())
        .collect();
    let by_manifest = members.chunk_by(|a, b| std::ptr::eq(a.document, b.document));
    by_manifest.flat_map(|members| check_manifest(cx, &families, members)).collect()
}

/// Compares each dependency with the first of its family. If that one differs from all the others,
/// it gets the finding.
fn check_manifest<'w>(
    cx: &Context<'w>,
    families: &Families,
    members: &[Dependency<'w>],
) -> Vec<Finding<'w>> {
    let mut ranked = members.to_vec();
    ranked.sort_by_key(|dependency| {
        built_in_family(dependency.name()).map_or(usize::MAX, |(_, rank)| rank)
    });
    let mut by_head: IndexMap<&str, Comparison> = IndexMap::new();
    for (index, &member) in ranked.iter().enumerate() {
        let Some((head, is_by_major)) = head_of(cx, families, member, &ranked[..index]) else {
            continue;
        };
        let comparison = by_head.entry(head.name()).or_insert(Comparison {
            head,
            agreeing: 0,
            findings: Vec::new(),
        });
        match mismatch(cx, member, head, is_by_major) {
            Some(finding) => {
                comparison.findings.push(finding.overlapping(pair_in_manifest(member, head)))
            }
            None => comparison.agreeing += 1,
        }
    }
    by_head.into_values().flat_map(blame_the_odd_one).collect()
}

/// The first member of a family, and how its relatives in one manifest compare with it.
struct Comparison<'w> {
    head: Dependency<'w>,
    agreeing: usize,
    findings: Vec<Finding<'w>>,
}

/// Each finding stays with its own dependency for baselines and ignores, and they are shown as one.
fn blame_the_odd_one(
    Comparison { head, agreeing, mut findings }: Comparison<'_>,
) -> Vec<Finding<'_>> {
    let relatives: Vec<Dependency> =
        findings.iter().filter_map(|finding| finding.dependency).collect();
    let versions: Vec<_> =
        relatives.iter().filter_map(|&relative| resolve::versions(relative)).collect();
    let common = VersionSet::common(versions.iter().map(|set| &**set));
    if relatives.len() <= agreeing + 1 || common.is_empty() {
        return findings;
    }
    let names = listed(relatives.iter().map(|relative| quoted(relative.name())), "and");
    let message = format!(
        "{} is released in lockstep with {names}, but has a different version",
        quoted(head.name())
    );
    let help = format!(
        "give it the same range as the others, {}, and update them together",
        quoted(resolve::deciding_entry(relatives[0]).text())
    );
    for finding in &mut findings {
        finding.message.clone_from(&message);
        finding.help.clone_from(&help);
        finding.label = "differs from the others".to_owned();
        finding.notes.clear();
        finding.source = Some(resolve::deciding_entry(head));
    }
    findings
}

/// The first relative of `member` among the `earlier` members, and whether only their majors must agree.
fn head_of<'w>(
    cx: &Context<'w>,
    families: &Families,
    member: Dependency<'w>,
    earlier: &[Dependency<'w>],
) -> Option<(Dependency<'w>, bool)> {
    let own = cx
        .option(member, |options: &FamilyOptions| options.families.as_ref())
        .map(Vec::as_slice)
        .unwrap_or_default();
    let mut configured = families.configured_for(member.name());
    configured.retain(|family| own.element_offset(family).is_some());
    let head = *earlier
        .iter()
        .find(|dependency| are_related(member.name(), dependency.name(), &configured))?;
    Some((head, configured.is_empty() && needs_only_the_major(member.name())))
}

fn mismatch<'w>(
    cx: &Context<'w>,
    member: Dependency<'w>,
    head: Dependency<'w>,
    is_by_major: bool,
) -> Option<Finding<'w>> {
    let ours = resolve::versions(member)?;
    let theirs = resolve::versions(head)?;

    if ours.is_empty() || theirs.is_empty() {
        return None;
    }
    if ours.intersects(&theirs) || (is_by_major && share_a_major(&ours, &theirs)) {
        return locked_apart(cx, member, head, is_by_major);
    }
    let name = quoted(member.name());
    let other = quoted(head.name());
    let unit = if is_by_major { "major version" } else { "version" };
    let anchor = resolve::deciding_entry(head);
    let finding = cx
        .report(
            member,
            format!(
                "{name} is released in lockstep with {other}, but their ranges share no {unit}"
            ),
        )
        .label(ours.describe())
        .note(anchor.document, anchor.value_span(), theirs.describe());
    Some(finding.caused_by(resolve::deciding_entry(member)).help(if is_by_major {
        "move both to the same major version"
    } else {
        "give both the same range"
    }))
}

/// The finding for two members of a family whose ranges would let them agree, but whose locked
/// versions differ.
fn locked_apart<'w>(
    cx: &Context<'w>,
    member: Dependency<'w>,
    head: Dependency<'w>,
    is_by_major: bool,
) -> Option<Finding<'w>> {
    let ours = locked::version(member)?;
    let theirs = locked::version(head)?;
    if ours == theirs || (is_by_major && ours.major == theirs.major) {
        return None;
    }
    let name = quoted(member.name());
    let other = quoted(head.name());
    let anchor = resolve::deciding_entry(head);
    let finding = cx
        .report(member, format!("{name} is released in lockstep with {other}, but they are locked at {ours} and {theirs}"))
        .label(format!("locked at {ours}"))
        .note(anchor.document, anchor.value_span(), format!("locked at {theirs}"))
        .help("update the two together, so that the lockfile has one version for both");
    Some(finding.caused_by(resolve::deciding_entry(member)))
}

fn share_a_major(ours: &VersionSet, theirs: &VersionSet) -> bool {
    let later = ours.lowest().max(theirs.lowest()).map_or(0, |version| version.major);
    let line = format!("{later}.x").parse::<Range>().map(|range| range.including_prereleases());
    line.is_ok_and(|line| ours.intersects(line.set()) && theirs.intersects(line.set()))
}
