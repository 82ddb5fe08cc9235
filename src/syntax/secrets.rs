//! Finds passwords and tokens in URLs, in any text, so that no output shows one.

use std::borrow::Cow;

use crate::span::Span;

pub const MASK: &str = "***";

const TOKEN_PREFIXES: [&str; 9] =
    ["ghp_", "gho_", "ghu_", "ghs_", "ghr_", "github_pat_", "glpat-", "gldt-", "npm_"];

/// How the names of query parameters that hold a secret end.
const SECRET_PARAMETERS: [&str; 9] =
    ["token", "password", "secret", "signature", "sig", "auth", "apikey", "api_key", "api-key"];

pub fn mask(text: &str) -> Cow<'_, str> {
    let secrets = secret_spans(text);
    if secrets.is_empty() {
        return text.into();
    }
    let (mut masked, mut shown) = (String::new(), 0);
    for secret in secrets {
        masked.extend([&text[shown..secret.start()], MASK]);
        shown = secret.end();
    }
    (masked + &text[shown..]).into()
}

/// In order and disjoint. Looks through JSON escapes, and the percent-encoding of `patch:`.
pub fn secret_spans(text: &str) -> Vec<Span> {
    if !text.bytes().any(|byte| matches!(byte, b'\\' | b'%')) {
        return if text.contains("://") { scan(text) } else { Vec::new() };
    }
    let (plain, origins) = unescape(text);
    let in_text = |span: Span| Span::new(origins[span.start()], origins[span.end()]);
    scan(&plain).into_iter().map(in_text).collect()
}

/// The text with its escapes undone, and for each of its offsets the offset in `text`.
fn unescape(text: &str) -> (String, Vec<usize>) {
    let (mut plain, mut origins, mut at) = (String::new(), Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let code = |digits: std::ops::Range<usize>| {
            u8::from_str_radix(text[at..].get(digits)?, 16).ok().filter(u8::is_ascii_graphic)
        };
        let (c, width) = match text.as_bytes()[at..] {
            [b'\\', b'/', ..] => ('/', 2),
            // An escaped quote belongs to the string, so it must not end a URL.
            [b'\\', b'"' | b'\\', ..] => ('_', 2),
            [b'\\', b'u', ..] => code(2..6).map_or((first, 1), |byte| (byte.into(), 6)),
            [b'%', ..] => match code(1..3) {
                Some(byte @ (b':' | b'/' | b'@')) => (byte.into(), 3),
                _ => (first, 1),
            },
            _ => (first, first.len_utf8()),
        };
        plain.push(c);
        origins.resize(plain.len(), at);
        at += width;
    }
    origins.push(text.len());
    (plain, origins)
}

fn scan(text: &str) -> Vec<Span> {
    let mut secrets = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || matches!(c, '"' | '`')) {
        for url in word.split("://").skip(1) {
            let login = login(url);
            let rest = &url[login.map_or(0, str::len)..];
            let found = login.filter(|it| is_secret_login(it)).into_iter().chain(parameters(rest));
            secrets.extend(found.map(|secret| Span::of(secret, text)));
        }
    }
    secrets
}

/// What stands before the `@` of the host.
fn login(url: &str) -> Option<&str> {
    let authority = url.split(['/', '?', '#']).next().unwrap_or_default();
    let plain = authority.rfind('@');
    // A slash in the password cuts the authority short, and leaves no likely host at its end.
    let (host, port) = authority[plain.map_or(0, |at| at + 1)..].split_once(':').unzip();
    let is_cut_short = match plain {
        Some(at) => authority[..at].contains(':') && !authority[at..].contains(['.', ':']),
        None => {
            host.is_some_and(|it| !it.contains(['.', '[']))
                && port.is_some_and(|it| it.parse::<u16>().is_err())
        }
    };
    let later =
        url[authority.len()..].find('@').filter(|_| is_cut_short).map(|at| authority.len() + at);
    later.or(plain).map(|at| &url[..at])
}

/// The whole login counts, because hosts take a token on either side of the colon.
fn is_secret_login(login: &str) -> bool {
    let (user, password) = login.split_once(':').unwrap_or((login, ""));
    let is_random = user.len() >= 20
        && user.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        && user.bytes().filter(u8::is_ascii_digit).count() >= 2;
    is_random
        || TOKEN_PREFIXES.iter().any(|prefix| user.starts_with(prefix))
        || !(is_placeholder(password) || (password == "x-oauth-basic" && is_placeholder(user)))
}

fn parameters(url: &str) -> impl Iterator<Item = &str> {
    let query = url.split_once('?').map_or("", |(_, query)| query);
    query.split(['&', '#']).filter_map(|parameter| {
        let (name, value) = parameter.split_once('=')?;
        let (name, value) = (name.to_ascii_lowercase(), value.trim_end_matches(['\'', ',']));
        let is_secret = SECRET_PARAMETERS.iter().any(|ending| name.ends_with(ending));
        (is_secret && !is_placeholder(value)).then_some(value)
    })
}

/// Nothing, `${TOKEN}` or `$TOKEN`.
fn is_placeholder(text: &str) -> bool {
    let is_variable = |name: &str| {
        (name.starts_with('{') && name.ends_with('}'))
            || name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_')
    };
    text.is_empty() || text.strip_prefix('$').is_some_and(is_variable)
}
