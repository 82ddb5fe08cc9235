//! One diagnostic of the report for people, drawn in full or on one line.

use std::fmt::Write as _;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::place::Place;
use super::snippet::whole_file;
use super::{Palette, snippet};
use crate::config::Severity;
use crate::phrase::{counted, quoted};
use crate::rules::{Finding, RangeGroup};
use crate::span::Span;
use crate::syntax::printable;
use crate::workspace::Role;

// Beyond these, `--verbose` has the rest.
const MAX_PLACES: usize = 4;
const MAX_NOTES: usize = 2;
const MAX_GROUPS: usize = 6;
const PLACES_PER_GROUP: usize = 1;

/// Findings that read the same and differ only in where they are. Never empty.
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
        // Two conflicts can read the same, in two workspaces, and each has places of its own.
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
    pub fn heading(self, diagnostic: &Diagnostic) -> String {
        let (severity, rule) = diagnostic.heading();
        self.palette.severity(severity, format_args!("{severity}[{rule}]")).to_string()
    }

    pub fn line(self, diagnostic: &Diagnostic) -> String {
        let finding = diagnostic.first();
        let mut places = Place::of(finding).to_string();
        if let more @ 1.. = diagnostic.0.len() - 1 {
            places += &format!(" and {}", counted(more, "more place"));
        }
        let heading = self.heading(diagnostic);
        let message = printable(&finding.message);
        format!("{heading}: {message} {}", self.palette.faint(format_args!("({places})")))
    }

    pub fn draw(self, diagnostic: &Diagnostic) -> String {
        let finding = diagnostic.first();
        let palette = self.palette;
        let message = palette.strong(printable(&finding.message));
        let mut text = format!("{}: {message}\n", self.heading(diagnostic));
        let source = &finding.document().source;
        if finding.document().role == Role::Lockfile && finding.span == Span::default() {
            text += &whole_file(source);
        } else {
            text += &snippet(source, finding.span, &finding.label, Some(finding.severity), palette);
        }
        let (drawn, listed) = finding.notes.split_at(finding.notes.len().min(MAX_NOTES));
        for note in drawn {
            text += &snippet(&note.document.source, note.span, &note.message, None, palette);
        }
        self.list(
            &mut text,
            "see also",
            listed.iter().map(|note| Place::new(note.document, note.span)),
        );
        self.tabulate(&mut text, &finding.groups);
        self.list(&mut text, "also at", diagnostic.0[1..].iter().map(|finding| Place::of(finding)));
        text + &format!("  {} {}\n", palette.good("help:"), printable(&finding.help))
    }

    /// Whether `draw` names only some of its places.
    pub fn leaves_out_places(self, diagnostic: &Diagnostic) -> bool {
        let Finding { notes, groups, .. } = diagnostic.first();
        diagnostic.0.len() - 1 > self.most(MAX_PLACES)
            || notes.len().saturating_sub(MAX_NOTES) > self.most(MAX_PLACES)
            || groups.len() > self.most(MAX_GROUPS)
            || groups.iter().any(|group| group.uses.len() > self.most(PLACES_PER_GROUP))
    }

    fn most(self, limit: usize) -> usize {
        if self.is_verbose { usize::MAX } else { limit }
    }

    /// A row for each range: the odd ones out first, and always the majority at the end.
    fn tabulate(self, text: &mut String, groups: &[RangeGroup]) {
        let Some((majority, odd)) = groups.split_last() else { return };
        let (shown, skipped) = odd.split_at(odd.len().min(self.most(MAX_GROUPS - 1)));
        let range = |group: &RangeGroup| printable(&quoted(group.range.text())).into_owned();
        let width = shown.iter().chain([majority]).map(|group| range(group).chars().count()).max();
        let width = width.unwrap_or_default();
        for (index, group) in shown.iter().chain([majority]).enumerate() {
            if index == shown.len() && !skipped.is_empty() {
                writeln!(text, "  … and {}", counted(skipped.len(), "more range")).ok();
            }
            let mut lead =
                format!("{:width$}  {:>8}", range(group), counted(group.uses.len(), "use"));
            let (named, others) =
                group.uses.split_at(group.uses.len().min(self.most(PLACES_PER_GROUP)));
            let more = if others.is_empty() {
                String::new()
            } else {
                format!(" and {} more", others.len())
            };
            for place in named
                .iter()
                .map(|dependency| Place::new(dependency.document, dependency.value_span()))
            {
                writeln!(text, "  {lead}  {place}{}", self.palette.faint(&more)).ok();
                lead = " ".repeat(lead.chars().count());
            }
        }
    }

    fn list<'s>(
        self,
        text: &mut String,
        lead: &str,
        places: impl ExactSizeIterator<Item = Place<'s>>,
    ) {
        let total = places.len();
        let most = self.most(MAX_PLACES);
        let width = lead.len() + 1;
        for (index, place) in places.take(most).enumerate() {
            let lead = if index == 0 { format!("{lead}:") } else { " ".repeat(width) };
            writeln!(text, "  {} {place}", self.palette.faint(lead)).ok();
        }
        if total > most {
            writeln!(text, "  {:width$} … and {} more", "", total - most).ok();
        }
    }
}
