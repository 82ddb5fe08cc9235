//! What makes a finding the same finding after lines have moved.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::config::Subject;
use crate::rules::Finding;
use crate::syntax::mask;
use crate::workspace::paths;

/// An entry of the baseline, and the source of every fingerprint. It holds no secret.
/// The fields are in the order that the baseline is sorted by.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Identity {
    pub file: String,
    pub rule: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dependency: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub specifier: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
}

impl Identity {
    /// `subject` is the finding's own, or one use in its camps. The file is named from `base`.
    pub fn new(finding: &Finding, subject: &Subject, base: &Path) -> Self {
        let masked = |text: Option<&str>| text.map(|text| mask(text).into_owned());
        Self {
            file: paths::relative(base, &subject.document.source.path),
            rule: finding.rule.id().to_owned(),
            field: masked(subject.field),
            dependency: masked(subject.dependency),
            specifier: masked(subject.specifier),
            detail: masked(finding.detail.as_deref()),
        }
    }
}
