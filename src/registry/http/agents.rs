//! Pools of connections, one for each way of reaching the network: TLS, and perhaps a proxy.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use foldhash::HashMap;
use ureq::http::Uri;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::unversioned::resolver::DefaultResolver;
use ureq::unversioned::transport::{ConnectProxyConnector, Connector, TcpConnector};
use ureq::{Agent, Proxy};

use super::tls::TlsConnector;
use crate::registry::parallel::MAX_PARALLEL_REQUESTS;
use crate::registry::settings::Network;
use crate::url::UrlParts;

/// How long a registry may be silent.
const MAX_STALL: Duration = Duration::from_secs(15);

#[derive(PartialEq, Eq, Hash)]
struct PoolKey {
    network: Arc<Network>,
    proxy: Option<String>,
    /// Reading the system's root certificates takes a while, so a pool without TLS skips it.
    needs_tls: bool,
}

#[derive(Default)]
pub(super) struct Agents(Mutex<HashMap<PoolKey, Result<Agent, String>>>);

impl Agents {
    pub fn for_address(&self, network: &Arc<Network>, uri: &Uri) -> Result<Agent, String> {
        let proxy = network.proxy_for(uri);
        let needs_tls = uri.scheme_str() == Some("https")
            || proxy.is_some_and(|proxy| proxy.starts_with("https:"));
        let mut agents = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = PoolKey { network: Arc::clone(network), proxy: proxy.map(Into::into), needs_tls };
        agents.entry(key).or_insert_with(|| build(network, proxy, needs_tls)).clone()
    }
}

fn build(network: &Network, proxy: Option<&str>, needs_tls: bool) -> Result<Agent, String> {
    let proxy = proxy.map(parse_proxy).transpose()?;
    #[expect(deprecated, reason = "see \"Choices\" in docs/architecture.md")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(Arc::clone(&provider))
        .root_certs(RootCerts::new_with_certs(&[]))
        .disable_verification(!network.verifies_tls);
    let config = Agent::config_builder()
        .user_agent(concat!("rangelint/", env!("CARGO_PKG_VERSION")))
        .proxy(proxy)
        .tls_config(tls.build())
        .http_status_as_error(false)
        .max_redirects(0)
        .max_idle_connections(4 * MAX_PARALLEL_REQUESTS)
        .max_idle_connections_per_host(MAX_PARALLEL_REQUESTS)
        .timeout_global(Some(network.timeout))
        .timeout_connect(Some(MAX_STALL))
        .timeout_per_read(Some(MAX_STALL));
    if !needs_tls || !network.verifies_tls {
        return Ok(config.build().new_agent());
    }
    let connector = ().chain(ConnectProxyConnector::default()).chain(TcpConnector::default());
    let connector = connector.chain(TlsConnector::new(network, provider)?);
    Ok(Agent::with_parts(config.build(), connector, DefaultResolver::default()))
}

fn parse_proxy(address: &str) -> Result<Proxy, String> {
    let scheme = UrlParts::of(address).scheme;
    match Proxy::new(address) {
        Ok(proxy) if scheme.is_empty() || scheme.starts_with("http") => Ok(proxy),
        _ => Err("the proxy's address is not an http or https URL".to_owned()),
    }
}
