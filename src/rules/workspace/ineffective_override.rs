//! An override that the manager never reads.

use foldhash::HashSet;

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Document, Field, KeyFault, Section};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let sections = document.sections.iter().filter(|section| section.field == Field::Override);
    let sections = sections.filter_map(|section| report_section(cx, document, section));
    let keys = document.overrides.iter().filter_map(|key| {
        let Some(KeyFault::Ignored(help)) = &key.fault else { return None };
        let message = format!("{} ignores the override key {}", cx.manager(), quoted(&key.path));
        Some(cx.report_override(document, key, message).label("has no effect").help(help))
    });
    sections.chain(keys).collect()
}

fn report_section<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    section: &'w Section,
) -> Option<Finding<'w>> {
    let message =
        format!("{} has no effect: {}", quoted(&section.name), section.unread_because.as_ref()?);
    let finding = cx
        .report_in(document, section.key, message)
        .concerning(Some(&section.name), None)
        .label("ignored");
    if only_repeats(cx, section) {
        let help = "the overrides that are read have the same entries: remove it, unless another package manager needs it";
        return Some(finding.help(help).advisory());
    }
    Some(finding.help("move its entries to the setting that is read, or remove it"))
}

/// Whether every entry of the section is also among the overrides that are in force.
fn only_repeats(cx: &Context, section: &Section) -> bool {
    let in_force: HashSet<(&str, &str)> =
        cx.workspace.overrides().map(|(key, value)| (&*key.name, value.text())).collect();
    let entries = &section.unread_overrides;
    !entries.is_empty() && entries.iter().all(|(name, text)| in_force.contains(&(name, text)))
}
