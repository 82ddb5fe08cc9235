//! Reads and writes the keys of yarn.lock, for both Yarns, and keeps the entries in order.

use std::collections::BTreeSet;

use super::yarn_berry_layout::{MAX_PLAIN_KEY_LENGTH, is_plain};
use super::{LockFormat, Lockfile, PackageId, yarn_classic};
use crate::manager::files::YARN_LOCK;
use crate::span::Span;

/// The descriptors in an entry's key, as they are written.
pub fn descriptors(lockfile: Lockfile, id: PackageId) -> Vec<String> {
    let key = lockfile[id].span.text(lockfile.text);
    if lockfile.format == LockFormat::YarnBerry {
        let key: String = serde_json::from_str(key).unwrap_or_else(|_| key.to_owned());
        return key.split(", ").map(str::to_owned).collect();
    }
    yarn_classic::split_key(key.trim_end_matches(':')).map(str::to_owned).collect()
}

/// The position of an entry's key with its colon, and the text for a key with these descriptors.
pub fn new_header(
    lockfile: Lockfile,
    id: PackageId,
    descriptors: &BTreeSet<String>,
) -> (Span, String) {
    let span = lockfile[id].span;
    if lockfile.format == LockFormat::YarnClassic {
        let written: Vec<String> = descriptors.iter().map(|it| classic_scalar(it)).collect();
        return (span, format!("{}:", written.join(", ")));
    }
    let after_key = &lockfile.text[span.end()..];
    let colon = span.end() + after_key.find(':').unwrap_or_default();
    let span = Span::new(entry_start(lockfile, id), colon + 1);
    let key = berry_scalar(&Vec::from_iter(descriptors.iter().map(String::as_str)).join(", "));
    if key.len() <= MAX_PLAIN_KEY_LENGTH {
        return (span, format!("{key}:"));
    }
    let is_crlf = after_key.split('\n').next().is_some_and(|line| line.ends_with('\r'));
    (span, format!("? {key}{}:", if is_crlf { "\r\n" } else { "\n" }))
}

pub fn berry_scalar(value: &str) -> String {
    if is_plain(value) { value.to_owned() } else { serde_json::Value::from(value).to_string() }
}

fn classic_scalar(value: &str) -> String {
    let is_plain = value.starts_with(|first: char| first.is_ascii_alphabetic())
        && !value.starts_with("true")
        && !value.starts_with("false")
        && !value.contains(|it: char| it.is_whitespace() || ":\\\",[]".contains(it));
    if is_plain { value.to_owned() } else { serde_json::Value::from(value).to_string() }
}

/// Sorts the entries of `text`, which is `original` with some keys changed. A file that was not sorted
/// keeps its order. `None` if `text` cannot be read.
pub fn sorted_like(original: Lockfile, text: String) -> Option<String> {
    if !original.ids().map(|id| sort_key(original, id)).is_sorted() {
        return Some(text);
    }
    let graph = super::read(YARN_LOCK, &text).ok()?;
    let lockfile = Lockfile { text: &text, graph: &graph };
    let starts: Vec<usize> = lockfile.ids().map(|id| entry_start(lockfile, id)).collect();
    let ends = starts.iter().copied().skip(1).chain([text.len()]);
    let mut entries = Vec::new();
    for (&start, end) in starts.iter().zip(ends) {
        entries.push(Span::of(text[start..end].trim_end(), &text));
    }
    let mut order: Vec<PackageId> = lockfile.ids().collect();
    order.sort_by_cached_key(|&id| sort_key(lockfile, id));

    // The blank lines stay where they are.
    let mut sorted = String::with_capacity(text.len());
    let mut done = 0;
    for (place, id) in entries.iter().zip(order) {
        sorted.extend([&text[done..place.start()], entries[id.index()].text(&text)]);
        done = place.end();
    }
    sorted.push_str(&text[done..]);
    Some(sorted)
}

/// Yarn 1 sorts by the first descriptor, and Yarn 2+ by the whole key.
fn sort_key(lockfile: Lockfile, id: PackageId) -> String {
    let mut descriptors = descriptors(lockfile, id);
    if lockfile.format == LockFormat::YarnClassic {
        descriptors.truncate(1);
    }
    descriptors.join(", ")
}

fn entry_start(lockfile: Lockfile, id: PackageId) -> usize {
    let before = &lockfile.text[..lockfile[id].span.start()];
    before.strip_suffix("? ").unwrap_or(before).len()
}
