//! .npmrc, the environment variables that stand for its keys, and npm's own default.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use super::layer::{Key, Layer, Part};
use crate::syntax::ini;

const MINUTE: f64 = 60.0;
const DAY: f64 = 86_400.0;

pub(super) fn read(layer: &mut Layer, text: &str) {
    ini::entries(text).for_each(|(name, value)| set(layer, &name, &value));
}

/// `name` is a variable's, without its prefix.
pub(super) fn set_from_variable(layer: &mut Layer, name: &str, value: &str) {
    match name.split_at_checked(1) {
        _ if name.starts_with("//") || name.starts_with('@') => set(layer, name, value),
        Some((first, rest)) => {
            set(layer, &format!("{first}{}", rest.replace('_', "-")).to_lowercase(), value);
        }
        None => {}
    }
}

pub(super) fn set(layer: &mut Layer, written: &str, value: &str) {
    let name = written.trim_end_matches("[]");
    let key = match name {
        "registry" => Key::Registry(String::new()),
        "proxy" | "http-proxy" => Key::HttpProxy,
        "https-proxy" => Key::HttpsProxy,
        "noproxy" | "no-proxy" => Key::NoProxy,
        "ca" => Key::Ca,
        "cafile" => Key::CaFile,
        "strict-ssl" => Key::StrictSsl,
        "before" => Key::Before,
        "min-release-age" => return layer.set_release_age(name, value, DAY),
        "minimum-release-age" => return layer.set_release_age(name, value, MINUTE),
        "min-release-age-exclude" | "minimum-release-age-exclude" => Key::ReleaseAgeExclude,
        "fetch-timeout" => Key::Timeout,
        "fetch-retries" => Key::Retries,
        "userconfig" | "globalconfig" if !layer.is_trusted => Key::Unsupported,
        _ => match name.strip_suffix(":registry").filter(|scope| scope.starts_with('@')) {
            Some(scope) => Key::Registry(scope.into()),
            None => return set_credential(layer, name, value),
        },
    };
    layer.set(key, name, value);
}

/// Takes `_authToken`, `//host/path/:_authToken`, and pnpm's `//host/path/:@scope:_authToken`.
fn set_credential(layer: &mut Layer, name: &str, value: &str) {
    let (owner, field) = name.rsplit_once(':').unwrap_or(("", name));
    let part = match field.to_ascii_lowercase().as_str() {
        "_authtoken" => Part::Token,
        "_auth" => Part::Login,
        "username" => Part::Username,
        "_password" => Part::Password,
        "tokenhelper" | "certfile" | "keyfile" => {
            return layer.set_literally(Key::Unsupported, field, value.into());
        }
        _ => return,
    };
    let (place, scope) = match owner.rfind(":@") {
        _ if owner.starts_with('@') => ("", owner),
        Some(colon) => (&owner[..colon], &owner[colon + 1..]),
        None => (owner, ""),
    };
    if let Some(place) = layer.expanded(&Key::credential(part, "", ""), field, place) {
        layer.set(Key::credential(part, scope, &place), field, value);
    }
}

/// Asks npm, in a folder where no project's .npmrc applies, and never an `npm` that a project
/// brought along.
pub(super) fn default_registry() -> Result<String, String> {
    let is_own = |folder: &PathBuf| folder.is_absolute() && !folder.ends_with("node_modules/.bin");
    let path = env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .filter(is_own)
        .collect::<Vec<_>>();
    let program = if cfg!(windows) { "npm.cmd" } else { "npm" };
    let program = path.iter().map(|folder| folder.join(program)).find(|program| program.is_file());
    let answer = program.and_then(|program| {
        let mut command = Command::new(&program);
        command.args(["config", "get", "registry"]).current_dir(program.ancestors().last()?);
        command
            .env("PATH", env::join_paths(&path).ok()?)
            .env("npm_config_update_notifier", "false");
        let output =
            command.stdin(Stdio::null()).output().ok().filter(|output| output.status.success())?;
        String::from_utf8(output.stdout).ok()
    });
    answer.map(|url| url.trim().to_owned()).ok_or_else(|| {
        "no setting names a registry, and `npm config get registry` could not be run; \
         set `registry` in .npmrc, or its counterpart for your manager"
            .to_owned()
    })
}
