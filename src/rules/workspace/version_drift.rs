//! Members whose ranges for one package differ, but share a version.

use std::collections::BTreeSet;

use crate::phrase::{listed, quoted};
use crate::resolve::{self, Exposure, Mismatch, links};
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::rules::common::{
    Families, Overlap, allowed_styles, allows_style, mismatches, report_mismatch,
};
use crate::semver::{Range, Style, Version, VersionSet};
use crate::workspace::{Dependency, Field};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let families = Families::of(cx.config);
    mismatches(cx, Overlap::Some, |mut mismatch| {
        // An open range has its own finding, and differs from everything.
        mismatch.sides.retain(|side| side.range.is_bounded());
        for side in &mut mismatch.sides {
            side.uses.retain(|&dependency| !is_required_pin(cx, dependency));
        }
        mismatch.sides.retain(|side| !side.uses.is_empty());
        let mismatch = Mismatch::between(mismatch.sides)?;
        let message =
            format!("the ranges for {} have drifted apart: {}", mismatch.name(), mismatch.tally());
        let fix = raise_lower_bounds(cx, &families, &mismatch);
        let help = match &fix {
            Some(fix) => fix.description.clone(),
            None => format!(
                "write the same range everywhere; the versions that satisfy all of them are: {}",
                mismatch.common().describe()
            ),
        };
        Some(report_mismatch(cx, mismatch, message).help(help).fix(fix))
    })
}

/// A pin that `range-style` demands differs from the other ranges on purpose.
fn is_required_pin(cx: &Context, dependency: Dependency) -> bool {
    dependency.range().is_some_and(|range| range.style() == Some(Style::Exact))
        && allowed_styles(cx, dependency) == Some(&[Style::Exact])
}

/// Raises each lower bound to the highest relevant one, so that no package loses a feature that it
/// needs.
fn raise_lower_bounds<'w>(
    cx: &Context<'w>,
    families: &Families,
    mismatch: &Mismatch<'w>,
) -> Option<Fix<'w>> {
    let lower_bounds = LowerBounds::of(mismatch);
    let mut edits = Vec::new();
    let mut written = BTreeSet::new();
    for &dependency in mismatch.sides.iter().flat_map(|side| &side.uses) {
        let Some(lower_bound) = lower_bounds.for_exposure(Exposure::of(dependency)) else {
            continue;
        };
        let Some(range) = dependency.range() else { continue };
        let Some(style) = style_at(range, lower_bound) else { continue };
        if !allows_style(cx, dependency, style)
            || is_tied(dependency, families, &style.around(lower_bound))
        {
            continue;
        }
        let raised = style.write(lower_bound);
        let Some(mut fix) = Fix::range(Safety::Unsafe, dependency, &raised) else { continue };
        edits.append(&mut fix.edits);
        written.insert(format!("{} to {}", quoted(range.text()), quoted(&raised)));
    }
    let description = format!("raise {}", listed(written, "and"));
    (!edits.is_empty()).then_some(Fix { safety: Safety::Unsafe, description, edits })
}

/// The highest lower bound among the floating ranges that are shipped, that are not in a sample, and of
/// all. A pin is not a lower bound: it says what one package wants, not what the others need.
struct LowerBounds<'w>([Option<&'w Version>; 3]);

impl<'w> LowerBounds<'w> {
    fn of(mismatch: &Mismatch<'w>) -> Self {
        let floating = mismatch.sides.iter().filter(|side| floats(side.range));
        Self([Exposure::Shipped, Exposure::Tool, Exposure::Sample].map(|least| {
            let counting = floating.clone().filter(|side| {
                side.uses.iter().any(|dependency| Exposure::of(*dependency) >= least)
            });
            counting.filter_map(|side| side.range.lowest()).max()
        }))
    }

    fn for_exposure(&self, exposure: Exposure) -> Option<&'w Version> {
        match exposure {
            Exposure::Shipped => self.0[0],
            Exposure::Run | Exposure::Tool => self.0[1],
            Exposure::Sample => self.0[2],
        }
    }
}

/// A range of any other shape was written on purpose, so no fix changes it.
fn floats(range: &Range) -> bool {
    range.style().is_some_and(|style| style != Style::Exact) && range.set().single().is_none()
}

/// The style of `range`, if writing that around `lower_bound` raises the lower bound and keeps the
/// upper bound.
fn style_at(range: &Range, lower_bound: &Version) -> Option<Style> {
    let style = range.style().filter(|style| floats(range) && style.suits(lower_bound))?;
    (range.lowest()? < lower_bound
        && upper_bound(&style.around(lower_bound)) == upper_bound(range.set()))
    .then_some(style)
}

fn upper_bound(set: &VersionSet) -> Option<Version> {
    set.releases().last().and_then(|run| run.high.clone())
}

/// Whether a dependency cannot move to `versions` alone: it tests the lower bound of its package's own
/// peer range, its family would stay behind, or a sibling's peer range might.
fn is_tied(dependency: Dependency, families: &Families, versions: &VersionSet) -> bool {
    let workspace = dependency.workspace;
    let siblings = (workspace.dependencies_of(dependency.document))
        .filter(|dependency| {
            dependency.request.sibling_risks.sibling_with_peers && dependency.field().is_direct()
        })
        .filter_map(links::linked_sibling);
    let mut their_peers = siblings
        .flat_map(|sibling| workspace.dependencies_named(sibling, dependency.name()))
        .filter(|dependency| dependency.field() == Field::Peer);
    dependency.namesakes().any(|dependency| dependency.field() == Field::Peer)
        || families.has_relative(dependency)
        || their_peers
            .any(|peer| resolve::versions(peer).is_some_and(|set| !set.intersects(versions)))
}
