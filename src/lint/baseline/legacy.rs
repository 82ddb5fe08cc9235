//! Baseline entries as earlier releases wrote them. They still hide the same findings.

use std::collections::BTreeSet;

use super::identity::Identity;
use crate::syntax::MASK;
use crate::wildcard;

/// The rules that took over some findings of another: the current id, and the earlier one.
const SUCCESSORS: [(&str, &str); 2] =
    [("dist-tag", "misread-range"), ("missing-path", "unknown-workspace-package")];

/// The entry that an earlier release would have written for `identity`. `specifier` is not masked.
pub(super) fn former_entry<'b>(
    entries: &'b BTreeSet<Identity>,
    identity: &Identity,
    specifier: Option<&str>,
) -> Option<&'b Identity> {
    let specifier = specifier?;
    for (current, earlier) in SUCCESSORS {
        if current == identity.rule
            && let Some(entry) = entry_under_rule(entries, identity, earlier, specifier)
        {
            return Some(entry);
        }
    }
    entry_under_rule(entries, identity, &identity.rule, specifier)
}

fn entry_under_rule<'b>(
    entries: &'b BTreeSet<Identity>,
    identity: &Identity,
    rule: &str,
    specifier: &str,
) -> Option<&'b Identity> {
    let lowest =
        Identity { rule: rule.to_owned(), specifier: None, detail: None, ..identity.clone() };
    for entry in entries.range(&lowest..) {
        if entry.file != lowest.file
            || entry.rule != lowest.rule
            || entry.field != lowest.field
            || entry.dependency != lowest.dependency
        {
            break;
        }
        // Which parts of a specifier are masked has changed between releases.
        if entry.detail == identity.detail
            && entry.cause.is_none()
            && entry
                .specifier
                .as_ref()
                .is_some_and(|stored| wildcard::matches_with(MASK, stored, specifier))
        {
            return Some(entry);
        }
    }
    None
}
