//! A change as a patch that `git apply` takes.

use similar::{DiffTag, TextDiff};

use super::FileChange;
use crate::span::Span;
use crate::syntax::{
    Encoding, Printable, file_secret_spans, mask_spans, printable, printable_char,
};

const USUAL_CONTEXT: usize = 3;

/// Secrets are masked and control characters escaped even here. A patch with such a line does not
/// apply, so it gets fewer lines of context where that keeps them out.
#[expect(clippy::disallowed_methods, reason = "both sides are masked as whole files")]
pub fn unified_diff(change: &FileChange) -> Printable {
    let has_mark = matches!(change.encoding, Encoding::Utf8 { has_mark: true, .. });
    let mark = if has_mark { "\u{feff}" } else { "" };
    let before = format!("{mark}{}", shown(&change.before));
    let after = format!("{mark}{}", shown(&change.after));
    let diff = TextDiff::from_lines(&before, &after);

    let real = format!("{mark}{}", change.before);
    let is_altered: Vec<bool> =
        before.lines().zip(real.lines()).map(|(shown, real)| shown != real).collect();
    let context = (1..=USUAL_CONTEXT).rev().find(|&context| {
        let operations = diff.grouped_ops(context).into_iter().flatten();
        let mut lines = operations.flat_map(|operation| operation.old_range());
        !lines.any(|line| is_altered.get(line) == Some(&true))
    });
    let name = printable(&change.name);
    let mut patch = diff.unified_diff();
    patch.context_radius(context.unwrap_or(USUAL_CONTEXT));
    patch.header(&format!("a/{name}"), &format!("b/{name}"));
    Printable::unchecked(patch.to_string())
}

/// Each run of changed lines in the old text, with what replaces it.
pub fn changed_lines(change: &FileChange) -> Vec<(Span, String)> {
    let old: Vec<&str> = change.before.split_inclusive('\n').collect();
    let new: Vec<&str> = change.after.split_inclusive('\n').collect();
    let mut runs = Vec::new();
    let mut start = 0;
    for operation in similar::capture_diff_slices(similar::Algorithm::Myers, &old, &new) {
        let length: usize = old[operation.old_range()].iter().map(|line| line.len()).sum();
        if operation.tag() != DiffTag::Equal {
            runs.push((Span::new(start, start + length), new[operation.new_range()].concat()));
        }
        start += length;
    }
    runs
}

fn shown(text: &str) -> String {
    let masked = mask_spans(text, &file_secret_spans(text));
    let mut shown = String::with_capacity(masked.len());
    for (at, character) in masked.char_indices() {
        let is_layout = matches!(character, '\t' | '\n') || masked[at..].starts_with("\r\n");
        match printable_char(character) {
            Some(escape) if !is_layout => shown.push_str(&escape),
            _ => shown.push(character),
        }
    }
    shown
}
