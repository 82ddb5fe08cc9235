//! A change as a patch that `git apply` takes.

use similar::TextDiff;

use super::Change;
use crate::syntax::{Encoding, printable};

/// Secrets are masked and control characters spelled out even here, so a patch that passes by one
/// is for reading only.
pub fn unified_diff(change: &Change) -> String {
    let has_mark = matches!(change.encoding, Encoding::Utf8 { has_mark: true, .. });
    let shown = |text: &str| -> String {
        let lines = text.split_inclusive('\n').flat_map(|line| {
            let body = line.trim_end_matches(['\r', '\n']);
            [
                body.split('\t').map(printable).collect::<Vec<_>>().join("\t"),
                line[body.len()..].to_owned(),
            ]
        });
        has_mark.then(|| "\u{feff}".to_owned()).into_iter().chain(lines).collect()
    };
    let (before, after, name) =
        (shown(&change.before), shown(&change.after), printable(&change.name));
    let diff = TextDiff::from_lines(&before, &after);
    diff.unified_diff().header(&format!("a/{name}"), &format!("b/{name}")).to_string()
}
