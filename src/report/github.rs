//! GitHub Actions workflow commands, which become annotations on the diff.

use std::cmp::Reverse;
use std::io;

use super::fingerprint::digest;
use super::place::Place;
use super::{Output, Report, pretty, say};
use crate::config::Severity;
use crate::syntax::{Printable, compose, printable};

/// Errors come first, because GitHub shows only ten annotations of a kind for each step.
pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    let mut findings = report.findings.clone();
    findings.sort_by_key(|finding| Reverse(finding.severity));
    for finding in findings {
        let level =
            if finding.severity == Severity::Info { "notice" } else { finding.severity.name() };
        let place = Place::of(finding);
        say!(
            out,
            "::{level} file={file},{region},title=rangelint ({rule})::{message}%0Ahelp: {help}",
            level,
            file = property(&place.path_from(report.repository)),
            region = region(place),
            rule = finding.rule.id(),
            message = data(&finding.message),
            help = data(&finding.help),
        )?;
    }
    Ok(())
}

/// The report quotes manifests, so workflow commands are turned off around it. The token that turns
/// them on again is a hash of the report, which the report cannot contain.
#[expect(clippy::disallowed_methods, reason = "the bytes were written through an `Output`")]
pub(super) fn write_with_pretty(report: &Report, out: &mut Output) -> io::Result<()> {
    write(report, out)?;
    let mut readable = Vec::new();
    pretty::write(report, &mut Output::new(&mut readable))?;
    if readable.is_empty() {
        return Ok(());
    }
    let token = printable(&digest(&readable));
    say!(out, "::stop-commands::{token}", token)?;
    out.unchecked().write_all(&readable)?;
    say!(out, "::{token}::", token)
}

fn region(place: Place) -> Printable {
    let start = place.start();
    let end = place.end();
    let mut region = compose!("line={start},endLine={end}", start = start.line, end = end.line);
    // GitHub refuses columns on an annotation that spans lines.
    if start.line == end.line {
        region.push(compose!(
            ",col={start},endColumn={end}",
            start = start.column,
            end = end.column
        ));
    }
    region
}

/// `printable` has already escaped any line break.
fn data(text: &str) -> Printable {
    printable(text).escaped(&[('%', "%25")])
}

fn property(text: &str) -> Printable {
    data(text).escaped(&[(':', "%3A"), (',', "%2C")])
}
