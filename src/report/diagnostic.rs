//! One diagnostic of the pretty report, drawn in full or on one line.

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::place::Place;
use super::snippet::whole_file;
use super::{Palette, snippet};
use crate::config::Severity;
use crate::phrase::{counted, quoted};
use crate::rules::{Finding, RangeGroup};
use crate::span::Span;
use crate::syntax::{Printable, compose, printable};
use crate::workspace::Role;

// `--verbose` shows what these limits leave out.
const MAX_PLACES: usize = 4;
const MAX_NOTES: usize = 2;
const MAX_GROUPS: usize = 6;
const PLACES_PER_GROUP: usize = 1;

/// Findings that have the same text and differ only in their location. Never empty.
pub(super) struct Diagnostic<'r>(Vec<&'r Finding<'r>>);

impl<'r> Diagnostic<'r> {
    pub fn first(&self) -> &'r Finding<'r> {
        self.0[0]
    }

    pub fn findings(&self) -> &[&'r Finding<'r>] {
        &self.0
    }

    pub fn severity(&self) -> Severity {
        self.first().severity
    }

    pub fn heading(&self) -> (Severity, &'static str) {
        (self.severity(), self.first().rule.id())
    }
}

/// The findings as diagnostics, sorted by severity, rule, file and position.
pub(super) fn diagnostics<'r>(findings: &[&'r Finding<'r>]) -> Vec<Diagnostic<'r>> {
    let mut alike: IndexMap<_, Vec<&Finding>, RandomState> = IndexMap::default();
    for &finding in findings {
        let Finding { severity, message, label, help, .. } = finding;
        // Conflicts in two workspaces can have the same text, and each has its own locations.
        let own = (!finding.groups.is_empty()).then_some(&finding.document().source.name);
        alike
            .entry((*severity, finding.rule.id(), message, label, help, own))
            .or_default()
            .push(finding);
    }
    let mut diagnostics: Vec<Diagnostic> = alike.into_values().map(Diagnostic).collect();
    diagnostics.sort_by_key(Diagnostic::heading);
    diagnostics
}

#[derive(Clone, Copy)]
pub(super) struct Painter {
    pub palette: Palette,
    pub is_verbose: bool,
}

impl Painter {
    pub fn heading(self, diagnostic: &Diagnostic) -> Printable {
        let (severity, rule) = diagnostic.heading();
        let heading = compose!("{severity}[{rule}]", severity, rule);
        Printable::of(self.palette.severity(severity, heading))
    }

    pub fn line(self, diagnostic: &Diagnostic) -> Printable {
        let finding = diagnostic.first();
        let mut places = Printable::of(Place::of(finding));
        if let more @ 1.. = diagnostic.0.len() - 1 {
            places.push(compose!(" and {more}", more = printable(&counted(more, "more place"))));
        }
        compose!(
            "{heading}: {message} {places}",
            heading = self.heading(diagnostic),
            message = printable(&finding.message),
            places = self.palette.faint(compose!("({places})", places)),
        )
    }

    pub fn draw(self, diagnostic: &Diagnostic) -> Printable {
        let finding = diagnostic.first();
        let palette = self.palette;
        let mut text = compose!(
            "{heading}: {message}\n",
            heading = self.heading(diagnostic),
            message = palette.strong(printable(&finding.message)),
        );
        let source = &finding.document().source;
        if finding.document().role == Role::Lockfile && finding.span == Span::default() {
            text.push(whole_file(source));
        } else {
            text.push(snippet(
                source,
                finding.span,
                &finding.label,
                Some(finding.severity),
                palette,
            ));
        }
        let (drawn, listed) = finding.notes.split_at(finding.notes.len().min(MAX_NOTES));
        for note in drawn {
            text.push(snippet(&note.document.source, note.span, &note.message, None, palette));
        }
        let notes = listed.iter().map(|note| Place::new(note.document, note.span));
        self.list(&mut text, "see also:", notes);
        self.tabulate(&mut text, &finding.groups);
        let repeats = diagnostic.0[1..].iter().map(|finding| Place::of(finding));
        self.list(&mut text, "also at:", repeats);
        text.push_line(help_line(&finding.help, palette));
        text
    }

    /// Whether `draw` names only some of the diagnostic's places.
    pub fn leaves_out_places(self, diagnostic: &Diagnostic) -> bool {
        let Finding { notes, groups, .. } = diagnostic.first();
        diagnostic.0.len() - 1 > self.limit(MAX_PLACES)
            || notes.len().saturating_sub(MAX_NOTES) > self.limit(MAX_PLACES)
            || groups.len() > self.limit(MAX_GROUPS)
            || groups.iter().any(|group| group.uses.len() > self.limit(PLACES_PER_GROUP))
    }

    /// `--verbose` removes every limit.
    pub fn limit(self, usual: usize) -> usize {
        if self.is_verbose { usize::MAX } else { usual }
    }

    /// A row for each range: the unusual ones first, and always the majority at the end.
    fn tabulate(self, text: &mut Printable, groups: &[RangeGroup]) {
        let Some((majority, unusual)) = groups.split_last() else { return };
        let (shown, skipped) = unusual.split_at(unusual.len().min(self.limit(MAX_GROUPS - 1)));
        let widths = shown.iter().chain([majority]).map(|group| range_of(group).width());
        let width = widths.max().unwrap_or_default();
        for group in shown {
            self.push_rows(text, group, width);
        }
        if !skipped.is_empty() {
            let more = printable(&counted(skipped.len(), "more range"));
            text.push_line(compose!("  … and {more}", more));
        }
        self.push_rows(text, majority, width);
    }

    fn push_rows(self, text: &mut Printable, group: &RangeGroup, width: usize) {
        let uses = printable(&counted(group.uses.len(), "use"));
        let mut lead = compose!("{range:width$}  {uses:>8}", range = range_of(group), width, uses);
        let (named, others) =
            group.uses.split_at(group.uses.len().min(self.limit(PLACES_PER_GROUP)));
        let mut more = Printable::default();
        if !others.is_empty() {
            more = compose!(" and {count} more", count = others.len());
        }
        for dependency in named {
            let place = Place::new(dependency.document, dependency.value_span());
            let more = self.palette.faint(&more);
            text.push_line(compose!("  {lead}  {place}{more}", lead, place, more));
            lead = Printable::spaces(lead.width());
        }
    }

    fn list<'s>(
        self,
        text: &mut Printable,
        title: &'static str,
        places: impl ExactSizeIterator<Item = Place<'s>>,
    ) {
        let total = places.len();
        let limit = self.limit(MAX_PLACES);
        let mut lead = Printable::of(title);
        for place in places.take(limit) {
            text.push_line(compose!("  {lead} {place}", lead = self.palette.faint(&lead), place));
            lead = Printable::spaces(title.len());
        }
        if total > limit {
            text.push_line(compose!("  {lead} … and {count} more", lead, count = total - limit));
        }
    }
}

pub fn help_line(help: &str, palette: Palette) -> Printable {
    compose!("  {title} {help}", title = palette.good("help:"), help = printable(help))
}

fn range_of(group: &RangeGroup) -> Printable {
    printable(&quoted(group.range.text()))
}
