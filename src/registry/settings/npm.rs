//! .npmrc and the environment variables that represent its keys. Yarn 1's .yarnrc has the same keys.

use super::layer::{CredentialPart, SettingKey, SettingsLayer};
use crate::syntax::Node;

const MINUTE: f64 = 60.0;
const DAY: f64 = 86_400.0;

pub(super) fn read(layer: &mut SettingsLayer, top: &Node) {
    for setting in top.members() {
        set(layer, &setting.key, setting.node.as_str().unwrap_or_default());
    }
}

/// `name` is a variable's, without its prefix.
pub(super) fn set_from_variable(layer: &mut SettingsLayer, name: &str, value: &str) {
    if name.starts_with("//") || name.starts_with('@') {
        set(layer, name, value);
    } else if let Some((first, rest)) = name.split_at_checked(1) {
        // A leading underscore, as in `_auth`, is part of the key.
        set(layer, &format!("{first}{}", rest.replace('_', "-")).to_lowercase(), value);
    }
}

pub(super) fn set(layer: &mut SettingsLayer, written: &str, value: &str) {
    let name = written.trim_end_matches("[]");
    let key = match name {
        "registry" => SettingKey::Registry(String::new()),
        "proxy" | "http-proxy" => SettingKey::HttpProxy,
        "https-proxy" => SettingKey::HttpsProxy,
        "noproxy" | "no-proxy" => SettingKey::NoProxy,
        "ca" => SettingKey::Ca,
        "cafile" => SettingKey::CaFile,
        "strict-ssl" => SettingKey::StrictSsl,
        "before" => SettingKey::Before,
        "min-release-age" => return layer.set_release_age(name, value, DAY),
        "minimum-release-age" => return layer.set_release_age(name, value, MINUTE),
        "min-release-age-exclude" | "minimum-release-age-exclude" => SettingKey::ReleaseAgeExclude,
        "fetch-timeout" => SettingKey::Timeout,
        "fetch-retries" => SettingKey::Retries,
        "userconfig" | "globalconfig" if !layer.is_trusted => SettingKey::Unsupported,
        _ => match name.strip_suffix(":registry").filter(|scope| scope.starts_with('@')) {
            Some(scope) => SettingKey::Registry(scope.into()),
            None => return set_credential(layer, name, value),
        },
    };
    layer.set(key, name, value);
}

/// Takes `_authToken`, `//host/path/:_authToken`, and pnpm's `//host/path/:@scope:_authToken`.
fn set_credential(layer: &mut SettingsLayer, name: &str, value: &str) {
    let (owner, field) = name.rsplit_once(':').unwrap_or(("", name));
    let part = match field.to_ascii_lowercase().as_str() {
        "_authtoken" => CredentialPart::Token,
        "_auth" => CredentialPart::Login,
        "username" => CredentialPart::Username,
        "_password" => CredentialPart::Password,
        "tokenhelper" | "certfile" | "keyfile" => {
            return layer.set_literally(SettingKey::Unsupported, field, value.into());
        }
        _ => return,
    };
    let (place, scope) = match owner.rfind(":@") {
        _ if owner.starts_with('@') => ("", owner),
        Some(colon) => (&owner[..colon], &owner[colon + 1..]),
        None => (owner, ""),
    };
    if let Some(place) = layer.expanded(&SettingKey::credential(part, "", ""), field, place) {
        layer.set(SettingKey::credential(part, scope, &place), field, value);
    }
}
