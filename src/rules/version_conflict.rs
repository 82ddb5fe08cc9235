//! Members whose ranges for one package share no version.

use super::kit::{Check, Context, Dispute, Finding, Overlap, disputes};
use crate::workspace::{Dependency, Exposure};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let has_samples = cx.workspace.documents.iter().any(|document| document.is_sample);
    disputes(cx, Overlap::None, |dispute| {
        if !has_samples
            || !dispute.sides.iter().flat_map(|side| &side.uses).any(|&it| is_sample(it))
        {
            return Some(report(cx, dispute));
        }
        let serious = dispute.among(|it| !is_sample(it)).filter(|it| it.common().is_empty());
        Some(serious.map_or_else(|| report_samples(cx, dispute), |serious| report(cx, serious)))
    })
}

fn is_sample(dependency: Dependency) -> bool {
    dependency.exposure() == Exposure::Sample
}

fn report<'w>(cx: &Context<'w>, dispute: Dispute<'w>) -> Finding<'w> {
    let (name, tally) = (dispute.name(), dispute.tally());
    dispute
        .report(cx, format!("no one version of {name} suits the whole workspace: {tally}"))
        .help("agree on one range; to keep a second version on purpose, give it an `npm:` alias")
}

/// The finding stands in a sample, even where the samples are the majority.
fn report_samples<'w>(cx: &Context<'w>, mut dispute: Dispute<'w>) -> Finding<'w> {
    let sides = &mut dispute.sides;
    if let Some(odd) = sides.iter().position(|side| side.uses.iter().all(|&it| is_sample(it))) {
        sides[..=odd].rotate_right(1);
    }
    let (name, tally) = (dispute.name(), dispute.tally());
    let mut finding =
        dispute.report(cx, format!("samples bring in a second version of {name}: {tally}")).help(
            "nothing to do if a sample shows that version on purpose; otherwise agree on one range",
        );
    finding.exposure = Some(Exposure::Sample);
    finding
}
