//! GitLab's Code Quality report.

use std::io;
use std::path::Path;

use serde_json::{Value, json};

use super::Output;
use super::Report;
use super::fingerprint::fingerprints;
use super::json_writer::{self, Lazy};
use super::place::Place;
use crate::config::Severity;
use crate::rules::Finding;

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    let fingerprints = fingerprints(report);
    let issues = Lazy(|| {
        let findings = report.findings.iter().zip(&fingerprints);
        findings.map(|(finding, fingerprint)| issue(finding, fingerprint, report.repository))
    });
    json_writer::write(&issues, out)
}

fn issue(finding: &Finding, fingerprint: &str, repository: &Path) -> Value {
    let place = Place::of(finding);
    json!({
        "description": finding.message,
        "check_name": finding.rule.id(),
        "fingerprint": fingerprint,
        "severity": match finding.severity {
            Severity::Error => "major",
            Severity::Warning => "minor",
            Severity::Info | Severity::Off => "info",
        },
        "location": {
            "path": place.path_from(repository),
            "lines": { "begin": place.start().line, "end": place.end().line },
        },
    })
}
