//! Members whose ranges for one package share no version.

use crate::resolve::{Exposure, Mismatch};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{Overlap, mismatches, report_mismatch};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let has_samples = cx.workspace.documents.iter().any(|document| document.is_sample);
    mismatches(cx, Overlap::None, |mismatch| {
        if !has_samples
            || !mismatch
                .sides
                .iter()
                .flat_map(|side| &side.uses)
                .any(|&dependency| is_sample(dependency))
        {
            return Some(report(cx, mismatch));
        }
        let serious = mismatch
            .among(|dependency| !is_sample(dependency))
            .filter(|mismatch| mismatch.common().is_empty());
        Some(serious.map_or_else(|| report_samples(cx, mismatch), |serious| report(cx, serious)))
    })
}

fn is_sample(dependency: Dependency) -> bool {
    Exposure::of(dependency) == Exposure::Sample
}

fn report<'w>(cx: &Context<'w>, mismatch: Mismatch<'w>) -> Finding<'w> {
    let name = mismatch.name();
    let tally = mismatch.tally();
    report_mismatch(
        cx,
        mismatch,
        format!("no one version of {name} suits the whole workspace: {tally}"),
    )
    .help("agree on one range; to keep a second version on purpose, give it an `npm:` alias")
}

/// The finding stands in a sample, even where the samples are the majority.
fn report_samples<'w>(cx: &Context<'w>, mut mismatch: Mismatch<'w>) -> Finding<'w> {
    let sides = &mut mismatch.sides;
    if let Some(odd) =
        sides.iter().position(|side| side.uses.iter().all(|&dependency| is_sample(dependency)))
    {
        sides[..=odd].rotate_right(1);
    }
    let name = mismatch.name();
    let tally = mismatch.tally();
    let mut finding = report_mismatch(
        cx,
        mismatch,
        format!("samples bring in a second version of {name}: {tally}"),
    )
    .help("nothing to do if a sample shows that version on purpose; otherwise agree on one range");
    finding.exposure = Some(Exposure::Sample);
    finding
}
