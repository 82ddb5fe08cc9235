//! Reads a reply within its limits, and puts failures into words.

use std::io::{self, Read};
use std::time::Duration;

use flate2::read::MultiGzDecoder;
use jiff::Timestamp;
use ureq::http::{self, HeaderName, header};
use ureq::{Body, Error};

use super::Failure;
use crate::registry::settings::Route;

/// Before and after unpacking. The largest packages' full metadata is about half of it.
const LIMIT_MIB: u64 = 128;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub(in crate::registry) struct Response {
    pub status: u16,
    pub etag: Option<String>,
    /// For how many seconds the reply may be kept, if it says.
    pub max_age: Option<i64>,
    pub body: Vec<u8>,
}

pub(super) fn read(reply: http::Response<Body>, route: &Route) -> Result<Response, Failure> {
    let (head, body) = reply.into_parts();
    let (status, header) =
        (head.status.as_u16(), |name: HeaderName| head.headers.get(name)?.to_str().ok());
    if matches!(status, 408 | 420 | 429 | 500 | 502..) {
        let retry_after = header(header::RETRY_AFTER).and_then(pause);
        return Err(Failure { retry_after, ..Failure::transient(route.explain(status)) });
    }
    let mut bytes = within_limit(body.into_reader()).map_err(|error| explain(&error.into(), route));
    // Some registries pack a reply without saying so.
    if let Ok(packed) = &bytes
        && packed.starts_with(&GZIP_MAGIC)
    {
        bytes = within_limit(MultiGzDecoder::new(&packed[..]))
            .map_err(|error| explain(&error.into(), route));
    }
    Ok(Response {
        status,
        etag: header(header::ETAG).filter(|etag| !route.is_leaked_in(etag)).map(Into::into),
        max_age: header(header::CACHE_CONTROL).and_then(max_age),
        body: if status == 200 { route.without_secrets(bytes?) } else { Vec::new() },
    })
}

fn within_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let size = reader.take((LIMIT_MIB << 20) + 1).read_to_end(&mut bytes)?;
    if size as u64 > LIMIT_MIB << 20 { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}

/// `Retry-After` has seconds or a date.
fn pause(text: &str) -> Option<Duration> {
    let until_date = || {
        let date = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text).ok()?;
        Some(Duration::try_from(date.duration_since(Timestamp::now())).unwrap_or_default())
    };
    text.trim().parse().ok().map(Duration::from_secs).or_else(until_date)
}

fn max_age(directives: &str) -> Option<i64> {
    let ages = directives.split(',').filter_map(|directive| match directive.trim() {
        "no-cache" | "no-store" => Some(0),
        other => other.strip_prefix("max-age=")?.parse().ok(),
    });
    ages.min()
}

pub(super) fn explain(error: &Error, route: &Route) -> Failure {
    let host = route.host();
    let (permanent, transient) = (
        |what: &str| Failure::permanent(format!("{host} {what}")),
        |what: &str| Failure::transient(format!("{host} {what}")),
    );
    let refused_by_tls = |error: &rustls::Error| match error {
        rustls::Error::InvalidCertificate(_) => permanent(
            "has a certificate that is not trusted; name its issuer with `cafile` in your own \
             settings, or with NODE_EXTRA_CA_CERTS",
        ),
        _ => permanent(&format!("failed to set up TLS: {error}")),
    };
    match error {
        Error::Timeout(_) => transient("did not answer in time"),
        Error::HostNotFound => transient("is not a known host"),
        Error::ConnectProxyFailed(_) => transient("cannot be reached through the proxy"),
        Error::Rustls(error) => refused_by_tls(error),
        Error::Http(_) => permanent("has a credential with characters that HTTP does not allow"),
        Error::Io(error) => {
            match (error.get_ref().and_then(|cause| cause.downcast_ref()), error.kind()) {
                (Some(error), _) => refused_by_tls(error),
                (_, io::ErrorKind::FileTooLarge) => {
                    permanent(&format!("sent more than rangelint's limit of {LIMIT_MIB} MiB"))
                }
                (_, io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput) => {
                    transient("sent a reply that is cut short or damaged")
                }
                _ => transient(&format!("cannot be reached: {error}")),
            }
        }
        _ => transient("sent no valid reply"),
    }
}
