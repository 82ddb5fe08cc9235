//! The values in a URL's query.

use super::{MASK, Suspect, is_variable, words_with};
use crate::span::Span;

/// How the names of parameters that hold a credential end.
const CREDENTIAL_NAMES: [&str; 12] = [
    "token",
    "password",
    "passwd",
    "pwd",
    "secret",
    "signature",
    "sig",
    "auth",
    "authorization",
    "credential",
    "jwt",
    "key",
];

pub(super) fn suspects(text: &str) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    let mut done = 0;
    for word in words_with(text, &['?', '#']) {
        let span = Span::of(word, text);
        let location = word.split(['?', '#']).next().unwrap_or_default();
        if span.start() < done || !location.contains('/') || !location.contains([':', '.']) {
            continue;
        }
        done = end_of_address(text, span, &word[location.len()..]);
        for (value, is_credential) in parameters(&text[span.start() + location.len()..done]) {
            suspects.push(Suspect { span: Span::of(value, text), is_credential });
        }
    }
    suspects
}

/// A query can contain spaces, quotes and backticks, so what comes before the address decides where it
/// ends. `tail` is the part of `word` from its `?` or `#` on.
fn end_of_address(text: &str, word: Span, tail: &str) -> usize {
    let before = &text[..word.start()];
    let is_query = tail.starts_with('?') && !tail.contains('#');
    let (value, is_credential) = judge(tail.rsplit(['&', '?', '#']).next().unwrap_or_default());
    let is_in_credential = (is_credential && !value.starts_with(MASK)) || tail.ends_with('=');
    let closer = match before.chars().next_back() {
        _ if !is_query && !is_in_credential => return word.end(),
        Some(quote @ ('"' | '`')) => quote,
        None | Some('\n') => '\n',
        // A value in YAML or TOML.
        _ if before.ends_with(": ") || before.ends_with("- ") || before.ends_with("= ") => '\n',
        _ if is_in_credential => '\n',
        // An address within a sentence.
        _ => return word.end(),
    };
    let rest = &text[word.end()..];
    let line = rest.split([closer, '\n', '\r']).next().unwrap_or_default();
    word.end() + line.trim_end().len()
}

/// Every value after `?`. What follows `#` is a commit or a folder, unless it has a credential's
/// name.
fn parameters(tail: &str) -> impl Iterator<Item = (&str, bool)> {
    // The rest of a YAML line, or of a sentence.
    let tail = tail.trim_end_matches(['\'', ',', ')']);
    let (query, fragment) = tail.split_once('#').unwrap_or((tail, ""));
    let in_query = query.trim_start_matches('?').split('&').map(judge);
    let in_fragment =
        fragment.split(['&', '?']).map(judge).filter(|(_, is_credential)| *is_credential);
    in_query.chain(in_fragment).filter(|(value, _)| !value.is_empty())
}

fn judge(parameter: &str) -> (&str, bool) {
    // Base64 ends in `=`, and then the whole is a value with no name.
    let named = parameter.split_once('=').filter(|(_, value)| !value.trim_matches('=').is_empty());
    let Some((name, value)) = named else { return (parameter, false) };
    let name = name.to_ascii_lowercase();
    let is_a_file = name == "key" && value.ends_with("gz");
    let is_named_so = CREDENTIAL_NAMES.iter().any(|ending| name.ends_with(ending));
    (value, is_named_so && !is_a_file && !is_variable(value))
}
