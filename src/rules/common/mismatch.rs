//! What the rules about differing ranges share.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::phrase::{counted, quoted};
use crate::resolve::{Mismatch, find_mismatches};
use crate::rules::api::{Context, Finding, RangeGroup};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overlap {
    /// No version satisfies every side.
    None,
    Some,
}

/// Calls `check` on each mismatch that has this overlap.
pub fn mismatches<'w>(
    cx: &Context<'w>,
    overlap: Overlap,
    check: impl Fn(Mismatch<'w>) -> Option<Finding<'w>> + Sync + Send,
) -> Vec<Finding<'w>> {
    // If the config leaves some uses out of this rule, it cannot share its mismatches.
    let own = Mutex::default();
    let store = if cx.config.varies(cx.rule.info) { &own } else { &cx.shared.mismatches };
    let wanted: Vec<Mismatch> = store
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .get_or_insert_with(|| {
            find_mismatches(cx.workspace, cx.participation(), |user| {
                cx.config.group_of(user.into())
            })
        })
        .extract_if(.., |mismatch| mismatch.common().is_empty() == (overlap == Overlap::None))
        .collect();
    wanted.into_par_iter().filter_map(check).collect()
}

pub fn report_mismatch<'w>(
    cx: &Context<'w>,
    mismatch: Mismatch<'w>,
    message: String,
) -> Finding<'w> {
    let mut groups = Vec::new();
    for side in mismatch.sides {
        let count = counted(side.uses.len(), "use");
        let label =
            format!("{count} of {}: {}", quoted(side.range.text()), side.range.set().describe());
        groups.push(RangeGroup { range: side.range, label, uses: side.uses });
    }
    let mut finding = cx.report(groups[0].uses[0], message).label(&groups[0].label);
    finding.groups = groups;
    finding
}
