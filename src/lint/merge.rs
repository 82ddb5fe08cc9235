//! Shows findings that share a cause once, at the catalog entry or override that is the cause.
//!
//! This comes after ignores and the baseline, which select by the packages that use the entry.

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::rules::{Finding, Note};
use crate::workspace::Dependency;

pub(super) fn merge_at_sources<'w>(findings: &mut Vec<Finding<'w>>) {
    let mut merged: IndexMap<_, Finding, RandomState> = IndexMap::default();
    for finding in findings.extract_if(.., |finding| finding.source.is_some()) {
        let Some(source) = finding.source else { continue };
        let is_user = finding.subject.dependency == Some(source.name());
        let message = if is_user { "used here" } else { "differs from this" };
        let user =
            Note { document: finding.document(), span: finding.span, message: message.into() };
        let severity = finding.severity;
        let exposure = finding.exposure;
        let place = (&source.document.source.name, source.key_span());
        let key = (finding.rule.id(), place, finding.message.clone());
        let shown = merged.entry(key).or_insert_with(|| moved_to(source, finding));
        shown.severity = shown.severity.max(severity);
        shown.exposure = shown.exposure.max(exposure);
        shown.notes.push(user);
    }
    findings.extend(merged.into_values());
}

fn moved_to<'w>(source: Dependency<'w>, mut finding: Finding<'w>) -> Finding<'w> {
    finding.subject = source.into();
    finding.dependency = Some(source);
    finding.at(source.value_span())
}
