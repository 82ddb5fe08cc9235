//! Where a scope's packages are fetched from, and with which credential.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use memchr::memmem;
use ureq::http::Uri;

use super::RegistrySettings;
use super::address::{Address, is_secure, origin, place_of, places_above};
use super::layer::{ANY_SCOPE, CredentialPart, HOW_TO_TRUST, SettingKey, SettingsLayer, strongest};
use super::network::Network;
use crate::syntax::MASK;
use crate::url;

/// A shorter credential could occur by chance in ordinary text.
const MIN_SECRET_LENGTH: usize = 8;

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::registry) struct Route {
    /// The registry's address, without a login and with a final slash. Its path may still be
    /// secret.
    pub url: String,
    host: String,
    authorization: Option<String>,
    /// Why a credential that the settings have for this registry is not sent.
    withheld: Option<String>,
    pub network: Arc<Network>,
}

impl RegistrySettings<'_> {
    pub(super) fn work_out_route(&mut self, scope: &str) -> Result<Arc<Route>, String> {
        let address = self.address(scope, false)?;
        let result = match &address.login {
            Some(login) => Ok(Some(format!("Basic {}", STANDARD.encode(login)))),
            None => self.authorization(scope, &address.uri),
        };
        let withheld = result.as_ref().err().cloned();
        let authorization = result.unwrap_or_default();
        self.notes.extend(withheld.clone());
        let (scheme, host) = origin(&address.uri);
        let url = format!("{scheme}://{host}{}/", address.uri.path().trim_end_matches('/'));
        Ok(Arc::new(Route { url, host, authorization, withheld, network: self.network.clone() }))
    }

    /// The registry of a scope. With `only_users`, the repository's own settings do not count.
    fn address(&self, scope: &str, only_users: bool) -> Result<Address, String> {
        let layers: Vec<&SettingsLayer> =
            self.layers.iter().filter(|layer| layer.is_trusted || !only_users).collect();
        if let Some(cause) = layers.iter().find_map(|layer| layer.unknown_registries.get(&None)) {
            return Err(cause.clone());
        }
        for scope in [scope, ""] {
            for layer in &layers {
                if let Some(cause) = layer.unknown_registries.get(&Some(scope.into())) {
                    return Err(cause.clone());
                }
                if let Some(url) = layer.get(&SettingKey::Registry(scope.into())) {
                    return Address::parse(url, &layer.name);
                }
            }
        }
        Address::parse(self.machine.npm_registry()?, "npm's settings")
    }

    fn is_registry_of(&self, uri: &Uri, scope: &str, only_users: bool) -> bool {
        self.address(scope, only_users).is_ok_and(|address| origin(&address.uri) == origin(uri))
    }

    /// The value of the `Authorization` header for `uri`. The error says why a credential is withheld:
    /// the repository's settings could make it leak, or its variable is not available.
    fn authorization(&self, scope: &str, uri: &Uri) -> Result<Option<String>, String> {
        let Some(credential) = self.find_credential(scope, uri) else {
            return self.withheld_credential(scope, uri).map_or(Ok(None), Err);
        };
        let Some(objection) = self.objection_to(&credential, scope, uri) else {
            return Ok(Some(credential.header));
        };
        let (_, host) = origin(uri);
        let file = &credential.layer.name;
        Err(format!("the credential in {file} is not sent to {host}: {objection}; {HOW_TO_TRUST}"))
    }

    fn withheld_credential(&self, own_scope: &str, uri: &Uri) -> Option<String> {
        let places = places_above(&place_of(&uri.to_string()));
        let mut causes = Vec::new();
        for (key, cause) in self.layers.iter().flat_map(|layer| &layer.withheld) {
            let SettingKey::Credential { scope, place, .. } = key else {
                continue;
            };
            let is_for_registry = if place.is_empty() {
                scope == ANY_SCOPE || self.is_registry_of(uri, scope, false)
            } else {
                places.contains(place)
            };
            if is_for_registry && [own_scope, "", ANY_SCOPE].contains(&scope.as_str()) {
                causes.push(cause);
            }
        }
        causes.into_iter().min().cloned()
    }

    /// Returns the most specific credential.
    fn find_credential<'s>(&'s self, scope: &'s str, uri: &Uri) -> Option<Credential<'s>> {
        let places = places_above(&place_of(&uri.to_string()));
        for scope in [scope, ""] {
            if let Some(credential) =
                places.iter().find_map(|place| credential_at(&self.layers, scope, place))
            {
                return Some(credential);
            }
            if let Some(credential) = credential_at(&self.layers, scope, "")
                && self.is_registry_of(uri, scope, false)
            {
                return Some(credential);
            }
        }
        let has_own_registry = !self.is_registry_of(uri, "", false);
        let shared = credential_at(&self.layers, ANY_SCOPE, "")?;
        if has_own_registry { Some(Credential { scope, ..shared }) } else { None }
    }

    fn objection_to(
        &self,
        credential: &Credential,
        scope: &str,
        uri: &Uri,
    ) -> Option<&'static str> {
        if !credential.layer.is_trusted {
            return None;
        }
        if credential.has_place {
            let is_safe = is_secure(uri) || self.is_registry_of(uri, scope, true);
            if is_safe { None } else { Some("the repository uses that registry without TLS") }
        } else if self.is_registry_of(uri, credential.scope, true) {
            None
        } else {
            Some("the credential is not tied to a host, and the repository chose this host")
        }
    }
}

struct Credential<'s> {
    /// The value of the `Authorization` header.
    header: String,
    /// The layer that has the secret.
    layer: &'s SettingsLayer,
    scope: &'s str,
    /// The setting names the host that the credential is for.
    has_place: bool,
}

/// An empty `place` finds a credential that names no host.
fn credential_at<'s>(
    layers: &'s [SettingsLayer],
    scope: &'s str,
    place: &str,
) -> Option<Credential<'s>> {
    let [token, login, username, password] = [
        CredentialPart::Token,
        CredentialPart::Login,
        CredentialPart::Username,
        CredentialPart::Password,
    ]
    .map(|part| strongest(layers, &SettingKey::credential(part, scope, place)));
    let (header, layer) = if let Some((token, layer)) = token {
        (format!("Bearer {token}"), layer)
    } else if let Some((login, layer)) = login {
        (format!("Basic {login}"), layer)
    } else {
        let (username, _) = username?;
        let (password, layer) = password?;
        let login = [username.as_bytes(), b":", &STANDARD.decode(password).ok()?].concat();
        (format!("Basic {}", STANDARD.encode(login)), layer)
    };
    Some(Credential { header, layer, scope, has_place: !place.is_empty() })
}

impl Route {
    /// The only part of the route that may be shown.
    pub fn host(&self) -> &str {
        &self.host
    }

    pub fn authorization(&self) -> Option<&str> {
        self.authorization.as_deref()
    }

    pub fn is_anonymous(&self) -> bool {
        self.authorization.is_none()
    }

    /// Why a 404 for `name` does not show that it is missing. On the public registry, only a scoped
    /// package can be private.
    pub fn doubt_absence(&self, name: &str) -> Option<String> {
        let withheld = self.withheld.as_ref()?;
        if !name.starts_with('@') && url::is_public_registry(&self.host) {
            return None;
        }
        Some(format!(
            "{} answered 404 to a request without a credential, because {withheld}",
            self.host
        ))
    }

    /// Describes a status that is a failure.
    pub fn explain(&self, status: u16) -> String {
        let why = match status {
            401 | 403 if self.withheld.is_some() => ", and its credential was withheld",
            401 | 403 if self.is_anonymous() => ", and no setting gives it a credential",
            401 | 403 => ", and rejected the credential",
            429 => ": too many requests",
            _ => "",
        };
        format!("{} answered {status}{why}", self.host)
    }

    /// The credential as it is sent, and the password within a login.
    fn secrets(&self) -> Vec<Vec<u8>> {
        let Some((kind, sent)) = self.authorization().and_then(|header| header.split_once(' '))
        else {
            return Vec::new();
        };
        let mut secrets = vec![sent.as_bytes().to_vec()];
        if kind == "Basic"
            && let Ok(login) = STANDARD.decode(sent)
            && let Some(colon) = memchr::memchr(b':', &login)
        {
            secrets.push(login[colon + 1..].to_vec());
        }
        secrets.retain(|secret| secret.len() >= MIN_SECRET_LENGTH);
        secrets
    }

    pub fn is_leaked_in(&self, text: &str) -> bool {
        self.secrets().iter().any(|secret| memmem::find(text.as_bytes(), secret).is_some())
    }

    /// A registry may echo what it was sent, and its text goes into reports and the cache.
    pub fn without_secrets(&self, mut body: Vec<u8>) -> Vec<u8> {
        for secret in self.secrets() {
            body = masked(body, &secret);
        }
        body
    }
}

fn masked(body: Vec<u8>, secret: &[u8]) -> Vec<u8> {
    let mut masked = Vec::new();
    let mut copied = 0;
    for start in memmem::find_iter(&body, secret) {
        masked.extend_from_slice(&body[copied..start]);
        masked.extend_from_slice(MASK.as_bytes());
        copied = start + secret.len();
    }
    if copied == 0 {
        return body;
    }
    masked.extend_from_slice(&body[copied..]);
    masked
}
