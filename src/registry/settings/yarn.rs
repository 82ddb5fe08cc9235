//! .yarnrc.yml, Yarn 1's .yarnrc, and the environment variables that stand for their keys.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::address::place_of;
use super::layer::{Key, Layer, Part};
use super::npm;
use super::yaml::{self, scalars};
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

pub(super) fn read(layer: &mut Layer, text: &str) {
    let Some(top) = yaml::top(layer, text) else { return };
    let mut read_block = |block: &Node, names: &[&str], scope: &str, place: Option<&str>| {
        let key = Key::credential(Part::Token, "", "");
        let place = match place.map(|url| layer.expanded(&key, "npmRegistries", url)) {
            Some(None) => return,
            url => url.flatten().map(|url| place_of(&url)).unwrap_or_default(),
        };
        for name in names {
            scalars(block.get(name)).for_each(|value| set(layer, name, value, scope, &place));
        }
    };
    let entries = |name: &str| top.get(name).map(Node::members).unwrap_or_default();
    read_block(&top, &SETTINGS, "", None);
    for registry in entries("npmRegistries") {
        read_block(&registry.node, &SETTINGS[1..3], "", Some(&registry.key));
    }
    for scope in entries("npmScopes") {
        read_block(&scope.node, &SETTINGS[..3], &format!("@{}", scope.key), None);
    }
    if !entries("networkSettings").is_empty() {
        layer.notes.push(format!(
            "`networkSettings` in {} is ignored: rangelint does not read it",
            layer.name
        ));
    }
}

/// `name` is a variable's, without its prefix.
pub(super) fn set_from_variable(layer: &mut Layer, name: &str, value: &str) {
    if let Some(name) =
        SETTINGS.iter().find(|known| known.eq_ignore_ascii_case(&name.replace('_', "")))
    {
        set(layer, name, value, "", "");
    }
}

fn set(layer: &mut Layer, name: &str, value: &str, scope: &str, place: &str) {
    let key = match name {
        "npmRegistryServer" => Key::Registry(scope.into()),
        "npmAuthToken" => Key::credential(Part::Token, scope, place),
        "npmAuthIdent" => {
            let key = Key::credential(Part::Login, scope, place);
            let Some(login) = layer.expanded(&key, name, value) else { return };
            let encoded = if login.contains(':') { STANDARD.encode(login) } else { login };
            return layer.set_literally(key, name, encoded);
        }
        "httpProxy" => Key::HttpProxy,
        "httpsProxy" => Key::HttpsProxy,
        "httpsCaFilePath" | "caFilePath" => Key::CaFile,
        "enableStrictSsl" => Key::StrictSsl,
        "npmMinimalAgeGate" => {
            let with_unit =
                |(unit, seconds): &(&str, f64)| Some((value.strip_suffix(unit)?, *seconds));
            let (number, seconds) = UNITS.iter().find_map(with_unit).unwrap_or((value, 60.0));
            return layer.set_release_age(name, number, seconds);
        }
        "npmPreapprovedPackages" => Key::ReleaseAgeExclude,
        "httpTimeout" => Key::Timeout,
        "httpRetry" => Key::Retries,
        _ => Key::Unsupported,
    };
    layer.set(key, name, value);
}

/// .yarnrc has npm's keys, with a space in place of `=`.
pub(super) fn read_classic(layer: &mut Layer, text: &str) {
    for (name, value) in text.lines().filter_map(|line| line.trim().split_once(' ')) {
        npm::set(layer, name.trim_matches('"'), value.trim().trim_matches('"'));
    }
}
