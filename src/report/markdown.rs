//! `--format markdown`, for a pull request's comment or a step summary. Errors come first.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::diagnostic::{Diagnostic, diagnostics};
use super::markdown_writer::{Comment, Item, MAX_OPEN_ITEMS, code, prose};
use super::place::Place;
use super::{Palette, Report};
use crate::config::Severity;
use crate::phrase::listed_briefly;

const MAX_PLACES: usize = 3;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut comment = Comment::default();
    comment.paragraph("### rangelint");
    comment.paragraph(&report.summary.verdict(Palette::PLAIN));
    let mut diagnostics = diagnostics(&report.findings);
    diagnostics.sort_by_key(|diagnostic| Reverse(diagnostic.severity()));
    for alike in diagnostics.chunk_by(|a, b| a.severity() == b.severity()) {
        let count: usize = alike.iter().map(|diagnostic| diagnostic.findings().len()).sum();
        let (title, open) = match alike[0].severity() {
            Severity::Error => ("Errors", MAX_OPEN_ITEMS),
            Severity::Warning => ("Warnings", MAX_OPEN_ITEMS),
            _ => ("Infos", if alike[0].first().is_failing() { MAX_OPEN_ITEMS } else { 0 }),
        };
        let open = if report.is_verbose { usize::MAX } else { open };
        comment.list(
            &format!("{title} ({count})"),
            open,
            alike.iter().map(|diagnostic| item(report, diagnostic)),
        );
    }
    report.summary.remarks().iter().for_each(|remark| comment.paragraph(&prose(remark)));
    comment.write("finding", out)
}

fn item(report: &Report, diagnostic: &Diagnostic) -> Item {
    let first = diagnostic.first();
    let findings = diagnostic.findings();
    let other_groups = first.groups.iter().skip(1).filter_map(|group| group.uses.first());
    let places = (findings.iter().map(|finding| Place::of(finding)))
        .chain(other_groups.map(|user| Place::new(user.document, user.value_span())))
        .map(|place| {
            code(&format!("{}:{}", place.path_from(report.repository), place.start().line))
        });
    let lines = vec![
        format!("**{}**: {}", first.rule.id(), prose(&first.message)),
        format!("At {}", listed_briefly(places, MAX_PLACES)),
        format!("Help: {}", prose(&first.help)),
    ];
    Item { lines, count: findings.len() }
}
