//! Where a scope's packages are asked for, and with which credential.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use memchr::memmem;
use ureq::http::Uri;

use super::address::{Address, is_private_line, origin, place_of, places_above};
use super::layer::{HOW_TO_TRUST, Key, Layer, Part};
use super::network::Network;
use super::{Settings, strongest};
use crate::syntax::MASK;

/// A shorter credential could be part of any honest text.
const SHORTEST_SECRET: usize = 8;

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::registry) struct Route {
    /// The registry's address, without a login and with a final slash. Its path may still be
    /// secret.
    pub url: String,
    host: String,
    authorization: Option<String>,
    pub network: Arc<Network>,
}

impl Settings<'_> {
    pub(super) fn work_out_route(&mut self, scope: &str) -> Result<Arc<Route>, String> {
        let address = self.address(scope, false)?;
        let authorization = match &address.login {
            Some(login) => Some(format!("Basic {}", STANDARD.encode(login))),
            None => self.authorization(scope, &address.uri),
        };
        let (scheme, host) = origin(&address.uri);
        let url = format!("{scheme}://{host}{}/", address.uri.path().trim_end_matches('/'));
        Ok(Arc::new(Route { url, host, authorization, network: self.network.clone() }))
    }

    /// The registry of a scope. With `only_own`, the one that it would be if the repository had no
    /// say.
    fn address(&self, scope: &str, only_own: bool) -> Result<Address, String> {
        let layers = || self.layers.iter().filter(|layer| layer.is_trusted || !only_own);
        if let Some(cause) = layers().find_map(|layer| layer.unknown_registries.get(&None)) {
            return Err(cause.clone());
        }
        for (scope, layer) in
            [scope, ""].into_iter().flat_map(|scope| layers().map(move |layer| (scope, layer)))
        {
            if let Some(cause) = layer.unknown_registries.get(&Some(scope.into())) {
                return Err(cause.clone());
            }
            if let Some(url) = layer.get(&Key::Registry(scope.into())) {
                return Address::parse(url, &layer.name);
            }
        }
        Address::parse(self.machine.npm_registry()?, "npm's settings")
    }

    fn authorization(&mut self, scope: &str, uri: &Uri) -> Option<String> {
        let places = places_above(&place_of(&uri.to_string()));
        // The most specific first. The empty place stands for a credential that names none.
        let owners = [scope, ""].into_iter().flat_map(|scope| {
            places.iter().map(String::as_str).chain([""]).map(move |place| (scope, place))
        });
        let mut found = owners.filter_map(|(scope, place)| {
            let (header, layer) = credential(&self.layers, scope, place)?;
            let is_for = |only_own| {
                self.address(scope, only_own)
                    .is_ok_and(|address| origin(&address.uri) == origin(uri))
            };
            (!place.is_empty() || is_for(false)).then_some((
                header,
                layer,
                !place.is_empty(),
                scope,
            ))
        });
        let (header, layer, has_place, owner) = found.next()?;
        let is_users_choice = |scope| {
            self.address(scope, true).is_ok_and(|address| origin(&address.uri) == origin(uri))
        };
        let objection = match has_place {
            _ if !layer.is_trusted => return Some(header),
            true if is_private_line(uri) || is_users_choice(scope) => return Some(header),
            false if is_users_choice(owner) => return Some(header),
            true => "the repository asks for that registry without TLS",
            false => "it names no host, and the repository chose that one",
        };
        let (name, (_, host)) = (&layer.name, origin(uri));
        self.notes.insert(format!(
            "the credential in {name} is not sent to {host}: {objection}; {HOW_TO_TRUST}"
        ));
        None
    }
}

/// The credential for a place, as a header's value, with the layer that has its secret.
fn credential<'l>(layers: &'l [Layer], scope: &str, place: &str) -> Option<(String, &'l Layer)> {
    let part = |part: Part| strongest(layers, &Key::credential(part, scope, place));
    let bearer = part(Part::Token).map(|(token, layer)| (format!("Bearer {token}"), layer));
    let basic = || part(Part::Login).map(|(login, layer)| (format!("Basic {login}"), layer));
    bearer.or_else(basic).or_else(|| {
        let ((username, _), (password, layer)) = part(Part::Username).zip(part(Part::Password))?;
        let login = [username.as_bytes(), b":", &STANDARD.decode(password).ok()?].concat();
        Some((format!("Basic {}", STANDARD.encode(login)), layer))
    })
}

impl Route {
    /// All that may be shown of it.
    pub fn host(&self) -> &str {
        &self.host
    }

    pub fn authorization(&self) -> Option<&str> {
        self.authorization.as_deref()
    }

    pub fn is_anonymous(&self) -> bool {
        self.authorization.is_none()
    }

    /// A status that is no answer, in words.
    pub fn explain(&self, status: u16) -> String {
        let why = match status {
            401 | 403 if self.is_anonymous() => ", and no setting gives it a credential",
            401 | 403 => ", refusing the credential",
            429 => ": too many requests",
            _ => "",
        };
        format!("{} answered {status}{why}", self.host)
    }

    /// The credential as it is sent, and the password within a login.
    fn secrets(&self) -> impl Iterator<Item = Vec<u8>> {
        let sent = self.authorization().and_then(|header| header.split_once(' '));
        let login = sent
            .filter(|(kind, _)| *kind == "Basic")
            .and_then(|header| STANDARD.decode(header.1).ok());
        let password =
            login.and_then(|login| Some(login.splitn(2, |&byte| byte == b':').nth(1)?.to_vec()));
        let sent = sent.map(|(_, secret)| secret.as_bytes().to_vec());
        sent.into_iter().chain(password).filter(|secret| secret.len() >= SHORTEST_SECRET)
    }

    pub fn is_leaked_in(&self, text: &str) -> bool {
        self.secrets().any(|secret| memmem::find(text.as_bytes(), &secret).is_some())
    }

    /// A registry may echo what it was sent, and its text goes into reports and the cache.
    pub fn without_secrets(&self, body: Vec<u8>) -> Vec<u8> {
        self.secrets().fold(body, |body, secret| {
            let (mut clean, mut done) = (Vec::new(), 0);
            for at in memmem::find_iter(&body, &secret) {
                clean.extend([&body[done..at], MASK.as_bytes()].concat());
                done = at + secret.len();
            }
            if done == 0 { body } else { [&clean, &body[done..]].concat() }
        })
    }
}
