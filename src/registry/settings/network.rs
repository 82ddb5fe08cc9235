//! How requests leave this machine: proxies, certificates and patience.

use std::time::Duration;

use ureq::http::Uri;

use super::layer::{Key, Layer};
use super::machine::Machine;
use super::strongest;

/// The limits on one attempt. The settings may lower them.
const LONGEST_REQUEST: Duration = Duration::from_secs(60);
const MOST_RETRIES: usize = 2;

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
    pub(super) fn new(machine: &Machine, layers: &[Layer]) -> Self {
        let setting = |key: Key| strongest(layers, &key).map(|(value, _)| value);
        let number = |key: Key| setting(key)?.parse::<u32>().ok();
        // As in npm, either setting serves both schemes.
        let proxy = |own: Key, other: Key, variables: &[&str]| {
            let variable = || variables.iter().find_map(|name| machine.variable(name));
            let proxy = setting(own).or(setting(other)).or_else(variable);
            proxy.filter(|&proxy| proxy != "false").map(Into::into)
        };
        let from_file =
            setting(Key::CaFile).map(|file| machine.read_text(file).unwrap_or_default());
        let extra =
            machine.variable("NODE_EXTRA_CA_CERTS").and_then(|file| machine.read_text(file));
        let timeout = number(Key::Timeout)
            .filter(|&millis| millis > 0)
            .map(|millis| Duration::from_millis(millis.into()));
        Self {
            http_proxy: proxy(Key::HttpProxy, Key::HttpsProxy, &["http_proxy", "https_proxy"]),
            https_proxy: proxy(Key::HttpsProxy, Key::HttpProxy, &["https_proxy"]),
            no_proxy: setting(Key::NoProxy)
                .or(machine.variable("no_proxy"))
                .unwrap_or_default()
                .into(),
            own_roots: from_file.or(setting(Key::Ca).map(|pem| pem.replace("\\n", "\n"))),
            extra_roots: extra.unwrap_or_default(),
            verifies_tls: !matches!(setting(Key::StrictSsl), Some("false" | "0")),
            timeout: timeout.map_or(LONGEST_REQUEST, |timeout| timeout.min(LONGEST_REQUEST)),
            retries: number(Key::Retries)
                .map_or(MOST_RETRIES, |retries| MOST_RETRIES.min(retries as usize)),
        }
    }

    pub fn proxy_for(&self, uri: &Uri) -> Option<&str> {
        let host = format!(".{}", uri.host()?.to_ascii_lowercase());
        let with_port = format!("{host}:{}", uri.port_u16().unwrap_or_default());
        let is_exempt =
            self.no_proxy.split([',', '\n', ' ']).filter(|host| !host.is_empty()).any(|domain| {
                let suffix =
                    format!(".{}", domain.trim_start_matches(['*', '.']).to_ascii_lowercase());
                domain == "*" || host.ends_with(&suffix) || with_port.ends_with(&suffix)
            });
        let proxy =
            if uri.scheme_str() == Some("https") { &self.https_proxy } else { &self.http_proxy };
        proxy.as_deref().filter(|_| !is_exempt)
    }
}
