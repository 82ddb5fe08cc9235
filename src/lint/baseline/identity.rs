//! Identifies a finding independently of its line number.

use std::borrow::Cow;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::config::Subject;
use crate::files::paths;
use crate::rules::Finding;
use crate::syntax::mask;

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
    /// One of the finding's causes. An entry without one hides them all, as in format 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
}

impl Identity {
    /// `subject` is the finding's own, or one use in its groups. The file is named from `base`.
    pub fn new(finding: &Finding, subject: &Subject, base: &Path) -> Self {
        let identity = Self {
            file: paths::relative(base, &subject.document.source.path),
            rule: finding.rule.id().to_owned(),
            field: subject.field.map(Into::into),
            dependency: subject.dependency.map(Into::into),
            specifier: subject.specifier.map(Into::into),
            detail: finding.detail.clone(),
            cause: None,
        };
        identity.masked()
    }

    /// The baseline entries for one subject of a finding: one for each cause, if it has causes.
    pub fn entries(finding: &Finding, subject: &Subject, base: &Path) -> Vec<Self> {
        let identity = Self::new(finding, subject, base);
        if finding.causes.is_empty() {
            return vec![identity];
        }
        let causes = finding.causes.iter().map(|cause| Some(mask(cause).into_owned()));
        causes.map(|cause| Self { cause, ..identity.clone() }).collect()
    }

    /// A stored entry is masked too, because an earlier release masked less.
    pub(super) fn masked(mut self) -> Self {
        let texts = [&mut self.field, &mut self.dependency, &mut self.specifier, &mut self.detail];
        for text in texts.into_iter().flatten() {
            if let Cow::Owned(masked) = mask(text) {
                *text = masked;
            }
        }
        self
    }
}
