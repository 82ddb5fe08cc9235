//! A file, or a part of one, that the package manager cannot read.

use crate::config::Severity;
use crate::resolve::Resolution;
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::holds_engine_tag;
use crate::workspace::{Damage, Defect, Document, Effect};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    match report_template(cx, document) {
        Some(template) => vec![template],
        None => document.defects.iter().map(|defect| report(cx, document, defect)).collect(),
    }
}

/// A template is not a manifest yet. It gets one finding, however many placeholders it has.
fn report_template<'w>(cx: &Context<'w>, document: &'w Document) -> Option<Finding<'w>> {
    if cx.workspace.gets_installed() {
        return None;
    }
    let placeholder = cx
        .workspace
        .dependencies_of(document)
        .find(|&dependency| Resolution::of(dependency) == Resolution::TemplatePlaceholder);
    let span = match (placeholder, document.fatal_defect()) {
        (Some(dependency), _) => dependency.value_span(),
        (None, Some(defect)) if holds_engine_tag(&document.source.text) => defect.span,
        _ => return None,
    };
    let finding = cx
        .report_in(
            document,
            span,
            "this manifest is a template, so its placeholders are not checked".into(),
        )
        .label("left for a generator to fill in")
        .help("no action is needed; to hide this message, add the file to `exclude`");
    Some(finding.advisory())
}

fn report<'w>(cx: &Context<'w>, document: &'w Document, defect: &'w Defect) -> Finding<'w> {
    let finding = cx
        .report_in(document, defect.span, defect.message.clone())
        .concerning(defect.field.as_deref(), defect.dependency.as_deref())
        .label(&defect.label)
        .help(&defect.help);
    match defect.effect {
        // A file that could not be read at all stays an error, even if a later manager may accept
        // it.
        Effect::Fails if defect.damage == Damage::Everything => finding,
        Effect::Fails => cx.refusal(finding),
        Effect::Unknown => finding.at_most(Severity::Warning),
        Effect::Tolerated => finding.advisory(),
    }
}
