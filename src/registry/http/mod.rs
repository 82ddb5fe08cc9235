//! Requests to a registry, with redirects, brief retries, and a limit on everything.
//!
//! A cause of failure never quotes an address or a reply, since either may hold a credential.

mod agents;
mod reply;
mod tls;

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use flate2::Compression;
use flate2::write::GzEncoder;
use foldhash::HashMap;
use ureq::RequestBuilder;
use ureq::http::{self, Uri, header};

pub(super) use reply::Response;

use self::agents::Agents;
use super::settings::{Route, origin};
use crate::url::UrlParts;

const MAX_REDIRECTS: usize = 5;
const FIRST_PAUSE: Duration = Duration::from_millis(250);
/// If a registry requests a longer pause, the request fails.
const MAX_PAUSE: Duration = Duration::from_secs(20);
/// After this many requests in a row have failed, no more are sent to that registry.
const MAX_FAILURES: usize = 8;

pub(super) struct HttpRequest<'r> {
    /// Relative to the registry's address.
    pub path: &'r str,
    pub accept: &'r str,
    pub etag: Option<&'r str>,
    /// JSON to post.
    pub body: Option<&'r [u8]>,
}

#[derive(Default)]
pub(super) struct Client {
    agents: Agents,
    /// The recent failures of each registry, by its address.
    health: Mutex<HashMap<String, Health>>,
}

#[derive(Clone, Default)]
struct Health {
    /// The registry requested a pause, which applies to every thread.
    paused_until: Option<Instant>,
    failures: usize,
    last_cause: String,
}

/// Why one attempt gave no answer.
struct FailedAttempt {
    cause: String,
    is_transient: bool,
    retry_after: Option<Duration>,
}

impl FailedAttempt {
    /// `what` is a predicate, such as "cannot be resolved".
    fn permanent(route: &Route, what: &str) -> Self {
        Self { cause: format!("{} {what}", route.host()), is_transient: false, retry_after: None }
    }

    fn transient(route: &Route, what: &str) -> Self {
        Self { is_transient: true, ..Self::permanent(route, what) }
    }
}

impl Client {
    /// Any status that is not a transient failure is returned to the caller.
    pub fn send(&self, route: &Route, request: &HttpRequest) -> Result<Response, String> {
        let mut pause = FIRST_PAUSE;
        let mut retries = route.network.retries;
        loop {
            let health = self.health(route, |health| health.clone());
            if health.failures >= MAX_FAILURES {
                return Err(health.last_cause);
            }
            if let Some(until) = health.paused_until {
                std::thread::sleep(until.saturating_duration_since(Instant::now()));
            }
            let failure = match self.follow(route, request) {
                Ok(response) => {
                    self.health(route, |health| health.failures = 0);
                    return Ok(response);
                }
                Err(failure) if !failure.is_transient => return Err(failure.cause),
                Err(failure) => failure,
            };
            if retries == 0 || failure.retry_after > Some(MAX_PAUSE) {
                self.health(route, |health| {
                    health.failures += 1;
                    health.last_cause.clone_from(&failure.cause);
                });
                return Err(failure.cause);
            }
            match failure.retry_after {
                Some(requested) => self.health(route, |health| {
                    health.paused_until = health.paused_until.max(Some(Instant::now() + requested));
                }),
                None => std::thread::sleep(pause),
            }
            pause *= 4;
            retries -= 1;
        }
    }

    fn health<R>(&self, route: &Route, visit: impl FnOnce(&mut Health) -> R) -> R {
        let mut all = self.health.lock().unwrap_or_else(PoisonError::into_inner);
        visit(all.entry(route.url.clone()).or_default())
    }

    fn follow(&self, route: &Route, request: &HttpRequest) -> Result<Response, FailedAttempt> {
        let Ok(mut uri) = format!("{}{}", route.url, request.path).parse::<Uri>() else {
            return Err(FailedAttempt::permanent(route, "cannot be queried for this name"));
        };
        let own_origin = origin(&uri);
        for _ in 0..=MAX_REDIRECTS {
            let authorization =
                if origin(&uri) == own_origin { route.authorization() } else { None };
            let reply = self.exchange(route, &uri, request, authorization)?;
            if !matches!(reply.status().as_u16(), 301..=303 | 307 | 308) {
                return reply::read(reply, request, route);
            }
            let location =
                reply.headers().get(header::LOCATION).and_then(|value| value.to_str().ok());
            let Some(next) = location.and_then(|location| resolve(&uri, location)) else {
                return Err(FailedAttempt::permanent(route, "redirects to an invalid address"));
            };
            // The body names private packages, which no other host may learn.
            if request.body.is_some() && origin(&next) != own_origin {
                return reply::read(reply, request, route);
            }
            if next.scheme_str() != Some("https") && next.scheme() != uri.scheme() {
                return Err(FailedAttempt::permanent(route, "redirects to an address without TLS"));
            }
            uri = next;
        }
        Err(FailedAttempt::permanent(route, "redirects too many times"))
    }

    fn exchange(
        &self,
        route: &Route,
        uri: &Uri,
        request: &HttpRequest,
        authorization: Option<&str>,
    ) -> Result<http::Response<ureq::Body>, FailedAttempt> {
        let agent = match self.agents.for_address(&route.network, uri) {
            Ok(agent) => agent,
            Err(cause) => {
                return Err(FailedAttempt { cause, is_transient: false, retry_after: None });
            }
        };
        let sent = match request.body {
            Some(body) => {
                let post = agent.post(uri).header(header::CONTENT_TYPE, "application/json");
                let post = post.header(header::CONTENT_ENCODING, "gzip");
                gzip(body)
                    .map_err(Into::into)
                    .and_then(|body| with_headers(post, request, authorization).send(&body[..]))
            }
            None => with_headers(agent.get(uri), request, authorization).call(),
        };
        sent.map_err(|error| reply::explain(&error, route))
    }
}

/// npm compresses the request for advisories, and some registries accept no other form.
fn gzip(body: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(body)?;
    encoder.finish()
}

fn with_headers<B>(
    builder: RequestBuilder<B>,
    request: &HttpRequest,
    authorization: Option<&str>,
) -> RequestBuilder<B> {
    let mut builder =
        builder.header(header::ACCEPT, request.accept).header(header::ACCEPT_ENCODING, "gzip");
    if let Some(authorization) = authorization {
        builder = builder.header(header::AUTHORIZATION, authorization);
    }
    if let Some(etag) = request.etag {
        builder = builder.header(header::IF_NONE_MATCH, etag);
    }
    builder
}

/// Where a `Location` leads from `base`.
fn resolve(base: &Uri, location: &str) -> Option<Uri> {
    let scheme = base.scheme_str()?;
    let authority = base.authority()?;
    let whole = if matches!(UrlParts::of(location).scheme, "http" | "https") {
        location.to_owned()
    } else if location.starts_with("//") {
        format!("{scheme}:{location}")
    } else if location.starts_with('/') {
        format!("{scheme}://{authority}{location}")
    } else {
        let (folder, _) = base.path().rsplit_once('/')?;
        format!("{scheme}://{authority}{folder}/{location}")
    };
    whole.parse().ok()
}
