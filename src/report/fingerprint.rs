//! Identifiers for findings that stay the same when lines move.

use foldhash::HashMap;
use sha2::{Digest, Sha256};

use super::Report;
use crate::lint::Identity;

/// A distinct fingerprint for each finding. Services store them, so their input must never change.
pub(super) fn fingerprints(report: &Report) -> Vec<String> {
    let mut seen: HashMap<Identity, usize> = HashMap::default();
    let each = report.findings.iter().map(|finding| {
        let identity = Identity::new(finding, &finding.subject, report.repository);
        let text = serde_json::to_string(&identity).unwrap_or_default();
        let nth = seen.entry(identity).and_modify(|count| *count += 1).or_default();
        digest(format!("{text}{nth}").as_bytes())
    });
    each.collect()
}

/// The hash of `bytes`, as 128 bits in hexadecimal.
pub(super) fn digest(bytes: &[u8]) -> String {
    let value =
        Sha256::digest(bytes).iter().take(16).fold(0, |value, &byte| value << 8 | u128::from(byte));
    format!("{value:032x}")
}
