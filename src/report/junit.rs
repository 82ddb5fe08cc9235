//! JUnit XML: a suite for each file, and a case for each finding. A case fails when its finding
//! fails the run, and a clean file has one case that passes.

use std::collections::BTreeMap;
use std::io;

use super::place::Place;
use super::{Output, Report, say};
use crate::files::paths;
use crate::rules::Finding;
use crate::syntax::{Printable, compose, printable};

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    let mut suites: BTreeMap<String, Vec<&Finding>> = BTreeMap::new();
    for file in report.files {
        suites.insert(paths::relative(report.repository, &file.source.path), Vec::new());
    }
    for &finding in &report.findings {
        suites.entry(Place::of(finding).path_from(report.repository)).or_default().push(finding);
    }
    let tests: usize = suites.values().map(|findings| findings.len().max(1)).sum();

    out.line(r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    say!(
        out,
        r#"<testsuites name="rangelint" tests="{tests}" failures="{failures}" errors="0">"#,
        tests,
        failures = count_failures(&report.findings),
    )?;
    for (path, findings) in &suites {
        write_suite(&escape(path), findings, out)?;
    }
    out.line("</testsuites>")
}

fn write_suite(file: &Printable, findings: &[&Finding], out: &mut Output) -> io::Result<()> {
    say!(
        out,
        r#"  <testsuite name="{file}" tests="{tests}" failures="{failures}" errors="0" skipped="0">"#,
        file,
        tests = findings.len().max(1),
        failures = count_failures(findings),
    )?;
    if findings.is_empty() {
        say!(out, r#"    <testcase name="rangelint" classname="{file}" file="{file}"/>"#, file)?;
    }
    for finding in findings {
        write_case(finding, file, out)?;
    }
    out.line("  </testsuite>")
}

fn write_case(finding: &Finding, file: &Printable, out: &mut Output) -> io::Result<()> {
    let rule = finding.rule.id();
    let start = Place::of(finding).start();
    let position = compose!("{line}:{column}", line = start.line, column = start.column);
    // Services drop a case whose name they have already seen.
    let name = match finding.subject.dependency {
        Some(name) => compose!("{rule} {name} at {position}", rule, name = escape(name), position),
        None => compose!("{rule} at {position}", rule, position),
    };
    let message = escape(&finding.message);
    let body = compose!(
        "{file}:{position}: {severity}: {message}\nhelp: {help}",
        file,
        position,
        severity = finding.severity,
        message,
        help = escape(&finding.help),
    );
    say!(out, r#"    <testcase name="{name}" classname="{file}" file="{file}">"#, name, file)?;
    if finding.is_failing() {
        say!(
            out,
            r#"      <failure type="{rule}" message="{message}">{body}</failure>"#,
            rule,
            message,
            body,
        )?;
    } else {
        say!(out, "      <system-out>{body}</system-out>", body)?;
    }
    out.line("    </testcase>")
}

fn count_failures(findings: &[&Finding]) -> usize {
    findings.iter().filter(|finding| finding.is_failing()).count()
}

/// `printable` leaves no character that XML forbids.
fn escape(text: &str) -> Printable {
    printable(text).escaped(&[('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")])
}
