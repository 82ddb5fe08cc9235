//! The edits that remove entries from a list of approvals or exceptions.

use super::line::is_yaml;
use crate::manager::policy::{Home, ValueKind};
use crate::resolve::policy::Placed;
use crate::rules::api::Edit;
use crate::span::Span;
use crate::workspace::{Decision, PolicyEntry};

/// `None` if an entry shares its text with something that has to stay.
pub(super) fn remove_entries<'w>(placed: Placed<'w>, is_removed: &[bool]) -> Option<Vec<Edit<'w>>> {
    let setting = placed.setting;
    let entries = setting.entries();
    let text = placed.document.source.text.as_str();
    // An object with a decision may hold other keys, and Deno's object form has two lists.
    let is_nested = matches!(placed.row()?.value, ValueKind::Decisions(_, Some(_)))
        || (setting.home == Home::DenoJson
            && entries.iter().any(|entry| matches!(entry.decision, Decision::No)));
    let shares_a_line = entries.windows(2).any(|pair| pair[0].span == pair[1].span);
    if setting.is_shared || is_nested || shares_a_line {
        return None;
    }
    let is_in_brackets = setting.value_span.text(text).starts_with(['[', '{']);
    let mut spans = if is_in_brackets {
        between_commas(text, entries, is_removed)?
    } else {
        whole_lines(text, entries, is_removed)?
    };
    // A key without entries would be null.
    if !is_in_brackets && is_yaml(setting.home) && !is_removed.contains(&false) {
        spans.push(line_of(text, setting.key.span)?);
    }
    Some(
        spans
            .into_iter()
            .map(|span| Edit { document: placed.document, span, text: String::new() })
            .collect(),
    )
}

fn whole_lines(text: &str, entries: &[PolicyEntry], is_removed: &[bool]) -> Option<Vec<Span>> {
    let removed = entries.iter().zip(is_removed).filter(|(_, is_removed)| **is_removed);
    removed.map(|(entry, _)| line_of(text, entry.span)).collect()
}

/// The line that `span` is on, with its line break. `None` if something else comes before it there.
fn line_of(text: &str, span: Span) -> Option<Span> {
    let start = text[..span.start()].rfind('\n').map_or(0, |at| at + 1);
    let end = text[span.end()..].find('\n').map_or(text.len(), |at| span.end() + at + 1);
    let is_alone = matches!(text[start..span.start()].trim(), "" | "-");
    if is_alone { Some(Span::new(start, end)) } else { None }
}

/// An entry takes the comma after it, and those after the last kept one take the comma before them.
fn between_commas(text: &str, entries: &[PolicyEntry], is_removed: &[bool]) -> Option<Vec<Span>> {
    // A comment between two entries may belong to either.
    let mut gaps =
        entries.windows(2).map(|pair| Span::new(pair[0].span.end(), pair[1].span.start()));
    if gaps.any(|gap| gap.text(text).trim() != ",") {
        return None;
    }
    let last = entries.last()?.span;
    let Some(last_kept) = is_removed.iter().rposition(|is_removed| !is_removed) else {
        let start = text[..entries[0].span.start()].trim_end().len();
        let rest = text[last.end()..]
            .trim_start_matches(|character: char| character.is_whitespace() || character == ',');
        let is_whole = text[..start].ends_with(['[', '{']) && rest.starts_with([']', '}']);
        return if is_whole { Some(vec![Span::new(start, text.len() - rest.len())]) } else { None };
    };
    let mut spans = Vec::new();
    for index in (0..last_kept).filter(|&index| is_removed[index]) {
        spans.push(Span::new(entries[index].span.start(), entries[index + 1].span.start()));
    }
    if last_kept + 1 < entries.len() {
        spans.push(Span::new(entries[last_kept].span.end(), last.end()));
    }
    Some(spans)
}
