//! Keeps the findings of only one rule where two rules report the same fact.

use foldhash::HashMap;

use super::outcome::Hidden;
use crate::config::Severity;
use crate::rules::Finding;

/// Of each pair of rules that overlap, the one that is kept if the findings are equally severe.
const PREFERRED: [&str; 3] = ["vulnerable-version", "deprecated-dependency", "family-mismatch"];

/// The most severe rule is kept. A finding that an ignore or the baseline hides also hides the other
/// rule's finding in the same file.
pub(super) fn drop_overlaps(shown: &mut Vec<Finding>, hidden: &[(Finding, Hidden)]) {
    let mut accepted: HashMap<&str, Vec<&Finding>> = HashMap::default();
    for (finding, _) in hidden {
        if let Some(fact) = &finding.overlap {
            accepted.entry(fact).or_default().push(finding);
        }
    }
    shown.retain(|finding| {
        let same_fact = finding.overlap.as_deref().and_then(|fact| accepted.get(fact));
        !same_fact.into_iter().flatten().any(|other| is_twin(finding, other))
    });

    let mut best = HashMap::default();
    for finding in shown.iter() {
        if let Some(fact) = &finding.overlap {
            let known = best.entry(fact.clone()).or_insert(precedence(finding));
            *known = precedence(finding).max(*known);
        }
    }
    shown.retain(|finding| {
        finding.overlap.as_ref().is_none_or(|fact| best[fact].1 == precedence(finding).1)
    });
}

fn is_twin(finding: &Finding, other: &Finding) -> bool {
    let is_same_file = std::ptr::eq(finding.document(), other.document());
    let is_its_source = finding.source.is_some() && finding.source == other.dependency;
    finding.rule.id() != other.rule.id() && (is_same_file || is_its_source)
}

fn precedence(finding: &Finding) -> (Severity, bool) {
    (finding.severity, PREFERRED.contains(&finding.rule.id()))
}
