//! Baseline entries as earlier releases wrote them. They keep hiding what they were written for.

use std::collections::BTreeSet;

use super::identity::Identity;
use crate::syntax::MASK;

/// Rules that took over some of another's findings: the present id, and the earlier one.
const SUCCESSORS: [(&str, &str); 2] =
    [("dist-tag", "misread-range"), ("missing-path", "unknown-workspace-package")];

/// The entry that an earlier release would have written for `identity`. `specifier` is unmasked.
pub(super) fn former_entry<'b>(
    entries: &'b BTreeSet<Identity>,
    identity: &Identity,
    specifier: &str,
) -> Option<&'b Identity> {
    let predecessors =
        SUCCESSORS.iter().filter(|(rule, _)| *rule == identity.rule).map(|former| former.1);
    predecessors.chain([identity.rule.as_str()]).find_map(|rule| {
        let first =
            Identity { rule: rule.to_owned(), specifier: None, detail: None, ..identity.clone() };
        let is_alike = |entry: &&Identity| {
            (&entry.file, &entry.rule, &entry.field, &entry.dependency)
                == (&first.file, &first.rule, &first.field, &first.dependency)
        };
        entries.range(&first..).take_while(is_alike).find(|entry| {
            entry.detail == identity.detail
                && entry.cause.is_none()
                && entry.specifier.as_ref().is_some_and(|stored| is_masking_of(stored, specifier))
        })
    })
}

/// Whether `masked` is `text` with some parts masked. Which parts has changed between releases.
fn is_masking_of(masked: &str, text: &str) -> bool {
    let Some((start, rest)) = masked.split_once(MASK) else { return masked == text };
    let (middle, end) = rest.rsplit_once(MASK).unwrap_or(("", rest));
    let inner = text.strip_prefix(start).and_then(|text| text.strip_suffix(end));
    inner
        .and_then(|inner| {
            middle.split(MASK).try_fold(inner, |rest, part| Some(rest.split_once(part)?.1))
        })
        .is_some()
}
