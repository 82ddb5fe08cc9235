//! The report for people: what is drawn, what is folded, and in which order. The least important
//! comes first, so that errors end up beside the summary.

use std::io::{self, Write};

use foldhash::fast::RandomState;
use indexmap::IndexSet;
use rayon::prelude::*;

use super::Report;
use super::diagnostic::{Diagnostic, Painter, diagnostics};
use crate::config::Severity;
use crate::phrase::{counted, listed_briefly, quoted};
use crate::rules::Finding;
use crate::syntax::printable;

/// Of one rule, this many diagnostics are drawn, and the rest take a line each.
const MAX_DRAWN: usize = 3;
/// More infos than this are folded to a line a rule.
const MAX_INFOS: usize = 5;
const MAX_NAMES: usize = 3;

/// Diagnostics are drawn in parallel, this many at a time.
const BATCH: usize = 512;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let painter = Painter { palette: report.palette, is_verbose: report.is_verbose };
    let is_aside = |diagnostic: &Diagnostic| {
        let finding = diagnostic.first();
        !report.is_verbose && finding.severity == Severity::Info && !finding.is_failing()
    };
    let (infos, others): (Vec<_>, Vec<_>) =
        diagnostics(&report.findings).into_iter().partition(is_aside);

    let folds_infos = infos.len() > MAX_INFOS;
    for of_rule in infos.chunk_by(|a, b| folds_infos && a.heading() == b.heading()) {
        match of_rule {
            [only] => writeln!(out, "{}", painter.line(only))?,
            several => writeln!(out, "{}", folded(several, painter))?,
        }
    }
    if !infos.is_empty() {
        writeln!(out)?;
    }
    let mut is_abridged = folds_infos;
    for of_rule in others.chunk_by(|a, b| a.heading() == b.heading()) {
        let most = if report.is_verbose { usize::MAX } else { MAX_DRAWN };
        let (drawn, rest) = of_rule.split_at(of_rule.len().min(most));
        write_each(drawn, |diagnostic| painter.draw(diagnostic), out)?;
        write_each(rest, |diagnostic| painter.line(diagnostic), out)?;
        if !rest.is_empty() {
            writeln!(out)?;
        }
        is_abridged |= !rest.is_empty()
            || drawn.iter().any(|diagnostic| painter.leaves_out_places(diagnostic));
    }
    let Some((_, rule)) = others.last().or(infos.last()).map(Diagnostic::heading) else {
        return Ok(());
    };
    let more = if is_abridged { " `--verbose` shows everything in full." } else { "" };
    let hint = format!("`rangelint rule {rule}` explains that rule.{more}");
    writeln!(out, "{}", report.palette.faint(hint))
}

/// "info[zero-major-caret]: 31 findings, for `a`, `b`, `c` and 9 more"
fn folded(of_rule: &[Diagnostic], painter: Painter) -> String {
    let findings = || of_rule.iter().flat_map(Diagnostic::findings);
    let subject =
        |finding: &'_ Finding<'_>| match finding.subject.dependency.or(finding.detail.as_deref()) {
            Some(name) => quoted(name),
            None => finding.document().source.name.to_string(),
        };
    let names: IndexSet<String, RandomState> =
        of_rule.iter().map(|diagnostic| subject(diagnostic.first())).collect();
    let count = counted(findings().count(), "finding");
    let names = listed_briefly(names, MAX_NAMES);
    format!("{}: {count}, for {}", painter.heading(&of_rule[0]), printable(&names))
}

fn write_each(
    diagnostics: &[Diagnostic],
    show: impl Fn(&Diagnostic) -> String + Sync,
    out: &mut dyn Write,
) -> io::Result<()> {
    diagnostics.chunks(BATCH).try_for_each(|batch| {
        let texts: Vec<String> = batch.par_iter().map(&show).collect();
        texts.iter().try_for_each(|text| writeln!(out, "{text}"))
    })
}
