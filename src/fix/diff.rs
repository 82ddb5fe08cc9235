//! A change as a patch that `git apply` takes.

use similar::TextDiff;

use super::Change;
use crate::syntax::{Encoding, file_secret_spans, mask_spans, printable, printable_char};

/// Secrets are masked and control characters spelled out even here. A patch with such a line does
/// not apply, so it gets fewer lines of context where that keeps them out.
pub fn unified_diff(change: &Change) -> String {
    let has_mark = matches!(change.encoding, Encoding::Utf8 { has_mark: true, .. });
    let marked = |text: &str| if has_mark { format!("\u{feff}{text}") } else { text.to_owned() };
    let [before, after] = [&change.before, &change.after].map(|text| marked(&shown(text)));
    let diff = TextDiff::from_lines(&before, &after);

    let real = marked(&change.before);
    let is_intact: Vec<bool> =
        before.lines().zip(real.lines()).map(|(shown, real)| shown == real).collect();
    let applies = |radius: &usize| {
        let operations = diff.grouped_ops(*radius).into_iter().flatten();
        operations
            .flat_map(|operation| operation.old_range())
            .all(|line| is_intact.get(line) != Some(&false))
    };
    let radius = [3, 2, 1].into_iter().find(applies).unwrap_or(3);
    let name = printable(&change.name);
    diff.unified_diff()
        .context_radius(radius)
        .header(&format!("a/{name}"), &format!("b/{name}"))
        .to_string()
}

fn shown(text: &str) -> String {
    let masked = mask_spans(text, &file_secret_spans(text));
    let mut shown = String::with_capacity(masked.len());
    for (at, c) in masked.char_indices() {
        let is_layout = matches!(c, '\t' | '\n') || masked[at..].starts_with("\r\n");
        match printable_char(c).filter(|_| !is_layout) {
            Some(spelled) => shown.push_str(&spelled),
            None => shown.push(c),
        }
    }
    shown
}
