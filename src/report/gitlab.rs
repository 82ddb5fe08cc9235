//! GitLab's Code Quality report.

use std::io::{self, Write};

use serde_json::json;

use super::Report;
use super::fingerprint::fingerprints;
use super::json_writer::{self, Lazy, Masked};
use super::place::Place;
use crate::config::Severity;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let fingerprints = fingerprints(report);
    let issues = || {
        report.findings.iter().zip(&fingerprints).map(|(finding, fingerprint)| {
            let place = Place::of(finding);
            json!({
                "description": Masked(&finding.message),
                "check_name": finding.rule.id(),
                "fingerprint": fingerprint,
                "severity": match finding.severity {
                    Severity::Error => "major",
                    Severity::Warning => "minor",
                    Severity::Info | Severity::Off => "info",
                },
                "location": {
                    "path": place.path_from(report.repository),
                    "lines": { "begin": place.start().line, "end": place.end().line },
                },
            })
        })
    };
    json_writer::write(&Lazy(issues), out)
}
