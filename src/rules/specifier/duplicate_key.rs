//! A duplicate key, of which the manager reads only one.

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::syntax::Language;
use crate::workspace::{Document, Duplicate};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    document.duplicates.iter().map(|duplicate| report(cx, document, duplicate)).collect()
}

fn report<'w>(cx: &Context<'w>, document: &'w Document, duplicate: &'w Duplicate) -> Finding<'w> {
    let manager = cx.manager();
    let key = quoted(&duplicate.key);
    let place = duplicate
        .section
        .as_ref()
        .map(|section| format!(" in {}", quoted(section)))
        .unwrap_or_default();
    let outcome = match document.source.language() {
        Language::Yaml => format!("which {manager} refuses"),
        Language::Json if manager.has(Feature::FirstDuplicateWins) => {
            format!("and {manager} keeps only the first")
        }
        Language::Json => format!("and {manager} keeps only the last"),
    };
    let finding = cx
        .report_in(document, duplicate.lost, format!("duplicate key {key}{place}, {outcome}"))
        .label("this one is ignored")
        .note(document, duplicate.kept, "this one is used");
    let finding =
        if document.source.language() == Language::Yaml { cx.refusal(finding) } else { finding };
    match duplicate.section.as_deref() {
        Some(section) => finding
            .concerning(Some(section), Some(&duplicate.key))
            .help("delete the entry that you do not want"),
        None => finding.concerning(Some(&duplicate.key), None).help("merge the two into one"),
    }
}
