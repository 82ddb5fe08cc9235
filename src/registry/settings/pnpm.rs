//! pnpm-workspace.yaml and pnpm's global config.yaml, and the JSON of `pnpm_config__auth`.

use super::address::place_of;
use super::layer::{CredentialPart, SettingKey, SettingsLayer};
use super::npm;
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

pub(super) fn read(layer: &mut SettingsLayer, top: &Node) {
    if layer.is_trusted
        && let Some(auth) = top.get("_auth")
    {
        read_auth(layer, auth, false);
    }
    for (name, in_npmrc) in SETTINGS {
        for value in top.scalars_at(name) {
            npm::set(layer, in_npmrc, value);
        }
    }
    for member in top.members().iter().filter(|member| member.key.ends_with(":registry")) {
        for url in member.node.strings() {
            npm::set(layer, &member.key, url);
        }
    }
    // The map has either a URL for each scope, or a list of scopes for each URL.
    for entry in top.members_at("registries") {
        if let Some(url) = entry.node.as_str() {
            layer.set(SettingKey::Registry(scope_of(&entry.key).into()), "registries", url);
        }
        for scope in entry.node.scalars_at("scopes") {
            layer.set(SettingKey::Registry(scope_of(scope).into()), "registries", &entry.key);
        }
    }
}

/// `name` is a variable's, without its prefix.
pub(super) fn set_from_variable(layer: &mut SettingsLayer, name: &str, value: &str) {
    if !name.eq_ignore_ascii_case("_auth") {
        return npm::set_from_variable(layer, name, value);
    }
    match json::parse(value, |_| true) {
        Ok(auth) => read_auth(layer, &auth, true),
        Err(_) => layer.mark_unreadable(&format!("{AUTH_VARIABLE} is not valid JSON")),
    }
}

/// `{ URL: { SCOPE: { authToken } } }`. From the environment it also chooses the registries.
fn read_auth(layer: &mut SettingsLayer, auth: &Node, chooses_registries: bool) {
    for registry in auth.members() {
        for entry in registry.node.members() {
            let Some(token) = entry.node.get("authToken").and_then(Node::as_str) else { continue };
            let scope = scope_of(&entry.key);
            layer.set(
                SettingKey::credential(CredentialPart::Token, scope, &place_of(&registry.key)),
                "_auth",
                token,
            );
            if chooses_registries {
                layer.set(SettingKey::Registry(scope.into()), "_auth", &registry.key);
            }
        }
    }
}

fn scope_of(written: &str) -> &str {
    if matches!(written, "@" | "default") { "" } else { written }
}
