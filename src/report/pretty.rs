//! The report for people: the least important first, so that errors end up beside the summary.

use std::fmt::Write as _;
use std::io::{self, Write};

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use rayon::prelude::*;

use super::place::Place;
use super::{Palette, Report, snippet};
use crate::config::Severity;
use crate::phrase::counted;
use crate::rules::{Camp, Finding};
use crate::syntax::printable;

// Beyond these, `--format short` and `--format json` have the rest.
const MOST_PLACES: usize = 30;
const MOST_NOTES: usize = 3;
const MOST_CAMPS: usize = 6;
const SNIPPETS_PER_CAMP: usize = 2;

/// Diagnostics are drawn in parallel, this many at a time.
const BATCH: usize = 512;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut alike: IndexMap<_, Vec<&Finding>, RandomState> = IndexMap::default();
    for &finding in &report.findings {
        let Finding { severity, message, label, help, .. } = finding;
        alike
            .entry((*severity, finding.rule.id(), message, label, help))
            .or_default()
            .push(finding);
    }
    let mut groups: Vec<Vec<&Finding>> = alike.into_values().collect();
    groups.sort_by_key(|group| group[0].severity);
    let (infos, others) =
        groups.split_at(groups.partition_point(|it| it[0].severity == Severity::Info));

    for group in infos {
        writeln!(out, "{}", info_line(group, report.palette))?;
    }
    if !infos.is_empty() {
        writeln!(out)?;
    }
    for batch in others.chunks(BATCH) {
        let drawn: Vec<String> =
            batch.par_iter().map(|group| diagnostic(group, report.palette)).collect();
        drawn.iter().try_for_each(|text| writeln!(out, "{text}"))?;
    }
    if let Some(last) = groups.last() {
        let hint = format!("`rangelint rule {}` explains that rule.", last[0].rule.id());
        writeln!(out, "{}", report.palette.faint(hint))?;
    }
    Ok(())
}

fn heading(finding: &Finding, palette: Palette) -> String {
    palette
        .severity(finding.severity, format_args!("{}[{}]", finding.severity, finding.rule.id()))
        .to_string()
}

fn info_line(group: &[&Finding], palette: Palette) -> String {
    let finding = group[0];
    let mut places = Place::of(finding).to_string();
    if group.len() > 1 {
        places += &format!(" and {}", counted(group.len() - 1, "more place"));
    }
    format!(
        "{}: {} {}",
        heading(finding, palette),
        printable(&finding.message),
        palette.faint(format_args!("({places})"))
    )
}

fn diagnostic(group: &[&Finding], palette: Palette) -> String {
    let finding = group[0];
    let mut text =
        format!("{}: {}\n", heading(finding, palette), palette.strong(printable(&finding.message)));
    text += &snippet(
        &finding.document().source,
        finding.span,
        &finding.label,
        Some(finding.severity),
        palette,
    );
    for note in finding.notes.iter().take(MOST_NOTES) {
        text += &snippet(&note.document.source, note.span, &note.message, None, palette);
    }
    let unseen_notes =
        finding.notes.iter().skip(MOST_NOTES).map(|it| Place::new(it.document, it.span));
    list_places(&mut text, "see also", unseen_notes, MOST_PLACES, palette);
    draw_camps(&mut text, &finding.camps, palette);
    list_places(
        &mut text,
        "also at",
        group[1..].iter().map(|it| Place::of(it)),
        MOST_PLACES,
        palette,
    );
    text + &format!("  {} {}\n", palette.good("help:"), printable(&finding.help))
}

/// The first use of the first camp is the finding's own place, and already drawn.
fn draw_camps(text: &mut String, camps: &[Camp], palette: Palette) {
    let skipped = camps.len().saturating_sub(MOST_CAMPS);
    for (index, camp) in camps.iter().enumerate() {
        let is_largest = index + 1 == camps.len();
        if index + 1 >= MOST_CAMPS && !is_largest {
            continue;
        }
        if is_largest && skipped > 0 {
            writeln!(text, "  … and {}", counted(skipped, "more range")).ok();
        }
        let drawn = if is_largest { 1 } else { SNIPPETS_PER_CAMP };
        for (nth, it) in camp.uses.iter().enumerate().take(drawn).skip(usize::from(index == 0)) {
            let label = if nth == 0 { &camp.label } else { "the same" };
            *text += &snippet(&it.document.source, it.value_span(), label, None, palette);
        }
        let others =
            camp.uses.iter().skip(drawn).map(|it| Place::new(it.document, it.value_span()));
        list_places(text, "also at", others, SNIPPETS_PER_CAMP, palette);
    }
}

fn list_places<'s>(
    text: &mut String,
    lead: &str,
    places: impl ExactSizeIterator<Item = Place<'s>>,
    most: usize,
    palette: Palette,
) {
    let (total, width) = (places.len(), lead.len() + 1);
    for (index, place) in places.take(most).enumerate() {
        let lead = if index == 0 { format!("{lead}:") } else { " ".repeat(width) };
        writeln!(text, "  {} {place}", palette.faint(lead)).ok();
    }
    if total > most {
        writeln!(text, "  {:width$} … and {} more", "", total - most).ok();
    }
}
