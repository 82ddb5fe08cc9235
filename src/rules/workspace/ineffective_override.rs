//! An override that the manager never reads.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Document, Field, KeyFault};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let sections = document
        .sections
        .iter()
        .filter(|section| section.field == Field::Override)
        .filter_map(|section| {
            let message = format!(
                "{} has no effect: {}",
                quoted(&section.name),
                section.unread_because.as_ref()?
            );
            let finding =
                cx.report_in(document, section.key, message).concerning(Some(&section.name), None);
            Some(
                finding
                    .label("never read")
                    .help("move its entries to where they are read, or remove it"),
            )
        });
    let keys = document.overrides.iter().filter_map(|key| {
        let Some(KeyFault::Ignored(help)) = &key.fault else { return None };
        let message =
            format!("{} passes over the override key {}", cx.manager(), quoted(&key.path));
        Some(cx.report_override(document, key, message).label("has no effect").help(help))
    });
    sections.chain(keys).collect()
}
