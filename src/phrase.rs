//! Small pieces of English that messages are built from.

use crate::syntax::shorten;

/// A list longer than this ends in "and 3 more".
const MAX_LISTED: usize = 5;

/// Longer than any notice that a person would read in a report.
const MAX_NOTICE_CHARACTERS: usize = 300;

/// A publisher's text, on one line and at a length that fits a report.
pub fn one_line(text: &str) -> Box<str> {
    let mut line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = line.char_indices().nth(MAX_NOTICE_CHARACTERS) {
        // Cut at a space, since half an address no longer shows which part is secret.
        line.truncate(line[..end].rfind(' ').unwrap_or(0));
        line.push('…');
    }
    line.into()
}

/// A user's text in backticks, shortened to fit a sentence.
pub fn quoted(text: &str) -> String {
    if text.is_empty() { "`\"\"`".to_owned() } else { format!("`{}`", shorten(text)) }
}

/// "1 package", "2 packages"
pub fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) if !stem.ends_with(['a', 'e', 'o']) => format!("{count} {stem}ies"),
        _ if noun.ends_with('x') => format!("{count} {noun}es"),
        _ => format!("{count} {noun}s"),
    }
}

/// "a, b and c"
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MAX_LISTED {
        let rest = items.split_off(MAX_LISTED - 1);
        items.push(format!("{} more", rest.len()));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}

/// "a, b, c and 9 more"
pub fn listed_briefly(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut named: Vec<String> = items.by_ref().take(most).collect();
    if let rest @ 1.. = items.count() {
        named.push(format!("{rest} more"));
    }
    listed(named, "and")
}

/// The candidate that `word` is most likely a typo of.
pub fn nearest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let base = unscoped(word);
    let mut scored = Vec::new();
    for candidate in candidates {
        if let Some(distance) = distance(word, &base, candidate) {
            scored.push((distance, candidate));
        }
    }
    scored.into_iter().min().map(|(_, candidate)| candidate)
}

/// The number of typos, if they are few. A related name ranks just behind the worst typo. `base`
/// is `word` without its scope.
fn distance(word: &str, base: &str, candidate: &str) -> Option<usize> {
    let max_typos = (base.len() / 3).clamp(1, 3);
    if word.len().abs_diff(candidate.len()) <= max_typos && word.len() < 256 {
        let typos = strsim::osa_distance(word, candidate);
        if typos <= max_typos {
            return Some(typos);
        }
    }
    let is_related = unscoped(candidate) == base || (word.len() > 3 && candidate.starts_with(word));
    is_related.then_some(max_typos + 1)
}

fn unscoped(name: &str) -> String {
    name.rsplit('/').next().unwrap_or(name).to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_likely_typo_gets_a_suggestion() {
        let names = ["@acme/core", "@acme/ui", "unbounded-range"];
        assert_eq!(nearest("@acme/cor", names), Some("@acme/core"));
        assert_eq!(nearest("core", names), Some("@acme/core"));
        assert_eq!(nearest("unbounded", names), Some("unbounded-range"));
        assert_eq!(nearest("@acme/db", names), None);
    }
}
