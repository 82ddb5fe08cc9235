//! pnpm-workspace.yaml and pnpm's global config.yaml, and the JSON of `pnpm_config__auth`.

use super::address::place_of;
use super::layer::{Key, Layer, Part};
use super::npm;
use super::yaml::{self, scalars};
use crate::syntax::{Node, json};

pub(super) const AUTH_VARIABLE: &str = "pnpm_config__auth";

/// pnpm's keys, each with its name in .npmrc.
const SETTINGS: [(&str, &str); 14] = [
    ("registry", "registry"),
    ("proxy", "proxy"),
    ("httpProxy", "proxy"),
    ("httpsProxy", "https-proxy"),
    ("noProxy", "noproxy"),
    ("noproxy", "noproxy"),
    ("ca", "ca"),
    ("cafile", "cafile"),
    ("strictSsl", "strict-ssl"),
    ("minimumReleaseAge", "minimum-release-age"),
    ("minimumReleaseAgeExclude", "minimum-release-age-exclude"),
    ("fetchTimeout", "fetch-timeout"),
    ("fetchRetries", "fetch-retries"),
    ("npmrcAuthFile", "userconfig"),
];

pub(super) fn read(layer: &mut Layer, text: &str) {
    let Some(top) = yaml::top(layer, text) else { return };
    if let Some(auth) = top.get("_auth").filter(|_| layer.is_trusted) {
        read_auth(layer, auth, false);
    }
    for (name, in_npmrc) in SETTINGS {
        scalars(top.get(name)).for_each(|value| npm::set(layer, in_npmrc, value));
    }
    for member in top.members().iter().filter(|member| member.key.ends_with(":registry")) {
        scalars(Some(&member.node)).for_each(|url| npm::set(layer, &member.key, url));
    }
    // Either a URL for each scope, or a list of scopes for each URL.
    for entry in top.get("registries").map(Node::members).unwrap_or_default() {
        let routes: Vec<(&str, &str)> = match entry.node.as_str() {
            Some(url) => vec![(&entry.key, url)],
            None => scalars(entry.node.get("scopes")).map(|scope| (scope, &*entry.key)).collect(),
        };
        for (scope, url) in routes {
            layer.set(Key::Registry(scope_of(scope).into()), "registries", url);
        }
    }
}

/// `name` is a variable's, without its prefix.
pub(super) fn set_from_variable(layer: &mut Layer, name: &str, value: &str) {
    if !name.eq_ignore_ascii_case("_auth") {
        return npm::set_from_variable(layer, name, value);
    }
    match json::parse(value, |_| true) {
        Ok(auth) => read_auth(layer, &auth, true),
        Err(_) => layer.mark_unreadable(&format!("{AUTH_VARIABLE} is not valid JSON")),
    }
}

/// `{ URL: { SCOPE: { authToken } } }`. From the environment it also chooses the registries.
fn read_auth(layer: &mut Layer, auth: &Node, routes: bool) {
    for registry in auth.members() {
        for entry in registry.node.members() {
            let Some(token) = entry.node.get("authToken").and_then(Node::as_str) else { continue };
            let scope = scope_of(&entry.key);
            layer.set(
                Key::credential(Part::Token, scope, &place_of(&registry.key)),
                "_auth",
                token,
            );
            if routes {
                layer.set(Key::Registry(scope.into()), "_auth", &registry.key);
            }
        }
    }
}

fn scope_of(written: &str) -> &str {
    if matches!(written, "@" | "default") { "" } else { written }
}
