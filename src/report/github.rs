//! GitHub Actions workflow commands, which become annotations on the diff.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::fingerprint::digest;
use super::place::Place;
use super::{Report, pretty};
use crate::config::Severity;
use crate::syntax::printable;

/// Errors come first, because GitHub shows only ten annotations of a kind for each step.
pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut findings = report.findings.clone();
    findings.sort_by_key(|finding| Reverse(finding.severity));
    for finding in findings {
        let level =
            if finding.severity == Severity::Info { "notice" } else { finding.severity.name() };
        let place = Place::of(finding);
        let file = property(&place.path_from(report.repository));
        let start = place.start();
        let end = place.end();
        write!(out, "::{level} file={file},line={},endLine={}", start.line, end.line)?;
        // Columns are refused on an annotation that spans lines.
        if start.line == end.line {
            write!(out, ",col={},endColumn={}", start.column, end.column)?;
        }
        let title = property(&format!("rangelint ({})", finding.rule.id()));
        writeln!(
            out,
            ",title={title}::{}%0Ahelp: {}",
            data(&finding.message),
            data(&finding.help)
        )?;
    }
    Ok(())
}

/// The report quotes manifests, so the runner is told to obey nothing in it. The token that ends
/// the pause is a hash of the report, which the report cannot contain.
pub(super) fn write_with_pretty(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    write(report, out)?;
    let mut readable = Vec::new();
    pretty::write(report, &mut readable)?;
    if readable.is_empty() {
        return Ok(());
    }
    let token = digest(&readable);
    writeln!(out, "::stop-commands::{token}")?;
    out.write_all(&readable)?;
    writeln!(out, "::{token}::")
}

/// `printable` has already spelled out any line break.
fn data(text: &str) -> String {
    printable(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
