//! Takes URLs and git addresses apart.
//!
//! These are not parsed by the WHATWG rules, because manifests and lockfiles hold addresses that
//! those rules refuse, such as `git+ssh://git@host:user/repo`.

use std::net::IpAddr;

use percent_encoding::percent_decode_str;

use crate::syntax::secret_spans;

/// The top-level domains that are reserved for private networks, or widely used for them.
const PRIVATE_DOMAINS: [&str; 7] =
    ["localhost", "local", "internal", "lan", "corp", "home", "intranet"];

/// `https` in `https://host/a`, and `github` in `github:a/b`.
pub fn scheme(url: &str) -> Option<&str> {
    Some(url.split_once(':')?.0)
}

/// `host:8080` in `https://user@host:8080/a`, and `host` in `ssh://git@host:a/b`.
pub fn host(url: &str) -> Option<&str> {
    let rest = after_login(url)?;
    let authority = rest.split(['/', '?', '#']).next()?.rsplit('@').next()?;
    match authority.rsplit_once(':') {
        Some((host, path)) if path.parse::<u16>().is_err() && !path.ends_with(']') => Some(host),
        _ => Some(authority),
    }
}

/// `host/a` in `https://user:password@host/a`.
pub fn after_login(url: &str) -> Option<&str> {
    let rest = after_scheme(url)?;
    // This is true of nearly every URL in a lockfile, and the search below is slow.
    let authority = &rest[..memchr::memchr(b'/', rest.as_bytes()).unwrap_or(rest.len())];
    if authority.contains('.') && authority.bytes().all(is_in_host_name) {
        return Some(rest);
    }
    // A password may contain a slash, so the login ends where the masked text does.
    match secret_spans(url).iter().find(|secret| url[secret.end()..].starts_with('@')) {
        Some(login) => Some(&url[login.end() + 1..]),
        None => Some(rest),
    }
}

fn after_scheme(url: &str) -> Option<&str> {
    let mut colons = memchr::memchr_iter(b':', url.as_bytes());
    colons.find_map(|colon| url[colon..].strip_prefix("://"))
}

fn is_in_host_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-')
}

/// `host` in `host:8080`, and `::1` in `[::1]:80`.
pub fn without_port(host: &str) -> &str {
    let name = match host.rsplit_once(':') {
        Some((name, _)) if !host.ends_with(']') => name,
        _ => host,
    };
    name.trim_matches(['[', ']'])
}

/// `host` may have a port.
pub fn is_loopback(host: &str) -> bool {
    let name = without_port(host);
    name == "localhost" || name.parse().is_ok_and(|address: IpAddr| address.is_loopback())
}

/// Whether only one machine or one private network can reach `host`, which may have a port.
pub fn is_private(host: &str) -> bool {
    let name = without_port(host).to_ascii_lowercase();
    match name.parse() {
        Ok(IpAddr::V4(address)) => {
            address.is_loopback()
                || address.is_private()
                || address.is_link_local()
                || address.is_unspecified()
        }
        Ok(IpAddr::V6(address)) => {
            address.is_loopback() || address.is_unique_local() || address.is_unicast_link_local()
        }
        Err(_) => match name.rsplit_once('.') {
            Some((_, domain)) => PRIVATE_DOMAINS.contains(&domain),
            None => !name.is_empty(),
        },
    }
}

/// Whether `host` is one of the names of npm's public registry. Nothing is ever sent to a host
/// because of this: it only shows that a locked package is public.
pub fn is_public_registry(host: &str) -> bool {
    matches!(host.strip_prefix("registry."), Some("npmjs.org" | "npmjs.com" | "yarnpkg.com"))
}

/// The host in lower case and without a default port, so that two spellings compare as equal.
pub fn canonical_host(host: &str) -> String {
    host.strip_suffix(":443").or(host.strip_suffix(":80")).unwrap_or(host).to_ascii_lowercase()
}

/// The path that a server sees: decoded, and with `.` and `..` resolved.
pub fn resolved_path(url: &str) -> String {
    let address = format!("//{}", without_query(after_login(url).unwrap_or(url)));
    let decoded = percent_decode_str(UrlParts::of(&address).path).decode_utf8_lossy();
    let mut segments = Vec::new();
    for segment in decoded.split(['/', '\\']) {
        match segment {
            "" | "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    format!("/{}", segments.join("/"))
}

/// The hash in `…#HASH`, `…#commit=HASH` and a host's archive `…/tar.gz/HASH`.
pub fn commit(address: &str) -> Option<&str> {
    let (path, fragment) = address.split_once('#').unwrap_or((address, ""));
    let archived = path.rsplit_once("/tar.gz/").map(|(_, hash)| hash);
    let mut candidates = archived.into_iter().chain(fragment.split(['&', '=', '(']));
    candidates.find(|text| text.len() == 40 && text.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

pub fn without_fragment(url: &str) -> &str {
    url.split_once('#').map_or(url, |(before, _)| before)
}

/// Also removes the fragment.
pub fn without_query(url: &str) -> &str {
    &url[..memchr::memchr2(b'#', b'?', url.as_bytes()).unwrap_or(url.len())]
}

/// `a/b` in `github:a/b#main`, `git@host:a/b.git` and `https://host/a/b.git`. Returns `*` for a URL
/// without a path.
pub fn repository_path(address: &str) -> &str {
    let path = match after_login(address).map(without_fragment) {
        Some(rest) => rest.split_once([':', '/']).map_or("*", |(_, path)| path),
        None => without_fragment(address).rsplit(':').next().unwrap_or(address),
    };
    path.trim_end_matches(".git")
}

/// A URL of the form `scheme://login@authority/path`.
pub struct UrlParts<'u> {
    /// Empty for a URL that starts with `//`.
    pub scheme: &'u str,
    /// `user:password`
    pub login: Option<&'u str>,
    /// The host, with its port.
    pub authority: &'u str,
    /// Everything from the first slash on.
    pub path: &'u str,
}

impl<'u> UrlParts<'u> {
    /// Text without `//` is read as if it started with the host.
    pub fn of(url: &'u str) -> Self {
        let (scheme, rest) = match url.split_once('/') {
            Some((scheme, rest)) if rest.starts_with('/') => (scheme, &rest[1..]),
            _ => url.split_once("//").unwrap_or(("", url)),
        };
        let (before_path, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        let (login, authority) = match before_path.rsplit_once('@') {
            Some((login, authority)) => (Some(login), authority),
            None => (None, before_path),
        };
        Self { scheme: scheme.strip_suffix(':').unwrap_or_default(), login, authority, path }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_host_comes_after_the_whole_login() {
        assert_eq!(host("https://user@host:8080/a"), Some("host:8080"));
        assert_eq!(host("https://kim:pass/word@host/a"), Some("host"));
        assert_eq!(host("ssh://git@host:a/b"), Some("host"));
        assert_eq!(host("https://first.example/a@second.example/b"), Some("first.example"));
        assert_eq!(host("github:a/b"), None);
    }

    #[test]
    fn loopback_is_recognised_with_any_port() {
        for host in ["localhost", "localhost:4873", "127.0.0.2:80", "[::1]", "[::1]:80"] {
            assert!(is_loopback(host), "{host}");
        }
        assert!(!is_loopback("localhost.example"));
    }

    #[test]
    fn private_hosts_are_distinguished_from_public_ones() {
        for host in [
            "localhost:4873",
            "10.1.2.3",
            "192.168.0.9:8081",
            "[fd00::1]",
            "nexus",
            "npm.acme.internal",
        ] {
            assert!(is_private(host), "{host}");
        }
        for host in ["registry.example", "172.32.0.1", "local.example:8443", "[2001:db8::1]", ""] {
            assert!(!is_private(host), "{host}");
        }
    }

    #[test]
    fn a_path_cannot_hide_its_parent_segments() {
        assert_eq!(resolved_path("https://host/a/b/../c/%2e%2e/d.tgz?x=/a"), "/a/d.tgz");
    }
}
