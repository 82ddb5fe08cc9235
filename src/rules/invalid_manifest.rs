//! A file, or a part of one, that the package manager cannot read.

use super::kit::{Check, Context, Finding};
use crate::workspace::Defect;
use crate::workspace::Document;

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    document.defects.iter().map(|defect| report(cx, document, defect)).collect()
}

fn report<'w>(cx: &Context<'w>, document: &'w Document, defect: &'w Defect) -> Finding<'w> {
    let finding = cx
        .report_in(document, defect.span, defect.message.clone())
        .concerning(defect.field.as_deref(), defect.dependency.as_deref())
        .label(&defect.label)
        .help(&defect.help);
    if defect.is_tolerated { finding.advisory() } else { finding }
}
