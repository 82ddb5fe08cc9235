//! Shows the findings that a rule gave one `Fold` as one finding.

use std::cmp::Reverse;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::phrase::counted;
use crate::rules::Finding;

/// A folded finding points at this many of its other causes.
const MAX_NOTES: usize = 3;

/// Takes the findings that have a fold, in groups that each start with the one to show.
pub(super) fn take_groups<'w>(findings: &mut Vec<Finding<'w>>) -> Vec<Vec<Finding<'w>>> {
    let mut groups: IndexMap<(&str, String), Vec<Finding>, RandomState> = IndexMap::default();
    for finding in findings.extract_if(.., |finding| finding.fold.is_some()) {
        if let Some(fold) = &finding.fold {
            let file = if fold.spans_files { "" } else { &finding.document().source.name };
            groups.entry((file, fold.key.clone())).or_default().push(finding);
        }
    }
    let mut groups: Vec<Vec<Finding>> = groups.into_values().collect();
    for group in &mut groups {
        group.sort_by(|a, b| order(a).cmp(&order(b)));
    }
    groups
}

fn order<'f>(finding: &'f Finding) -> impl Ord + use<'f> {
    let file = &*finding.document().source.name;
    (Reverse((rank(finding), finding.severity)), file, finding.span, finding.causes.as_slice())
}

fn rank(finding: &Finding) -> u8 {
    finding.fold.as_ref().map_or(0, |fold| fold.rank)
}

pub(super) fn fold(findings: &mut Vec<Finding>) {
    let groups = take_groups(findings);
    findings.extend(groups.into_iter().filter_map(fold_group));
}

fn fold_group(mut group: Vec<Finding>) -> Option<Finding> {
    let highest = rank(group.first()?);
    group.retain(|finding| rank(finding) == highest);
    // A catalog entry or an override is reported once for each of its users.
    group.dedup_by(|later, first| {
        std::ptr::eq(later.document(), first.document())
            && later.span == first.span
            && (later.dependency.is_some() || later.message == first.message)
    });
    let mut group = group.into_iter();
    let mut shown = group.next()?;
    if group.len() > 0 {
        let noun = shown.fold.as_ref()?.noun;
        shown.message += &format!(" (and {})", counted(group.len(), &format!("more {noun}")));
    }
    for other in group.take(MAX_NOTES) {
        shown = shown.note(other.document(), other.span, other.fold?.note);
    }
    Some(shown)
}
