//! The addresses of registries, and the forms in which they are compared.

use std::net::IpAddr;

use percent_encoding::percent_decode_str;
use ureq::http::Uri;

/// A registry's URL, taken apart.
pub(super) struct Address {
    pub uri: Uri,
    /// `user:password`
    pub login: Option<String>,
}

/// `//host/path/`, as .npmrc keys a credential.
pub(super) fn place_of(url: &str) -> String {
    let rest = url.split_once("//").map_or(url, |(_, rest)| rest);
    let (host, path) = rest.split_once('/').unwrap_or((rest, ""));
    let default_port = if url.starts_with("http:") { ":80" } else { ":443" };
    let host = host.rsplit('@').next().unwrap_or(host).to_ascii_lowercase();
    let place = format!("//{}/{path}", host.strip_suffix(default_port).unwrap_or(&host));
    format!("{}/", place.trim_end_matches('/'))
}

/// `place` and each shorter one, with and without its final slash, down to the host.
pub(super) fn places_above(place: &str) -> Vec<String> {
    let slashes = place.rmatch_indices('/').map(|(at, _)| at).filter(|&at| at > 1);
    slashes.flat_map(|at| [place[..=at].to_owned(), place[..at].to_owned()]).collect()
}

/// The scheme, and the host with any port but the scheme's own.
pub(in crate::registry) fn origin(uri: &Uri) -> (String, String) {
    let (scheme, host) = (uri.scheme_str().unwrap_or_default(), uri.host().unwrap_or_default());
    let port = uri.port_u16().filter(|&port| port != if scheme == "http" { 80 } else { 443 });
    let port = port.map(|port| format!(":{port}")).unwrap_or_default();
    (scheme.to_owned(), host.to_ascii_lowercase() + &port)
}

/// Whether nobody on the way can read along.
pub(super) fn is_private_line(uri: &Uri) -> bool {
    let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
    uri.scheme_str() == Some("https")
        || host == "localhost"
        || host.parse().is_ok_and(|address: IpAddr| address.is_loopback())
}

impl Address {
    /// `source` names where the URL stands.
    pub fn parse(url: &str, source: &str) -> Result<Self, String> {
        let parse = || {
            let (scheme, rest) =
                url.split_once("://").filter(|parts| matches!(parts.0, "http" | "https"))?;
            let login = rest.split('/').next()?.rsplit_once('@').map(|(login, _)| login);
            let uri: Uri =
                format!("{scheme}://{}", &rest[login.map_or(0, |login| login.len() + 1)..])
                    .parse()
                    .ok()?;
            // Otherwise part of a password with a slash in it would pass for the host.
            let host = uri.host()?;
            (uri.port_u16().is_some() || uri.authority()?.as_str() == host).then_some(())?;
            Some(Self {
                uri,
                login: login.map(|login| percent_decode_str(login).decode_utf8_lossy().into()),
            })
        };
        parse().ok_or_else(|| format!("the registry in {source} is no http or https URL"))
    }
}
