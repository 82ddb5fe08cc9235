//! A key, or a file's name, that is nearly one that the manager reads.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Document, Misspelling};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    document.misspellings.iter().map(|typo| report(cx, document, typo)).collect()
}

fn report<'w>(cx: &Context<'w>, document: &'w Document, typo: &'w Misspelling) -> Finding<'w> {
    let written = quoted(&typo.written);
    let meant = quoted(typo.meant);
    let what = if typo.key.is_some() { "key" } else { "file" };
    cx.report_in(
        document,
        typo.key.unwrap_or_default(),
        format!("the {what} {written} looks like a typo of {meant}"),
    )
    .detail(&*typo.written)
    .label("ignored, so its contents have no effect")
    .help(format!("rename it to {meant}, after checking that you still want its contents"))
}
