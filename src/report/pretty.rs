//! The pretty report: what is drawn, what is folded, and in which order. The least important
//! findings come first, so that errors are next to the summary.

use std::io;

use foldhash::fast::RandomState;
use indexmap::IndexSet;
use rayon::prelude::*;

use super::diagnostic::{Diagnostic, Painter, diagnostics};
use super::{Output, Report};
use crate::config::Severity;
use crate::phrase::{counted, listed_briefly, quoted};
use crate::rules::Finding;
use crate::syntax::{Printable, compose, printable};

/// This many diagnostics of one rule are drawn, and the rest get one line each.
const MAX_DRAWN: usize = 3;
/// More infos than this are folded to one line per rule.
const MAX_INFOS: usize = 5;
const MAX_NAMES: usize = 3;

/// Diagnostics are drawn in parallel, this many at a time.
const BATCH: usize = 512;

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    let painter = Painter { palette: report.palette, is_verbose: report.is_verbose };
    let (infos, others): (Vec<_>, Vec<_>) = diagnostics(&report.findings)
        .into_iter()
        .partition(|diagnostic| !report.is_verbose && is_passing_info(diagnostic.first()));

    let folds_infos = infos.len() > MAX_INFOS;
    for of_rule in infos.chunk_by(|a, b| folds_infos && a.heading() == b.heading()) {
        match of_rule {
            [only] => out.line(painter.line(only))?,
            several => out.line(folded(several, painter))?,
        }
    }
    if !infos.is_empty() {
        out.line("")?;
    }
    let mut is_abridged = folds_infos;
    for of_rule in others.chunk_by(|a, b| a.heading() == b.heading()) {
        let (drawn, rest) = of_rule.split_at(of_rule.len().min(painter.limit(MAX_DRAWN)));
        write_each(drawn, |diagnostic| painter.draw(diagnostic), out)?;
        write_each(rest, |diagnostic| painter.line(diagnostic), out)?;
        if !rest.is_empty() {
            out.line("")?;
        }
        is_abridged |= !rest.is_empty()
            || drawn.iter().any(|diagnostic| painter.leaves_out_places(diagnostic));
    }
    let Some((_, rule)) = others.last().or(infos.last()).map(Diagnostic::heading) else {
        return Ok(());
    };
    let more = if is_abridged { " `--verbose` shows everything in full." } else { "" };
    let hint = compose!("`rangelint rule {rule}` explains that rule.{more}", rule, more);
    out.line(report.palette.faint(hint))
}

fn is_passing_info(finding: &Finding) -> bool {
    finding.severity == Severity::Info && !finding.is_failing()
}

/// "info[zero-major-caret]: 31 findings, for `a`, `b`, `c` and 9 more"
fn folded(of_rule: &[Diagnostic], painter: Painter) -> Printable {
    let count = of_rule.iter().map(|diagnostic| diagnostic.findings().len()).sum();
    let names: IndexSet<String, RandomState> =
        of_rule.iter().map(|diagnostic| subject_name(diagnostic.first())).collect();
    compose!(
        "{heading}: {count}, for {names}",
        heading = painter.heading(&of_rule[0]),
        count = printable(&counted(count, "finding")),
        names = printable(&listed_briefly(names, MAX_NAMES)),
    )
}

fn subject_name(finding: &Finding) -> String {
    match finding.subject.dependency.or(finding.detail.as_deref()) {
        Some(name) => quoted(name),
        None => finding.document().source.name.to_string(),
    }
}

fn write_each(
    diagnostics: &[Diagnostic],
    show: impl Fn(&Diagnostic) -> Printable + Sync,
    out: &mut Output,
) -> io::Result<()> {
    for batch in diagnostics.chunks(BATCH) {
        let texts: Vec<Printable> = batch.par_iter().map(&show).collect();
        for text in texts {
            out.line(text)?;
        }
    }
    Ok(())
}
