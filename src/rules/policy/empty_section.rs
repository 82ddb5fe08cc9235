//! A dependency map with nothing in it.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::span::Span;
use crate::syntax::{Language, json};
use crate::workspace::{Document, Field, Section};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let empty = document.sections.iter().filter(|section| is_empty(document, section));
    empty.map(|section| report(cx, document, section)).collect()
}

fn is_empty(document: &Document, section: &Section) -> bool {
    let inside =
        section.body.text(&document.source.text).trim_start_matches('{').trim_end_matches('}');
    Field::OF_PACKAGES.contains(&section.field) && inside.trim().is_empty()
}

fn report<'w>(cx: &Context<'w>, document: &'w Document, section: &'w Section) -> Finding<'w> {
    let fix = removal(document, section)
        .map(|span| Fix::edit(Safety::Safe, "remove it", document, span, String::new()));
    cx.report_in(
        document,
        section.key.through(section.body),
        format!("{} is empty", quoted(&section.name)),
    )
    .concerning(Some(&section.name), None)
    .label("has no entries")
    .help("remove it")
    .fix(fix)
}

/// The member with one of its commas. `None` if a comment is next to it, or if its removal would
/// activate a duplicate key.
fn removal(document: &Document, section: &Section) -> Option<Span> {
    let text = &document.source.text;
    let member = section.key.through(section.body);
    let before = text.get(..member.start())?;
    let after = text.get(member.end()..)?;
    let lead = before.trim_end();
    let previous_line = lead.lines().next_back().unwrap_or_default();
    let follows_comment = previous_line.contains("//") && json::parse(text, |_| false).is_err();
    let has_comment = follows_comment || member.text(text).contains('/');
    if document.source.language() == Language::Yaml
        || has_comment
        || !document.duplicates.is_empty()
    {
        return None;
    }
    match (after.trim_start().strip_prefix(','), lead.strip_suffix(',')) {
        (Some(rest), _) if rest.trim_start().starts_with(['"', '\'']) => {
            Some(Span::new(member.start(), text.len() - rest.trim_start().len()))
        }
        (Some(rest), _) => Some(Span::new(lead.len(), text.len() - rest.len())),
        _ if !after.trim_start().starts_with('}') => None,
        (None, Some(kept)) => Some(Span::new(kept.len(), member.end())),
        (None, None) => lead
            .ends_with('{')
            .then(|| Span::new(lead.len(), text.len() - after.trim_start().len())),
    }
}
