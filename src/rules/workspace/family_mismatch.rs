//! Packages that are released in lockstep, at ranges that share no version.

use crate::phrase::quoted;
use crate::resolve::{self, locked};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{
    Families, FamilyOptions, are_related, built_in_family, needs_only_the_major,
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

/// Compares each dependency with the first of its family, so that one stray gives one finding.
fn check_manifest<'w>(
    cx: &Context<'w>,
    families: &Families,
    members: &[Dependency<'w>],
) -> Vec<Finding<'w>> {
    let mut ranked = members.to_vec();
    ranked.sort_by_key(|dependency| {
        built_in_family(dependency.name()).map_or(usize::MAX, |(_, rank)| rank)
    });
    ranked
        .iter()
        .enumerate()
        .filter_map(|(index, &member)| mismatch(cx, families, member, &ranked[..index]))
        .collect()
}

/// Compares `member` with its first relative among the `earlier` members.
fn mismatch<'w>(
    cx: &Context<'w>,
    families: &Families,
    member: Dependency<'w>,
    earlier: &[Dependency<'w>],
) -> Option<Finding<'w>> {
    let own = cx
        .option(member, |options: &FamilyOptions| options.families.as_ref())
        .map(Vec::as_slice)
        .unwrap_or_default();
    let mut configured = families.configured_for(member.name());
    configured.retain(|family| own.element_offset(family).is_some());
    let head = *earlier
        .iter()
        .find(|dependency| are_related(member.name(), dependency.name(), &configured))?;
    let ours = resolve::versions(member)?;
    let theirs = resolve::versions(head)?;
    let is_by_major = configured.is_empty() && needs_only_the_major(member.name());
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
    Some(finding.caused_by(resolve::deciding_entry(member)).help("give both the same range"))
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
