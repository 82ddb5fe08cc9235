//! What comes before the `@` of a host, in a URL or in an scp-style address.
//!
//! People paste passwords with a raw `/`, `#` or `@`, which hide where the login ends. Paths have
//! an `@` too, for scopes and versions. So an `@` further on counts where a host follows it.

use super::{Suspect, ends_word, is_variable, words_with};
use crate::span::Span;

const TOKEN_PREFIXES: [&str; 10] =
    ["ghp_", "gho_", "ghu_", "ghs_", "ghr_", "github_pat_", "glpat-", "gldt-", "npm_", "eyJ"];

/// After these comes an address, even without `//`.
const ADDRESS_PROTOCOLS: [&str; 6] = ["github", "gitlab", "bitbucket", "http", "https", "ssh"];

/// After these, and before them, an `@` joins a name to a version.
const PACKAGE_PROTOCOLS: [&str; 13] = [
    "npm",
    "jsr",
    "patch",
    "workspace",
    "catalog",
    "file",
    "link",
    "portal",
    "exec",
    "runtime",
    "github",
    "http",
    "https",
];

/// Endings that make a file's name and not a host's: `a@1.0.0.tgz` has no host.
const FILE_ENDINGS: [&str; 8] = ["tgz", "gz", "tar", "zip", "patch", "js", "json", "ts"];

/// Without a limit, a text of nothing but `://a:b` would cost the square of its length.
const MAX_SLASHES_IN_PASSWORD: usize = 8;

pub(super) fn suspects(text: &str) -> impl Iterator<Item = Suspect> {
    let in_urls = after_slashes(text).filter_map(in_url);
    let in_others = words_with(text, &['@']).filter(|word| word.contains(':')).filter_map(|word| {
        let url = ["://", "%3A//", "%3A%2F%2F"].into_iter().find_map(|slashes| word.find(slashes));
        let head = &word[..url.unwrap_or(word.len())];
        without_slashes(head.trim_start_matches(['\'', '(', '<']))
    });
    in_urls.chain(in_others).filter(|(login, _)| !matches!(*login, "" | "git")).map(
        |(login, is_sure)| Suspect {
            span: Span::of(login, text),
            is_credential: is_sure && is_credential(login),
        },
    )
}

/// What follows each `://`, up to the next one. Where that would cut a login short, the next `://`
/// may be part of its password, and so the text goes on past a few of them.
fn after_slashes(text: &str) -> impl Iterator<Item = &str> {
    text.match_indices("://").map(|(at, slashes)| {
        let rest = &text[at + slashes.len()..];
        let first = before_slashes(rest, 0);
        if ends_within_login(first) { before_slashes(rest, MAX_SLASHES_IN_PASSWORD) } else { first }
    })
}

/// The text before its `nth` `://`, counted from zero.
fn before_slashes(text: &str, nth: usize) -> &str {
    match text.match_indices("://").nth(nth) {
        Some((end, _)) => &text[..end],
        None => text,
    }
}

/// Whether `text` starts like `user:password`, with no sure host or port after that.
fn ends_within_login(text: &str) -> bool {
    let authority = text.split(|c| ends_word(c) || matches!(c, '/' | '?' | '#')).next();
    let authority = authority.unwrap_or(text);
    let Some((_, port)) = authority.rsplit_once(':') else { return false };
    let has_host = authority.rsplit_once('@').is_some_and(|(_, host)| host.contains('.'));
    let has_port = port.parse::<u16>().is_ok() && authority != text;
    !has_host && !has_port && !authority.contains('[')
}

/// The login at the start of `rest`, which follows `://`, and whether it can be nothing else.
fn in_url(rest: &str) -> Option<(&str, bool)> {
    let word = rest.split(ends_word).next()?;
    let authority = word.split(['/', '?', '#']).next()?;
    let plain = authority.rfind('@');
    let address = &authority[plain.map_or(0, |at| at + 1)..];
    let (host, port) = address.split_once(':').map_or((address, None), |(a, b)| (a, Some(b)));
    // `file:///home/me@work.example/a` and `file://../a` are plain paths.
    if authority.bytes().all(|byte| byte == b'.') {
        return None;
    }
    let is_known_host = host.contains(['.', '[']) || host == "localhost";
    let has_password = authority[..plain.unwrap_or(0)].contains(':');
    let has_bad_port =
        !host.starts_with('[') && port.is_some_and(|port| port.parse::<u16>().is_err());
    let is_cut_short = if plain.is_some() { has_password && !is_known_host } else { has_bad_port };
    let is_doubtful = is_cut_short || !is_known_host;
    // A password may also hold what would otherwise end the word.
    let reach =
        if is_cut_short || (is_doubtful && port.is_some()) { rest.lines().next()? } else { word };

    let mut later = reach
        .match_indices('@')
        .filter(|(at, _)| *at > authority.len())
        .filter_map(|(at, _)| host_after(reach, at, is_doubtful));
    // The last within the word, or else the first beyond it.
    if let Some((at, host)) =
        later.clone().rfind(|(at, _)| *at < word.len()).or_else(|| later.next())
    {
        let is_login = is_cut_short || has_password || (is_doubtful && is_full_host(host));
        return Some((&reach[..at], is_login));
    }
    let end = match plain {
        Some(at) => at,
        None if has_bad_port && !word.contains("workspace=@") => word.rfind('@')?,
        None => return None,
    };
    Some((&word[..end], true))
}

/// The host after the `@` at `at`, unless that `@` more likely starts a scope or a version.
fn host_after(reach: &str, at: usize, is_doubtful: bool) -> Option<(usize, &str)> {
    let before = &reach[..at];
    let host = host_at(&reach[at + 1..])?;
    let is_scope = before.ends_with(['/', '#']) || before.ends_with("workspace=");
    let is_name = host.starts_with(|c: char| c.is_ascii_alphabetic())
        && reach[at + 1 + host.len()..].starts_with(['/', ':']);
    let is_host = if is_full_host(host) {
        is_doubtful || !is_scope
    } else {
        is_doubtful && is_name && !is_scope
    };
    is_host.then_some((at, host))
}

/// The login in `user:password@host:path`, `token@host:path` or `github:user:password@owner/repo`,
/// and whether it can be nothing else.
fn without_slashes(word: &str) -> Option<(&str, bool)> {
    let (protocol, rest) = word.split_once(':')?;
    if ADDRESS_PROTOCOLS.contains(&protocol) || protocol == "git" || protocol.starts_with("git+") {
        return in_url(rest.trim_start_matches('/'));
    }
    let is_package = PACKAGE_PROTOCOLS.contains(&protocol);
    let first_colon = protocol.len();
    let at = word.match_indices('@').map(|(at, _)| at).rfind(|&at| {
        let Some(host) = host_at(&word[at + 1..]) else { return false };
        let next = word[at + 1 + host.len()..].chars().next();
        let has_password = first_colon + 1 < at;
        if is_full_host(host) {
            next == Some(':') || has_password
        } else {
            has_password && !is_package && next == Some(':') && !PACKAGE_PROTOCOLS.contains(&host)
        }
    })?;
    let login = word.get(if is_package { first_colon + 1 } else { 0 }..at)?;
    // `name@git@host:path` is a package's name before a plain login.
    let is_plain = login.ends_with("@git") && !login.contains(':');
    let is_scoped_name = is_package && word[..at].ends_with(['/', ':']);
    (!is_plain && !is_scoped_name).then_some((login, true))
}

/// The word that `text` starts with, if it is made like a host's name.
fn host_at(text: &str) -> Option<&str> {
    let host =
        if text.starts_with('[') { "[" } else { text.split(|c| !is_host_character(c)).next()? };
    (!host.is_empty() && !text[host.len()..].starts_with('@')).then_some(host)
}

fn is_host_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '.' | '-' | '_')
}

/// `git.example`, `10.0.0.1`, `[::1]` or `localhost`, as opposed to a version, a tag or a scope.
fn is_full_host(host: &str) -> bool {
    let is_version =
        host.split('.').take(2).all(|part| part.trim_start_matches('v').parse::<u64>().is_ok());
    matches!(host, "[" | "localhost")
        || host.parse::<std::net::Ipv4Addr>().is_ok()
        || (!is_version
            && host.rsplit_once('.').is_some_and(|(_, ending)| is_top_level_domain(ending)))
}

fn is_top_level_domain(ending: &str) -> bool {
    ending.len() > 1
        && ending.bytes().all(|b| b.is_ascii_alphabetic())
        && !FILE_ENDINGS.contains(&ending)
}

/// Hosts accept a token on either side of the colon.
fn is_credential(login: &str) -> bool {
    let (user, password) = match login.strip_prefix("${") {
        Some(_) => login.split_at(login.find('}').map_or(0, |end| end + 1)),
        None => login.split_at(login.find(':').unwrap_or(login.len())),
    };
    let password = password.strip_prefix(':').unwrap_or(password);
    looks_random(user)
        || TOKEN_PREFIXES.iter().any(|prefix| user.starts_with(prefix))
        || !(is_variable(password) || (password == "x-oauth-basic" && is_variable(user)))
}

fn looks_random(text: &str) -> bool {
    let digits = text.bytes().filter(u8::is_ascii_digit).count();
    let uppercase = text.bytes().filter(u8::is_ascii_uppercase).count();
    let lowercase = text.bytes().filter(u8::is_ascii_lowercase).count();
    text.len() >= 20
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_+/=%".contains(&byte))
        && (digits >= 2 || uppercase.min(lowercase) >= 6)
}
