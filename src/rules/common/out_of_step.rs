//! What the two rules about a lockfile that is out of step share: one finding a file.

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::{Context, Finding, counted};
use crate::frozen::{Difference, Place, Verdict};
use crate::span::Span;
use crate::workspace::Document;

/// A finding shows this many of its file's other differences.
const MOST_NOTES: usize = 3;

/// For each file whose worst verdict `consequence` has words for, a finding at the first difference
/// that has that verdict.
pub fn out_of_step<'w>(
    cx: &Context<'w>,
    consequence: impl Fn(Verdict) -> Option<String>,
) -> Vec<(Verdict, Finding<'w>)> {
    let mut by_file: IndexMap<*const Document, Vec<&Difference>, RandomState> = IndexMap::default();
    for difference in cx.differences {
        by_file.entry(difference.document(cx.workspace)).or_default().push(difference);
    }
    let report = |mut differences: Vec<&'w Difference>| {
        let worst = differences.iter().map(|difference| difference.verdict).max()?;
        let consequence = consequence(worst)?;
        differences.retain(|difference| difference.verdict == worst);
        differences.sort_by_key(|difference| span(cx, difference));
        // An entry of a catalog, or an override, is met once for each of its users.
        differences.dedup_by_key(|difference| (span(cx, difference), difference.name.clone()));
        Some((worst, fold(cx, differences.first()?, &differences[1..], &consequence)))
    };
    by_file.into_values().filter_map(report).collect()
}

fn fold<'w>(
    cx: &Context<'w>,
    first: &'w Difference,
    others: &[&'w Difference],
    consequence: &str,
) -> Finding<'w> {
    let (document, lockfile) =
        (first.document(cx.workspace), &cx.workspace.locks[first.lock].document);
    let more = match others.len() {
        0 => String::new(),
        count => format!(" (and {})", counted(count, "more difference")),
    };
    let message = format!("{}{more}, so {consequence}", first.cause);
    let finding = match first.place {
        Place::Dependency(indices) => cx.report(cx.workspace.dependency_at(indices), message),
        _ => {
            cx.report_in(document, span(cx, first), message).concerning(None, first.name.as_deref())
        }
    };
    let command = if cx.workspace.settings.is_rush {
        "rush update".to_owned()
    } else {
        format!("{} install", cx.manager().profile().command)
    };
    let finding = finding
        .label(if std::ptr::eq(document, lockfile) {
            "out of step".to_owned()
        } else {
            format!("not as {} has it", lockfile.source.file_name())
        })
        .folding(others.iter().chain([&first]).map(|difference| difference.cause.to_string()))
        .help(format!("run `{command}`, and commit {}", lockfile.source.file_name()));
    let finding = others.iter().take(MOST_NOTES).fold(finding, |finding, difference| {
        finding.note(document, span(cx, difference), &difference.cause)
    });
    if lockfile.is_sample { finding.advisory() } else { finding }
}

fn span(cx: &Context, difference: &Difference) -> Span {
    match difference.place {
        Place::Dependency(indices) => cx.workspace.dependency_at(indices).value_span(),
        Place::Document(_, span) | Place::Lockfile(span) => span,
    }
}
