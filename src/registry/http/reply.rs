//! Reads a response within its limits, and describes failures.

use std::io::{self, Read};
use std::time::Duration;

use flate2::read::MultiGzDecoder;
use jiff::Timestamp;
use rustls::CertificateError;
use ureq::http::{self, HeaderMap, HeaderName, header};
use ureq::{Body, Error};

use super::{FailedAttempt, HttpRequest, tls};
use crate::registry::settings::Route;

/// The limit before and after decompression. The largest packages' full metadata is about half of it.
const LIMIT_MIB: u64 = 128;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub(in crate::registry) struct Response {
    pub status: u16,
    pub etag: Option<String>,
    /// For how many seconds the reply may be kept, if it says.
    pub max_age: Option<i64>,
    pub body: Vec<u8>,
}

pub(super) fn read(
    reply: http::Response<Body>,
    request: &HttpRequest,
    route: &Route,
) -> Result<Response, FailedAttempt> {
    let (head, body) = reply.into_parts();
    let status = head.status.as_u16();
    // Verdaccio answers every request for advisories with 500 if it has no registry to forward it to.
    if matches!(status, 408 | 420 | 429 | 502..) || (status == 500 && request.body.is_none()) {
        let retry_after = header_text(&head.headers, header::RETRY_AFTER).and_then(pause);
        return Err(FailedAttempt {
            cause: route.explain(status),
            is_transient: true,
            retry_after,
        });
    }
    // The body of any status is read, so that the connection can be used again.
    let body = match read_body(body) {
        _ if status != 200 => Vec::new(),
        Ok(bytes) => route.without_secrets(bytes),
        Err(error) => return Err(explain(&error.into(), route)),
    };
    let etag = header_text(&head.headers, header::ETAG).filter(|etag| !route.is_leaked_in(etag));
    let max_age = header_text(&head.headers, header::CACHE_CONTROL).and_then(max_age);
    Ok(Response { status, etag: etag.map(Into::into), max_age, body })
}

fn header_text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

fn read_body(body: Body) -> io::Result<Vec<u8>> {
    let bytes = within_limit(body.into_reader())?;
    // Some registries compress a reply without saying so.
    if bytes.starts_with(&GZIP_MAGIC) {
        within_limit(MultiGzDecoder::new(&bytes[..]))
    } else {
        Ok(bytes)
    }
}

fn within_limit(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let size = reader.take((LIMIT_MIB << 20) + 1).read_to_end(&mut bytes)?;
    if size as u64 > LIMIT_MIB << 20 { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}

/// `Retry-After` has seconds or a date.
fn pause(text: &str) -> Option<Duration> {
    if let Ok(seconds) = text.trim().parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text).ok()?;
    Some(Duration::try_from(date.duration_since(Timestamp::now())).unwrap_or_default())
}

fn max_age(directives: &str) -> Option<i64> {
    let ages = directives.split(',').filter_map(|directive| match directive.trim() {
        "no-cache" | "no-store" => Some(0),
        other => other.strip_prefix("max-age=")?.parse().ok(),
    });
    ages.min()
}

pub(super) fn explain(error: &Error, route: &Route) -> FailedAttempt {
    match error {
        Error::Timeout(_) => FailedAttempt::transient(route, "did not answer in time"),
        Error::HostNotFound => FailedAttempt::transient(route, "cannot be resolved"),
        Error::ConnectProxyFailed(_) => {
            FailedAttempt::transient(route, "cannot be reached through the proxy")
        }
        Error::Rustls(error) => explain_tls(error, route),
        Error::Http(_) => FailedAttempt::permanent(
            route,
            "has a credential with characters that HTTP does not allow",
        ),
        Error::Io(error) => explain_io(error, route),
        _ => FailedAttempt::transient(route, "sent an invalid response"),
    }
}

fn explain_io(error: &io::Error, route: &Route) -> FailedAttempt {
    if let Some(error) = error.get_ref().and_then(|cause| cause.downcast_ref()) {
        return explain_tls(error, route);
    }
    match error.kind() {
        io::ErrorKind::FileTooLarge => FailedAttempt::permanent(
            route,
            &format!("sent more than rangelint's limit of {LIMIT_MIB} MiB"),
        ),
        io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput => {
            FailedAttempt::transient(route, "sent a truncated or corrupt response")
        }
        _ => FailedAttempt::transient(route, &format!("cannot be reached: {error}")),
    }
}

fn explain_tls(error: &rustls::Error, route: &Route) -> FailedAttempt {
    let what = match error {
        rustls::Error::InvalidCertificate(error) => &describe_certificate(error),
        _ => &format!("failed to set up TLS: {error}"),
    };
    FailedAttempt::permanent(route, what)
}

fn describe_certificate(error: &CertificateError) -> String {
    const HOW_TO_TRUST: &str = "with `cafile` in your own settings, or with NODE_EXTRA_CA_CERTS";
    match error {
        CertificateError::UnknownIssuer | CertificateError::BadSignature => {
            format!("has a certificate from an issuer that is not trusted; name it {HOW_TO_TRUST}")
        }
        _ if tls::is_ca_certificate(error) => {
            format!("has a self-signed certificate that is not trusted; name it {HOW_TO_TRUST}")
        }
        CertificateError::Expired | CertificateError::ExpiredContext { .. } => {
            "has a certificate that has expired".to_owned()
        }
        CertificateError::NotValidYet | CertificateError::NotValidYetContext { .. } => {
            "has a certificate that is not valid yet; check this machine's clock".to_owned()
        }
        CertificateError::NotValidForName | CertificateError::NotValidForNameContext { .. } => {
            "has a certificate whose subjectAltName does not include that host name".to_owned()
        }
        other => format!("has an invalid certificate: {other}"),
    }
}
