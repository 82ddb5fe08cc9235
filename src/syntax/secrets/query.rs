//! The values in a URL's query.

use super::{Suspect, ends_word, is_variable};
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

pub(super) fn suspects(text: &str) -> impl Iterator<Item = Suspect> {
    let addresses = text.split(ends_word).filter(|word| word.contains(['?', '#']));
    let parameters = addresses.filter_map(|word| {
        let (location, _) = word.split_once(['?', '#'])?;
        let is_address = location.contains('/') && location.contains([':', '.']);
        is_address.then(|| parameters(&word[location.len()..]))
    });
    parameters
        .flatten()
        .map(|(value, is_credential)| Suspect { span: Span::of(value, text), is_credential })
}

/// Every value after `?`. What follows `#` names a commit or a folder, unless its name says not.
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
