//! Members whose ranges for one package share no version.

use foldhash::HashMap;

use crate::resolve::{Exposure, Mismatch, links};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{Overlap, mismatches, report_mismatch};
use crate::semver::Range;
use crate::workspace::{Dependency, DocumentId};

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
    let is_types = mismatch.sides[0].uses[0].name().starts_with("@types/");
    let is_harmless = is_types && are_unrelated_applications(&mismatch);
    let finding = report_mismatch(
        cx,
        mismatch,
        format!("no single version of {name} satisfies the whole workspace: {tally}"),
    );
    if is_harmless {
        finding
            .help("agree on one range, unless these packages target different versions")
            .advisory()
    } else if is_types {
        finding
            .help("agree on one range, because two versions of the same types can be incompatible")
    } else {
        finding.help("agree on one range; to keep a second version on purpose, give it an `npm:` alias or a `group` in the config")
    }
}

/// Whether no package in the conflict is published, and none links one that has an incompatible range.
/// Their types then never meet.
fn are_unrelated_applications(mismatch: &Mismatch) -> bool {
    let mut ranges: HashMap<DocumentId, &Range> = HashMap::default();
    for side in &mismatch.sides {
        ranges.extend(side.uses.iter().map(|user| (user.document.id, side.range)));
    }
    for side in &mismatch.sides {
        for user in &side.uses {
            let dependencies = user.workspace.dependencies_of(user.document);
            let siblings = dependencies
                .filter(|entry| entry.request.may_lead_to_sibling())
                .filter_map(links::linked_sibling);
            let mut theirs = siblings.filter_map(|sibling| ranges.get(&sibling.id));
            if user.document.is_published() || theirs.any(|range| !range.intersects(side.range)) {
                return false;
            }
        }
    }
    true
}

/// The finding is in a sample, even where the samples are the majority.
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
    .help("no action is needed if a sample uses that version on purpose; otherwise agree on one range");
    finding.exposure = Some(Exposure::Sample);
    finding
}
