//! The INI dialect of .npmrc.

use std::borrow::Cow;

/// Keys and values in the order written. A key alone is true.
pub fn entries(text: &str) -> impl DoubleEndedIterator<Item = (Cow<'_, str>, Cow<'_, str>)> {
    let lines = text.split(['\n', '\r']).map(str::trim);
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with([';', '#', '[']));
    let pairs = lines.map(|line| line.split_once('=').unwrap_or((line, "true")));
    pairs.map(|(key, value)| (unquote(key), unquote(value)))
}

/// Outside quotes, `;` or `#` starts a comment unless a backslash comes before it.
fn unquote(text: &str) -> Cow<'_, str> {
    let text = text.trim();
    let within = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    if let Some(inner) = within('"') {
        return serde_json::from_str::<String>(text).map_or(inner.into(), Cow::Owned);
    }
    let is_comment = |&(at, _): &(usize, &str)| !text[..at].ends_with('\\');
    let end = text.match_indices([';', '#']).find(is_comment).map_or(text.len(), |(at, _)| at);
    match within('\'') {
        Some(inner) => inner.into(),
        None if text.contains('\\') => {
            text[..end].trim().replace("\\;", ";").replace("\\#", "#").into()
        }
        None => text[..end].trim().trim_matches(['"', '\'']).into(),
    }
}
