//! `--format markdown`, for a pull request's comment or a step summary. Errors come first.

use std::cmp::Reverse;
use std::io;

use super::diagnostic::{Diagnostic, diagnostics};
use super::markdown_writer::{Comment, Item, MAX_OPEN_ITEMS, code, prose};
use super::place::Place;
use super::{Output, Palette, Report};
use crate::config::Severity;
use crate::syntax::{Printable, compose};

const MAX_PLACES: usize = 3;

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    let mut comment = Comment::default();
    comment.paragraph("### rangelint");
    comment.paragraph(report.summary.verdict(Palette::PLAIN));
    let mut diagnostics = diagnostics(&report.findings);
    diagnostics.sort_by_key(|diagnostic| Reverse(diagnostic.severity()));
    for alike in diagnostics.chunk_by(|a, b| a.severity() == b.severity()) {
        let count: usize = alike.iter().map(|diagnostic| diagnostic.findings().len()).sum();
        let (title, open) = match alike[0].severity() {
            Severity::Error => ("Errors", MAX_OPEN_ITEMS),
            Severity::Warning => ("Warnings", MAX_OPEN_ITEMS),
            _ if alike[0].first().is_failing() => ("Infos", MAX_OPEN_ITEMS),
            _ => ("Infos", 0),
        };
        let open = if report.is_verbose { usize::MAX } else { open };
        let items = alike.iter().map(|diagnostic| item(report, diagnostic));
        comment.list(compose!("{title} ({count})", title, count), open, items);
    }
    for remark in report.summary.remarks() {
        comment.paragraph(prose(&remark));
    }
    comment.write("finding", out)
}

fn item(report: &Report, diagnostic: &Diagnostic) -> Item {
    let first = diagnostic.first();
    let lines = vec![
        compose!("**{rule}**: {message}", rule = first.rule.id(), message = prose(&first.message)),
        compose!("At {places}", places = places(report, diagnostic)),
        compose!("Help: {help}", help = prose(&first.help)),
    ];
    Item { lines, count: diagnostic.findings().len() }
}

/// The place of each finding, and one place for each other range of a conflict.
fn places(report: &Report, diagnostic: &Diagnostic) -> Printable {
    let mut places: Vec<Place> =
        diagnostic.findings().iter().map(|finding| Place::of(finding)).collect();
    for group in diagnostic.first().groups.iter().skip(1) {
        places.extend(group.uses.first().map(|user| Place::new(user.document, user.value_span())));
    }
    let mut named = Vec::new();
    for place in places.iter().take(MAX_PLACES) {
        let path = place.path_from(report.repository);
        named.push(code(&format!("{path}:{}", place.start().line)));
    }
    if places.len() > MAX_PLACES {
        named.push(compose!("{count} more", count = places.len() - MAX_PLACES));
    }
    Printable::listed(named)
}
