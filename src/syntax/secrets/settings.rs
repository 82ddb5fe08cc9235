//! The values of settings that hold credentials, in YAML, JSON, INI or a script. This works on the
//! text, because a snippet is also shown of a file that does not parse, and of its comments.

use foldhash::HashSet;

use super::is_variable;
use crate::span::Span;
use crate::syntax::scalar::quoted_prefix;

const CREDENTIAL_WORDS: [&str; 9] = [
    "token",
    "password",
    "passwd",
    "secret",
    "auth",
    "authident",
    "authorization",
    "key",
    "credentials",
];

/// Whether `key` names a credential, and could not be a package's name: `npmAuthToken`, `_auth`.
pub fn is_credential_key(key: &str) -> bool {
    if !key.bytes().any(|byte| byte == b'_' || byte.is_ascii_uppercase()) {
        return false;
    }
    let last = key.rsplit(':').next().unwrap_or(key);
    let is_not_a_package = last.starts_with('_') || last.contains(|c: char| c.is_ascii_uppercase());
    is_not_a_package && !last.contains('/') && ends_like_credential(last)
}

fn ends_like_credential(key: &str) -> bool {
    CREDENTIAL_WORDS.into_iter().any(|word| {
        key.split_at_checked(key.len().saturating_sub(word.len()))
            .is_some_and(|(_, end)| end.eq_ignore_ascii_case(word))
    })
}

pub(super) fn credentials(text: &str) -> Vec<Span> {
    let mut values: Vec<&str> = Vec::new();
    // A YAML value goes on over the lines that are indented further than its key.
    let mut open_at: Option<usize> = None;
    for line in text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()) {
        let indent = line.len() - line.trim_start().len();
        if open_at.is_some_and(|depth| indent > depth) {
            values.push(line.trim());
            continue;
        }
        let known = values.len();
        values.extend(in_line(line));
        let is_json = line.trim_end().ends_with([',', '{', '[']);
        open_at = (values.len() > known && !is_json).then_some(indent);
    }
    let aliases: HashSet<&str> =
        values.iter().filter_map(|value| value.strip_prefix('*')).collect();
    let anchored = text.lines().filter_map(|line| {
        let (anchor, value) = line.split_once(" &")?.1.split_once(' ')?;
        aliases.contains(anchor).then_some(value)
    });
    let secrets = values.iter().copied().chain(anchored).filter(|value| !is_variable(value));
    secrets.map(|value| Span::of(value, text)).collect()
}

fn in_line(line: &str) -> impl Iterator<Item = &str> {
    let mut done = 0;
    line.match_indices([':', '=']).filter_map(move |(at, separator)| {
        let before = line.get(done..at)?.trim_end().trim_end_matches(['"', '\'']);
        done = at;
        let key = before
            .rsplit(|c| !is_key_character(c))
            .next()
            .filter(|key| ends_like_credential(key))?;
        let value = value_after(&line[at + 1..], separator == "=");
        // `token` is a package as well as a setting, and so is `next-auth`.
        let is_bare_word = CREDENTIAL_WORDS.contains(&key) && !could_be_a_range(value);
        let is_credential = is_credential_key(key) || separator == "=" || is_bare_word;
        is_credential.then(|| {
            done = Span::of(value, line).end();
            value
        })
    })
}

fn is_key_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '/' | '@')
}

/// The value at the start of `rest`, without its quotes.
fn value_after(rest: &str, ends_at_space: bool) -> &str {
    let rest = rest.trim_start();
    match rest.chars().next() {
        Some('"' | '\'') => {
            let quoted = quoted_prefix(rest);
            quoted[1..].strip_suffix(&rest[..1]).unwrap_or(&quoted[1..])
        }
        _ if ends_at_space => rest.split([' ', '"']).next().unwrap_or(rest),
        _ => rest.trim_end(),
    }
}

fn could_be_a_range(value: &str) -> bool {
    let (major, rest) = value.split_once('.').unwrap_or((value, "0"));
    matches!(value, "" | "{" | "*" | "latest" | "catalog:")
        || value.starts_with("workspace:")
        || (major.trim_start_matches(['^', '~', '>', '<', '=']).parse::<u8>().is_ok()
            && rest.starts_with(|c: char| c.is_ascii_digit() || c == 'x'))
}
