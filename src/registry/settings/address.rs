//! The addresses of registries, and the forms in which they are compared.

use percent_encoding::percent_decode_str;
use ureq::http::Uri;

use crate::url::{self, UrlParts};

/// A registry's URL, taken apart.
pub(super) struct Address {
    pub uri: Uri,
    /// `user:password`
    pub login: Option<String>,
}

/// `//host/path/`, as .npmrc keys a credential.
pub(super) fn place_of(url: &str) -> String {
    let UrlParts { scheme, authority, path, .. } = UrlParts::of(url);
    let default_port = if scheme == "http" { ":80" } else { ":443" };
    let host = authority.strip_suffix(default_port).unwrap_or(authority).to_ascii_lowercase();
    format!("//{host}{}/", path.trim_end_matches('/'))
}

/// `place` and each shorter one, with and without its final slash, down to the host.
pub(super) fn places_above(place: &str) -> Vec<String> {
    let slashes = place.rmatch_indices('/').map(|(at, _)| at).filter(|&at| at > 1);
    slashes.flat_map(|at| [place[..=at].to_owned(), place[..at].to_owned()]).collect()
}

/// The scheme, and the host with any port but the scheme's own.
pub(in crate::registry) fn origin(uri: &Uri) -> (String, String) {
    let scheme = uri.scheme_str().unwrap_or_default();
    let default_port = if scheme == "http" { 80 } else { 443 };
    let mut host = uri.host().unwrap_or_default().to_ascii_lowercase();
    if let Some(port) = uri.port_u16().filter(|&port| port != default_port) {
        host += &format!(":{port}");
    }
    (scheme.to_owned(), host)
}

/// True for HTTPS and loopback addresses.
pub(super) fn is_secure(uri: &Uri) -> bool {
    uri.scheme_str() == Some("https") || uri.host().is_some_and(url::is_loopback)
}

impl Address {
    /// `source` names the file that has the URL.
    pub fn parse(url: &str, source: &str) -> Result<Self, String> {
        Self::of_http_url(url)
            .ok_or_else(|| format!("the registry in {source} is not an http or https URL"))
    }

    fn of_http_url(url: &str) -> Option<Self> {
        let UrlParts { scheme, login, authority, path } = UrlParts::of(url);
        if !matches!(scheme, "http" | "https") {
            return None;
        }
        let uri: Uri = format!("{scheme}://{authority}{path}").parse().ok()?;
        // Otherwise part of a password with a slash in it would be mistaken for the host.
        if uri.port_u16().is_none() && uri.authority()?.as_str() != uri.host()? {
            return None;
        }
        Some(Self {
            uri,
            login: login.map(|login| percent_decode_str(login).decode_utf8_lossy().into()),
        })
    }
}
