//! .npmrc, the environment variables that stand for its keys, and npm's own default. Yarn 1's .yarnrc
//! has the same keys.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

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

pub(super) fn default_registry() -> Result<String, String> {
    ask_npm().ok_or_else(|| {
        "no setting names a registry, and `npm config get registry` could not be run; \
         set `registry` in .npmrc, or its counterpart for your manager"
            .to_owned()
    })
}

/// Runs npm in a folder where no project's .npmrc applies, and never an `npm` that a project installed.
fn ask_npm() -> Option<String> {
    let mut folders: Vec<PathBuf> = env::split_paths(&env::var_os("PATH")?).collect();
    folders.retain(|folder| folder.is_absolute() && !folder.ends_with("node_modules/.bin"));
    let name = if cfg!(windows) { "npm.cmd" } else { "npm" };
    let program =
        folders.iter().map(|folder| folder.join(name)).find(|program| program.is_file())?;
    let output = Command::new(&program)
        .args(["config", "get", "registry"])
        .current_dir(program.ancestors().last()?)
        .env("PATH", env::join_paths(&folders).ok()?)
        .env("npm_config_update_notifier", "false")
        .stdin(Stdio::null())
        .output()
        .ok()?;
    if !output.status.success() {
        return None;
    }
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}
