//! Requests to a registry, with redirects, brief retries, and a limit on everything.
//!
//! A cause of failure never quotes an address or a reply, since either may hold a credential.

mod agents;
mod reply;

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use foldhash::HashMap;
use ureq::http::{self, Uri, header};

pub(super) use reply::Response;

use self::agents::Agents;
use super::settings::{Route, origin};

const MOST_REDIRECTS: usize = 5;
const FIRST_PAUSE: Duration = Duration::from_millis(250);
/// A registry that asks for a longer one is not waited for.
const LONGEST_PAUSE: Duration = Duration::from_secs(20);
/// After this many requests in a row have failed for good, a registry is given up on.
const MOST_FAILURES: usize = 8;

pub(super) struct Request<'r> {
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
    /// How each registry has fared, by its address.
    health: Mutex<HashMap<String, Health>>,
}

#[derive(Clone, Default)]
struct Health {
    /// The registry asked for a pause, which every thread keeps.
    paused_until: Option<Instant>,
    failures: usize,
    last_cause: String,
}

/// Why one attempt gave no answer.
struct Failure {
    cause: String,
    is_transient: bool,
    retry_after: Option<Duration>,
}

impl Failure {
    fn permanent(cause: String) -> Self {
        Self { cause, is_transient: false, retry_after: None }
    }

    fn transient(cause: String) -> Self {
        Self { is_transient: true, ..Self::permanent(cause) }
    }
}

impl Client {
    /// A status that is no transient trouble is an answer, and is left to the caller.
    pub fn send(&self, route: &Route, request: &Request) -> Result<Response, String> {
        let (mut pause, mut retries) = (FIRST_PAUSE, route.network.retries);
        loop {
            let health = self.health(route, |health| health.clone());
            if health.failures >= MOST_FAILURES {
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
            match failure.retry_after {
                _ if retries == 0 || failure.retry_after > Some(LONGEST_PAUSE) => {
                    self.health(route, |health| {
                        (health.failures, health.last_cause) =
                            (health.failures + 1, failure.cause.clone());
                    });
                    return Err(failure.cause);
                }
                Some(asked) => self.health(route, |health| {
                    health.paused_until = health.paused_until.max(Some(Instant::now() + asked));
                }),
                None => std::thread::sleep(pause),
            }
            (pause, retries) = (pause * 4, retries - 1);
        }
    }

    fn health<R>(&self, route: &Route, visit: impl FnOnce(&mut Health) -> R) -> R {
        let mut all = self.health.lock().unwrap_or_else(PoisonError::into_inner);
        visit(all.entry(route.url.clone()).or_default())
    }

    fn follow(&self, route: &Route, request: &Request) -> Result<Response, Failure> {
        let host = route.host();
        let permanent = |what: &str| Failure::permanent(format!("{host} {what}"));
        let first = format!("{}{}", route.url, request.path).parse::<Uri>();
        let mut uri = first.map_err(|_| permanent("cannot be asked for such a name"))?;
        let home = origin(&uri);
        for _ in 0..=MOST_REDIRECTS {
            let authorization = route.authorization().filter(|_| origin(&uri) == home);
            let reply = self.exchange(route, &uri, request, authorization)?;
            if !matches!(reply.status().as_u16(), 301..=303 | 307 | 308) {
                return reply::read(reply, route);
            }
            let location =
                reply.headers().get(header::LOCATION).and_then(|value| value.to_str().ok());
            let next = location.and_then(|location| resolve(&uri, location));
            uri = match next {
                Some(next)
                    if next.scheme_str() == Some("https") || next.scheme() == uri.scheme() =>
                {
                    next
                }
                Some(_) => return Err(permanent("redirects to an address without TLS")),
                None => return Err(permanent("redirects to no valid address")),
            };
        }
        Err(permanent("redirects without end"))
    }

    fn exchange(
        &self,
        route: &Route,
        uri: &Uri,
        request: &Request,
        authorization: Option<&str>,
    ) -> Result<http::Response<ureq::Body>, Failure> {
        let agent = self.agents.for_address(&route.network, uri).map_err(Failure::permanent)?;
        let headers = [
            (header::ACCEPT, Some(request.accept)),
            (header::ACCEPT_ENCODING, Some("gzip")),
            (header::AUTHORIZATION, authorization),
            (header::IF_NONE_MATCH, request.etag),
            (header::CONTENT_TYPE, request.body.map(|_| "application/json")),
        ];
        let headers = headers.into_iter().filter_map(|(name, value)| Some((name, value?)));
        let sent = match request.body {
            Some(body) => headers
                .fold(agent.post(uri), |post, (name, value)| post.header(name, value))
                .send(body),
            None => {
                headers.fold(agent.get(uri), |get, (name, value)| get.header(name, value)).call()
            }
        };
        sent.map_err(|error| reply::explain(&error, route))
    }
}

/// Where a `Location` leads from `base`.
fn resolve(base: &Uri, location: &str) -> Option<Uri> {
    let (scheme, authority) = (base.scheme_str()?, base.authority()?);
    let whole = match location {
        _ if location.starts_with("http://") || location.starts_with("https://") => location.into(),
        _ if location.starts_with("//") => format!("{scheme}:{location}"),
        _ if location.starts_with('/') => format!("{scheme}://{authority}{location}"),
        _ => format!("{scheme}://{authority}{}/{location}", base.path().rsplit_once('/')?.0),
    };
    whole.parse().ok()
}
