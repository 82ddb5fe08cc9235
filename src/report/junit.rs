//! JUnit XML: a suite for each file, and a case for each finding. A case fails when its finding
//! fails the run, and a clean file has one case that passes.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::Report;
use super::place::Place;
use crate::files::paths;
use crate::rules::Finding;
use crate::syntax::printable;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let clean = report
        .files
        .iter()
        .map(|file| (paths::relative(report.repository, &file.source.path), Vec::new()));
    let mut suites: BTreeMap<String, Vec<&Finding>> = clean.collect();
    for &finding in &report.findings {
        suites.entry(Place::of(finding).path_from(report.repository)).or_default().push(finding);
    }
    let failures =
        |findings: &[&Finding]| findings.iter().filter(|finding| finding.is_failing()).count();
    let tests: usize = suites.values().map(|findings| findings.len().max(1)).sum();

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<testsuites name="rangelint" tests="{tests}" failures="{}" errors="0">"#,
        failures(&report.findings)
    )?;
    for (path, findings) in &suites {
        let file = escape(path);
        let tests = findings.len().max(1);
        let failures = failures(findings);
        writeln!(
            out,
            r#"  <testsuite name="{file}" tests="{tests}" failures="{failures}" errors="0" skipped="0">"#
        )?;
        if findings.is_empty() {
            writeln!(out, r#"    <testcase name="rangelint" classname="{file}" file="{file}"/>"#)?;
        }
        for finding in findings {
            write_case(finding, &file, out)?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn write_case(finding: &Finding, file: &str, out: &mut dyn Write) -> io::Result<()> {
    let rule = finding.rule.id();
    let severity = finding.severity;
    let start = Place::of(finding).start();
    let line = start.line;
    let column = start.column;
    // Services drop a case whose name they have already seen.
    let subject =
        finding.subject.dependency.map(|name| format!(" {}", escape(name))).unwrap_or_default();
    let name = format!("{rule}{subject} at {line}:{column}");
    let message = escape(&finding.message);
    let body =
        format!("{file}:{line}:{column}: {severity}: {message}\nhelp: {}", escape(&finding.help));
    writeln!(out, r#"    <testcase name="{name}" classname="{file}" file="{file}">"#)?;
    if finding.is_failing() {
        writeln!(out, r#"      <failure type="{rule}" message="{message}">{body}</failure>"#)?;
    } else {
        writeln!(out, "      <system-out>{body}</system-out>")?;
    }
    writeln!(out, "    </testcase>")
}

/// `printable` leaves no character that XML forbids.
fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
