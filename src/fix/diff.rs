//! Formats a change as a patch for `git apply`.

use foldhash::HashSet;
use similar::udiff::UnifiedDiffHunk;
use similar::{DiffOp, DiffTag, TextDiff};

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
    let mut altered = HashSet::default();
    for (index, (shown, real)) in before.lines().zip(real.lines()).enumerate() {
        if shown != real || has_ci_command(real) {
            altered.insert(index);
        }
    }
    let name = printable(&change.name);
    let mut patch = format!("--- a/{name}\n+++ b/{name}\n");
    for mut operations in diff.grouped_ops(USUAL_CONTEXT) {
        trim_context(&mut operations, &altered);
        patch += &UnifiedDiffHunk::new(operations, &diff, true).to_string();
    }
    Printable::unchecked(patch)
}

/// Removes the altered lines from the context before and after a hunk. `git apply` reads a hunk
/// without trailing context as the end of the file, so one line stays there.
fn trim_context(operations: &mut [DiffOp], altered: &HashSet<usize>) {
    if let [DiffOp::Equal { old_index, new_index, len }, _, ..] = operations
        && let Some(last) = (*old_index..*old_index + *len).rfind(|line| altered.contains(line))
    {
        let skipped = last + 1 - *old_index;
        *old_index += skipped;
        *new_index += skipped;
        *len -= skipped;
    }
    if let [.., _, DiffOp::Equal { old_index, len, .. }] = operations
        && let Some(first) = (*old_index..*old_index + *len).find(|line| altered.contains(line))
    {
        *len = (first - *old_index).max(1);
    }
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

fn has_ci_command(line: &str) -> bool {
    line.contains("##[") || line.contains("##vso[")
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
