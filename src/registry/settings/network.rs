//! Network settings: proxies, certificates, timeouts and retries.

use std::time::Duration;

use ureq::http::Uri;

use super::layer::{SettingKey, SettingsLayer, value_of};
use super::machine::Machine;

/// The limits on one attempt. The settings may lower them.
const MAX_REQUEST_TIME: Duration = Duration::from_secs(60);
const MAX_RETRIES: usize = 2;

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::registry) struct Network {
    http_proxy: Option<String>,
    https_proxy: Option<String>,
    no_proxy: String,
    /// PEM text to trust in place of the system's roots, and beside them.
    pub own_roots: Option<String>,
    pub extra_roots: String,
    pub verifies_tls: bool,
    pub timeout: Duration,
    pub retries: usize,
}

impl Network {
    pub(super) fn new(machine: &Machine, layers: &[SettingsLayer]) -> Self {
        let own_roots = match value_of(layers, &SettingKey::CaFile) {
            Some(file) => Some(machine.read_text(file).unwrap_or_default()),
            None => value_of(layers, &SettingKey::Ca).map(|pem| pem.replace("\\n", "\n")),
        };
        let extra_roots =
            machine.variable("NODE_EXTRA_CA_CERTS").and_then(|file| machine.read_text(file));
        let timeout = match number(layers, &SettingKey::Timeout) {
            None | Some(0) => MAX_REQUEST_TIME,
            Some(millis) => Duration::from_millis(millis.into()).min(MAX_REQUEST_TIME),
        };
        // As in npm, either setting serves both schemes.
        let http = value_of(layers, &SettingKey::HttpProxy);
        let https = value_of(layers, &SettingKey::HttpsProxy);
        let https_variable = machine.variable("https_proxy");
        let no_proxy = value_of(layers, &SettingKey::NoProxy).or(machine.variable("no_proxy"));
        Self {
            http_proxy: first_proxy(&[http, https, machine.variable("http_proxy"), https_variable]),
            https_proxy: first_proxy(&[https, http, https_variable]),
            no_proxy: no_proxy.unwrap_or_default().into(),
            own_roots,
            extra_roots: extra_roots.unwrap_or_default(),
            verifies_tls: !matches!(value_of(layers, &SettingKey::StrictSsl), Some("false" | "0")),
            timeout,
            retries: number(layers, &SettingKey::Retries)
                .map_or(MAX_RETRIES, |retries| MAX_RETRIES.min(retries as usize)),
        }
    }

    pub fn proxy_for(&self, uri: &Uri) -> Option<&str> {
        let host = format!(".{}", uri.host()?.to_ascii_lowercase());
        let with_port = format!("{host}:{}", uri.port_u16().unwrap_or_default());
        for domain in self.no_proxy.split([',', '\n', ' ']).filter(|domain| !domain.is_empty()) {
            let suffix = format!(".{}", domain.trim_start_matches(['*', '.']).to_ascii_lowercase());
            if domain == "*" || host.ends_with(&suffix) || with_port.ends_with(&suffix) {
                return None;
            }
        }
        if uri.scheme_str() == Some("https") {
            self.https_proxy.as_deref()
        } else {
            self.http_proxy.as_deref()
        }
    }
}

fn number(layers: &[SettingsLayer], key: &SettingKey) -> Option<u32> {
    value_of(layers, key)?.parse().ok()
}

/// The value `false` turns the proxy off.
fn first_proxy(choices: &[Option<&str>]) -> Option<String> {
    let first = choices.iter().flatten().next()?;
    if *first == "false" { None } else { Some((*first).to_owned()) }
}
