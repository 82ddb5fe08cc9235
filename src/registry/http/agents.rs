//! Pools of connections, one for each way of reaching the network: TLS, and perhaps a proxy.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use foldhash::HashMap;
use ureq::http::Uri;
use ureq::tls::{Certificate, PemItem, RootCerts, TlsConfig, parse_pem};
use ureq::{Agent, Proxy};

use crate::registry::lookup::AT_A_TIME;
use crate::registry::settings::Network;

/// How long a registry may be silent.
const LONGEST_STALL: Duration = Duration::from_secs(15);

/// What a pool is kept by: the settings, the proxy, and whether it needs TLS, since reading the
/// system's roots takes a while.
type Key = (Arc<Network>, Option<String>, bool);

#[derive(Default)]
pub(super) struct Agents(Mutex<HashMap<Key, Result<Agent, String>>>);

impl Agents {
    pub fn for_address(&self, network: &Arc<Network>, uri: &Uri) -> Result<Agent, String> {
        let proxy = network.proxy_for(uri);
        let needs_tls = uri.scheme_str() == Some("https")
            || proxy.is_some_and(|proxy| proxy.starts_with("https:"));
        let mut agents = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (network.clone(), proxy.map(Into::into), needs_tls);
        agents.entry(key).or_insert_with(|| build(network, proxy, needs_tls)).clone()
    }
}

fn build(network: &Network, proxy: Option<&str>, needs_tls: bool) -> Result<Agent, String> {
    let is_http =
        |proxy: &str| proxy.split_once("://").is_none_or(|parts| parts.0.starts_with("http"));
    let proxy = proxy.map(|address| {
        let proxy = Proxy::new(address).ok().filter(|_| is_http(address));
        proxy.ok_or("the proxy's address is no http or https URL")
    });
    #[expect(deprecated, reason = "the other provider is a far larger C build, on every install")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(provider)
        .root_certs(RootCerts::new_with_certs(&if needs_tls {
            roots(network)?
        } else {
            Vec::new()
        }))
        .disable_verification(!network.verifies_tls);
    let config = Agent::config_builder()
        .user_agent(concat!("rangelint/", env!("CARGO_PKG_VERSION")))
        .proxy(proxy.transpose()?)
        .tls_config(tls.build())
        .http_status_as_error(false)
        .max_redirects(0)
        .max_idle_connections(4 * AT_A_TIME)
        .max_idle_connections_per_host(AT_A_TIME)
        .timeout_global(Some(network.timeout))
        .timeout_connect(Some(LONGEST_STALL))
        .timeout_per_read(Some(LONGEST_STALL));
    Ok(config.build().new_agent())
}

/// The certificates to trust. As in Node.js, those in the settings replace the system's, and
/// NODE_EXTRA_CA_CERTS adds to them.
fn roots(network: &Network) -> Result<Vec<Certificate<'static>>, String> {
    let certificates = |pem: &str| -> Vec<Certificate<'static>> {
        let items = parse_pem(pem.as_bytes()).flatten();
        items
            .filter_map(
                |item| if let PemItem::Certificate(item) = item { Some(item) } else { None },
            )
            .collect()
    };
    match &network.own_roots {
        Some(pem) => Some(certificates(pem))
            .filter(|roots| !roots.is_empty())
            .ok_or_else(|| "the `ca` or `cafile` of your settings gives no certificate".to_owned()),
        None => {
            let system = rustls_native_certs::load_native_certs().certs;
            let system = system.iter().map(|root| Certificate::from_der(root).to_owned());
            Ok(system.chain(certificates(&network.extra_roots)).collect())
        }
    }
}
