//! bunfig.toml, and Bun's environment variables.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::layer::{CredentialPart, SettingKey, SettingsLayer};
use crate::syntax::{Node, Value};

const TEXT_SETTINGS: [(&str, SettingKey); 3] = [
    ("ca", SettingKey::Ca),
    ("cafile", SettingKey::CaFile),
    ("minimumReleaseAgeExcludes", SettingKey::ReleaseAgeExclude),
];

const CREDENTIAL_PARTS: [(&str, CredentialPart); 3] = [
    ("token", CredentialPart::Token),
    ("username", CredentialPart::Username),
    ("password", CredentialPart::Password),
];

pub(super) fn read(layer: &mut SettingsLayer, top: &Node) {
    let Some(install) = top.get("install") else {
        return;
    };
    if let Some(registry) = install.get("registry") {
        read_registry(layer, "", registry);
    }
    for scope in install.members_at("scopes") {
        read_registry(layer, &format!("@{}", scope.key.trim_start_matches('@')), &scope.node);
    }
    for (name, key) in TEXT_SETTINGS {
        for value in install.get(name).into_iter().flat_map(Node::strings) {
            layer.set(key.clone(), name, value);
        }
    }
    if let Some(Node { value: Value::Number(seconds), .. }) = install.get("minimumReleaseAge") {
        layer.set_release_age("minimumReleaseAge", seconds, 1.0);
    }
}

/// `name` is a variable's, without its prefix.
pub(super) fn set_from_variable(layer: &mut SettingsLayer, name: &str, value: &str) {
    match name {
        "REGISTRY" => layer.set(SettingKey::Registry(String::new()), name, value),
        "TOKEN" => layer.set(SettingKey::credential(CredentialPart::Token, "", ""), name, value),
        _ => {}
    }
}

/// `registry` is a URL, or a table with a URL and a credential.
fn read_registry(layer: &mut SettingsLayer, scope: &str, registry: &Node) {
    if let Some(url) = registry.get("url").unwrap_or(registry).as_str() {
        layer.set(SettingKey::Registry(scope.into()), "registry", &with_braces(url));
    }
    for (name, part) in CREDENTIAL_PARTS {
        let key = SettingKey::credential(part, scope, "");
        if let Some(written) = registry.get(name).and_then(Node::as_str)
            && let Some(value) = layer.expanded(&key, name, &with_braces(written))
        {
            let value =
                if part == CredentialPart::Password { STANDARD.encode(value) } else { value };
            layer.set_literally(key, name, value);
        }
    }
}

/// In bunfig.toml, a whole value may be `$NAME`.
fn with_braces(value: &str) -> String {
    match value.strip_prefix('$') {
        Some(name) if !name.starts_with('{') => format!("${{{name}}}"),
        _ => value.to_owned(),
    }
}
