//! Baseline entries as earlier releases wrote them. They keep hiding what they were written for.

use super::identity::Identity;
use crate::rules::Finding;

/// Rules that took over some of another's findings: the present id, and the earlier one.
const SUCCESSORS: [(&str, &str); 2] =
    [("dist-tag", "misread-range"), ("missing-path", "unknown-workspace-package")];

/// What an earlier release would have written in place of `identity`, where that differs.
pub(super) fn former_identities(finding: &Finding, identity: &Identity) -> Vec<Identity> {
    let earlier = SUCCESSORS.iter().filter(|(rule, _)| *rule == finding.rule.id());
    earlier.map(|(_, rule)| Identity { rule: (*rule).to_owned(), ..identity.clone() }).collect()
}
