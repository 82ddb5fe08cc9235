//! A dependency map that the manager would reorder on its next write.

use std::cmp::Ordering;

use crate::manager::{Answer, Feature};
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::span::Span;
use crate::syntax::Language;
use crate::workspace::{Dependency, Document, Field, Section};

pub const CHECK: Check = Check::Document(check);

type Order = fn(&str, &str) -> Ordering;

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let sections = document
        .sections
        .iter()
        .filter(|section| Field::OF_PACKAGES.contains(&section.field) && !document.is_deno_json());
    sections.filter_map(|section| check_section(cx, document, section)).collect()
}

fn check_section<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    section: &'w Section,
) -> Option<Finding<'w>> {
    let entries: Vec<Dependency> = cx.workspace.dependencies_in(document, section).collect();
    let orders: &[Order] = match cx.manager().answer(Feature::CollatedOrder) {
        Answer::Yes => &[collated],
        Answer::Unknown => &[collated, str::cmp],
        Answer::No => &[str::cmp],
    };
    // The section must be unsorted in every order that the manager could use.
    let mut strays = Vec::new();
    for order in orders {
        strays.push(entries.windows(2).find(|pair| order(pair[0].name(), pair[1].name()).is_gt())?);
    }
    let before = strays[0][0];
    let stray = strays[0][1];
    let message =
        format!("{} is not in the order that {} writes", quoted(&section.name), cx.manager());
    let finding = cx
        .report_in(document, stray.key_span(), message)
        .concerning(Some(&section.name), None)
        .label(format!("belongs before {}", quoted(before.name())))
        .help("sort it, so that the next install does not reorder it in an unrelated change");
    Some(finding.fix(sort(document, section, &entries, orders[0])))
}

/// Moves the entries and leaves what is between them. A comment could belong to either neighbour,
/// so a map that holds anything but entries is left alone.
fn sort<'w>(
    document: &'w Document,
    section: &Section,
    entries: &[Dependency],
    order: Order,
) -> Option<Fix<'w>> {
    let text = &document.source.text;
    let mut sorted = entries.to_vec();
    sorted.sort_by(|a, b| order(a.name(), b.name()));
    let mut rewritten = String::new();
    let mut done = section.body.start();
    for (old, new) in entries.iter().zip(&sorted) {
        let gap =
            text.get(done..slot(old).start()).filter(|gap| is_bare(gap) && !old.is_shared())?;
        rewritten.extend([gap, slot(new).text(text)]);
        done = slot(old).end();
    }
    let line_end = text.get(done..)?.find('\n').map_or(text.len(), |at| done + at);
    let is_yaml = document.source.language() == Language::Yaml;
    let tail = text.get(done..if is_yaml { line_end } else { section.body.end() })?;
    is_bare(tail).then(|| {
        Fix::edit(
            Safety::Safe,
            "sort the entries",
            document,
            Span::new(section.body.start(), done),
            rewritten,
        )
    })
}

fn slot(entry: &Dependency) -> Span {
    entry.key_span().through(entry.value_span())
}

/// Whether the text between two entries has no comment that sorting would displace.
fn is_bare(gap: &str) -> bool {
    gap.chars().all(|c| c.is_whitespace() || matches!(c, ',' | '{' | '}'))
}

/// npm sorts with `localeCompare(…, 'en')`: punctuation in this order, then digits, then letters,
/// with case only breaking ties.
fn collated(a: &str, b: &str) -> Ordering {
    a.chars().map(weight).cmp(b.chars().map(weight)).then_with(|| b.cmp(a))
}

fn weight(character: char) -> usize {
    const PUNCTUATION: &str = "_-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$";
    PUNCTUATION
        .find(character)
        .unwrap_or(PUNCTUATION.len() + character.to_ascii_lowercase() as usize)
}
