//! One line per finding, as compilers write them.

use std::io;

use super::place::Place;
use super::{Output, Report, say};
use crate::syntax::printable;

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    for finding in &report.findings {
        say!(
            out,
            "{place}: {severity}[{rule}]: {message}",
            place = Place::of(finding),
            severity = report.palette.severity(finding.severity, finding.severity),
            rule = finding.rule.id(),
            message = printable(&finding.message),
        )?;
    }
    Ok(())
}
