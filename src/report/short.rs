//! A finding a line, as compilers write them.

use std::io::{self, Write};

use super::Report;
use super::place::Place;
use crate::syntax::printable;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    report.findings.iter().try_for_each(|finding| {
        let severity = report.palette.severity(finding.severity, finding.severity);
        let place = Place::of(finding);
        let rule = finding.rule.id();
        writeln!(out, "{place}: {severity}[{rule}]: {}", printable(&finding.message))
    })
}
