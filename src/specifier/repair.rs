//! The range that a mistyped range clearly intends.

use crate::semver::{Range, Version};

/// The range with its typos repaired, if that gives a strict range that something can match.
pub fn evident_meaning(written: &str) -> Option<String> {
    let spaced = written
        .replace("&&", " ")
        .replace(',', " ")
        .replace("=>", ">=")
        .replace("=<", "<=")
        .replace('<', " <")
        .replace("^^", "^");
    let alternatives: Vec<String> = spaced
        .split('|')
        .map(|part| part.split_whitespace().map(repair_word).collect::<Vec<_>>().join(" "))
        .filter(|part| !part.is_empty())
        .collect();
    let repaired = alternatives.join(" || ");
    let range: Range = repaired.parse().ok()?;
    let is_sound = range.is_strict()
        && range.alternatives().iter().all(|alternative| !alternative.set.is_empty());
    (is_sound && !repaired.is_empty() && repaired != written).then_some(repaired)
}

fn repair_word(word: &str) -> String {
    match word.split_once('-') {
        Some(("", to)) if is_version(to) => format!("- {to}"),
        Some((from, "")) if is_version(from) => format!("{from} -"),
        Some((from, to)) if is_version(from) && is_range_end(from, to) => format!("{from} - {to}"),
        _ => word.strip_prefix('V').unwrap_or(word).to_owned(),
    }
}

fn is_version(text: &str) -> bool {
    text.parse::<Version>().is_ok()
}

/// Tells the hyphen range `1.0.0-2.0.0` from the real prereleases `1.0.0-0.3.7` and
/// `0.0.0-2024.1.5`: the end of a range is a later version of a likely size.
fn is_range_end(from: &str, to: &str) -> bool {
    match (from.parse::<Version>(), to.parse::<Version>()) {
        (Ok(from), Ok(to)) => from < to && to.major - from.major < 100 && !to.is_prerelease(),
        _ => false,
    }
}
