//! Expands `{a,b}` and `{1..3}` in a workspace pattern. A list may span several segments.

use crate::manager::BraceRanges;

/// Every spelling of `text`, or `None` if there are more than `limit`.
pub(super) fn expand(text: &str, ranges: BraceRanges, limit: usize) -> Option<Vec<String>> {
    let mut done = Vec::new();
    let mut pending = vec![text.to_owned()];
    while let Some(text) = pending.pop() {
        match last_group(&text, ranges, limit) {
            Some(BraceGroup { before, choices, after }) => {
                pending.extend(choices.iter().map(|choice| format!("{before}{choice}{after}")));
            }
            None => done.push(text),
        }
        if done.len() + pending.len() > limit {
            return None;
        }
    }
    Some(done)
}

struct BraceGroup<'t> {
    before: &'t str,
    choices: Vec<String>,
    after: &'t str,
}

/// The last group that expands, which has no other group inside. `{a}` is plain text.
fn last_group(text: &str, ranges: BraceRanges, limit: usize) -> Option<BraceGroup<'_>> {
    text.rmatch_indices('{').find_map(|(start, _)| {
        let (inside, after) = text[start + 1..].split_once('}')?;
        let choices = if inside.contains(',') {
            inside.split(',').map(str::to_owned).collect()
        } else {
            expand_range(inside, ranges, limit)?
        };
        Some(BraceGroup { before: &text[..start], choices, after })
    })
}

/// Expands `1..3`, `01..10..3` or `a..c`. It stops after `limit + 1` choices.
fn expand_range(inside: &str, ranges: BraceRanges, limit: usize) -> Option<Vec<String>> {
    let mut parts: Vec<&str> = inside.split("..").collect();
    let (first, last, step) = match parts[..] {
        [first, last] => (first, last, 1),
        [first, last, step] => (first, last, step.parse::<isize>().ok()?.unsigned_abs().max(1)),
        _ => return None,
    };
    match ranges {
        BraceRanges::Ignored => return None,
        BraceRanges::CharacterClass => {
            parts.sort_unstable();
            return Some(vec![format!("[{}]", parts.join("-"))]);
        }
        BraceRanges::Expanded => {}
    }
    if let (Ok(from), Ok(to)) = (first.parse(), last.parse()) {
        let is_padded = [first, last].iter().any(|end| end.len() > 1 && end.starts_with('0'));
        let width = if is_padded { first.len().max(last.len()) } else { 0 };
        let numbers = steps(from, to, step).take(limit + 1);
        return Some(numbers.map(|number| format!("{number:0width$}")).collect());
    }
    let (&[from], &[to]) = (first.as_bytes(), last.as_bytes()) else {
        return None;
    };
    let letters = steps(from.into(), to.into(), step).filter_map(char::from_u32);
    Some(letters.filter(char::is_ascii_alphabetic).map(String::from).collect())
}

fn steps(from: u32, to: u32, step: usize) -> impl Iterator<Item = u32> {
    let distances = (0..=from.abs_diff(to)).step_by(step);
    distances.map(move |distance| if from <= to { from + distance } else { from - distance })
}
