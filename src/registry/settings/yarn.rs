//! .yarnrc.yml, and the environment variables that represent its keys.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::address::place_of;
use super::layer::{CredentialPart, SettingKey, SettingsLayer};
use crate::syntax::Node;

const SETTINGS: [&str; 13] = [
    "npmRegistryServer",
    "npmAuthToken",
    "npmAuthIdent",
    "httpProxy",
    "httpsProxy",
    "httpsCaFilePath",
    "caFilePath",
    "enableStrictSsl",
    "npmMinimalAgeGate",
    "npmPreapprovedPackages",
    "httpTimeout",
    "httpRetry",
    "httpsCertFilePath",
];

/// The units of a duration, in seconds. A bare number is minutes.
const UNITS: [(&str, f64); 6] =
    [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("d", 86_400.0), ("w", 604_800.0)];

/// The settings that an entry of `npmRegistries` may have, and those of an entry of `npmScopes`.
const REGISTRY_SETTINGS: [&str; 2] = ["npmAuthToken", "npmAuthIdent"];
const SCOPE_SETTINGS: [&str; 3] = ["npmRegistryServer", "npmAuthToken", "npmAuthIdent"];

pub(super) fn read(layer: &mut SettingsLayer, top: &Node) {
    read_block(layer, top, &SETTINGS, "", "");
    for registry in top.members_at("npmRegistries") {
        let key = SettingKey::credential(CredentialPart::Token, "", "");
        if let Some(url) = layer.expanded(&key, "npmRegistries", &registry.key) {
            read_block(layer, &registry.node, &REGISTRY_SETTINGS, "", &place_of(&url));
        }
    }
    for scope in top.members_at("npmScopes") {
        read_block(layer, &scope.node, &SCOPE_SETTINGS, &format!("@{}", scope.key), "");
    }
    if !top.members_at("networkSettings").is_empty() {
        layer.notes.push(format!(
            "`networkSettings` in {} is ignored: rangelint does not read it",
            layer.name
        ));
    }
}

fn read_block(layer: &mut SettingsLayer, block: &Node, names: &[&str], scope: &str, place: &str) {
    for name in names {
        for value in block.scalars_at(name) {
            set(layer, name, value, scope, place);
        }
    }
}

/// `name` is a variable's, without its prefix.
pub(super) fn set_from_variable(layer: &mut SettingsLayer, name: &str, value: &str) {
    if let Some(name) =
        SETTINGS.iter().find(|known| known.eq_ignore_ascii_case(&name.replace('_', "")))
    {
        set(layer, name, value, "", "");
    }
}

fn set(layer: &mut SettingsLayer, name: &str, value: &str, scope: &str, place: &str) {
    let key = match name {
        "npmRegistryServer" => SettingKey::Registry(scope.into()),
        "npmAuthToken" => SettingKey::credential(CredentialPart::Token, scope, place),
        "npmAuthIdent" => {
            let key = SettingKey::credential(CredentialPart::Login, scope, place);
            let Some(login) = layer.expanded(&key, name, value) else { return };
            let encoded = if login.contains(':') { STANDARD.encode(login) } else { login };
            return layer.set_literally(key, name, encoded);
        }
        "httpProxy" => SettingKey::HttpProxy,
        "httpsProxy" => SettingKey::HttpsProxy,
        "httpsCaFilePath" | "caFilePath" => SettingKey::CaFile,
        "enableStrictSsl" => SettingKey::StrictSsl,
        "npmMinimalAgeGate" => {
            let (number, seconds) = split_unit(value);
            return layer.set_release_age(name, number, seconds);
        }
        "npmPreapprovedPackages" => SettingKey::ReleaseAgeExclude,
        "httpTimeout" => SettingKey::Timeout,
        "httpRetry" => SettingKey::Retries,
        _ => SettingKey::Unsupported,
    };
    layer.set(key, name, value);
}

/// The number of a duration, and the length of its unit in seconds.
fn split_unit(duration: &str) -> (&str, f64) {
    for (unit, seconds) in UNITS {
        if let Some(number) = duration.strip_suffix(unit) {
            return (number, seconds);
        }
    }
    (duration, 60.0)
}
