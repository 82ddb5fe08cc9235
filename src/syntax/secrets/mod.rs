//! Finds what no output may show. Masking is based on position, because no list of token formats is
//! complete; only the claim that something *is* a credential is based on its format.

mod escapes;
mod login;
mod query;
mod settings;

#[cfg(test)]
mod tests;

use std::borrow::Cow;

pub use settings::is_credential_key;

use self::escapes::Decoded;
use crate::span::Span;

pub const MASK: &str = "***";

/// A part of an address that could hold a secret.
struct Suspect {
    span: Span,
    /// It reads like a password or a token, and not like a user's name or a variable.
    is_credential: bool,
}

/// The text without the logins and query values of its addresses.
pub fn mask(text: &str) -> Cow<'_, str> {
    // Reports mask every string, and most have none of these.
    if !text.bytes().any(|byte| matches!(byte, b'\\' | b'%' | b'?' | b'#' | b':')) {
        return text.into();
    }
    mask_spans(text, &secret_spans(text))
}

/// `secrets` are in order and disjoint.
pub fn mask_spans<'t>(text: &'t str, secrets: &[Span]) -> Cow<'t, str> {
    if secrets.is_empty() {
        return text.into();
    }
    let mut masked = String::new();
    let mut shown = 0;
    for secret in secrets {
        masked.extend([Span::new(shown, secret.start()).text(text), MASK]);
        shown = secret.end();
    }
    (masked + Span::new(shown, text.len()).text(text)).into()
}

/// What `mask` hides, in order and disjoint.
pub fn secret_spans(text: &str) -> Vec<Span> {
    merged(suspects(text).into_iter().map(|suspect| suspect.span).collect())
}

/// The same for a whole file, with the values of its settings that hold credentials.
pub fn file_secret_spans(text: &str) -> Vec<Span> {
    merged([secret_spans(text), settings::credentials(text)].concat())
}

/// The first password or token in an address.
pub fn credential_span(text: &str) -> Option<Span> {
    suspects(text)
        .into_iter()
        .filter(|suspect| suspect.is_credential)
        .map(|suspect| suspect.span)
        .min()
}

fn suspects(text: &str) -> Vec<Suspect> {
    let is_escaped = memchr::memchr2(b'\\', b'%', text.as_bytes()).is_some();
    if !is_escaped {
        let may_hold_one = text.contains(['@', '?', '#']) && text.contains([':', '/']);
        return if may_hold_one { scan(text) } else { Vec::new() };
    }
    // A `%2F` is part of a password in one URL, and a slash in the URL inside a `patch:`.
    let mut suspects = scan_decoded(&Decoded::new(text, false));
    if text.contains('%') {
        suspects.extend(scan_decoded(&Decoded::new(text, true)));
    }
    suspects
}

/// The spans of the result refer to the original text.
fn scan_decoded(decoded: &Decoded) -> Vec<Suspect> {
    let mut suspects = scan(&decoded.text);
    for suspect in &mut suspects {
        suspect.span = decoded.original_span(suspect.span);
    }
    suspects
}

fn scan(text: &str) -> Vec<Suspect> {
    let mut suspects: Vec<Suspect> = login::suspects(text).collect();
    // A `#` or a space in a password would hide the query after it.
    let mut without_logins = text.to_owned();
    for login in merged(suspects.iter().map(|suspect| suspect.span).collect()) {
        without_logins.replace_range(login.start()..login.end(), &"*".repeat(login.len()));
    }
    suspects.extend(query::suspects(&without_logins));
    suspects
}

fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable();
    spans.dedup_by(|next, kept| {
        let touches = next.start() <= kept.end();
        if touches {
            *kept = Span::new(kept.start(), kept.end().max(next.end()));
        }
        touches
    });
    spans
}

/// The words that contain one of `marks`. Most lines of a file have none, and are not split.
fn words_with<'t>(text: &'t str, marks: &[char]) -> impl Iterator<Item = &'t str> {
    let lines = text.lines().filter(|line| contains_any(line, marks));
    lines.flat_map(|line| line.split(ends_word)).filter(|word| contains_any(word, marks))
}

/// A search for one character is much faster than a search for several at once.
fn contains_any(text: &str, marks: &[char]) -> bool {
    marks.iter().any(|&mark| text.contains(mark))
}

/// What ends an address in JSON, in YAML and in our own sentences.
fn ends_word(c: char) -> bool {
    c.is_whitespace() || matches!(c, '"' | '`')
}

/// Whether `text` is empty, or a variable such as `${TOKEN}` or `$TOKEN`.
fn is_variable(text: &str) -> bool {
    match text.strip_prefix('$') {
        None => text.is_empty(),
        Some(rest) => match rest.strip_prefix('{').and_then(|inner| inner.strip_suffix('}')) {
            Some(inside) => is_variable_name(inside.trim_end_matches([':', '-', '?'])),
            None => rest.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_'),
        },
    }
}

fn is_variable_name(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
