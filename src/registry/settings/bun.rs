//! bunfig.toml, and Bun's environment variables.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use toml::{Table, Value};

use super::layer::{Key, Layer, Part};

pub(super) fn read(layer: &mut Layer, text: &str) {
    let Ok(top) = text.parse::<Table>() else {
        return layer.mark_unreadable("it is not valid TOML");
    };
    let setting = |name: &str| top.get("install").and_then(|install| install.get(name));
    if let Some(registry) = setting("registry") {
        read_registry(layer, "", registry);
    }
    for (scope, registry) in setting("scopes").and_then(Value::as_table).into_iter().flatten() {
        read_registry(layer, &format!("@{}", scope.trim_start_matches('@')), registry);
    }
    let texts = [
        ("ca", Key::Ca),
        ("cafile", Key::CaFile),
        ("minimumReleaseAgeExcludes", Key::ReleaseAgeExclude),
    ];
    for (name, key) in texts {
        let values = setting(name)
            .into_iter()
            .flat_map(|value| value.as_array().into_iter().flatten().chain([value]));
        values.filter_map(Value::as_str).for_each(|value| layer.set(key.clone(), name, value));
    }
    if let Some(seconds) = setting("minimumReleaseAge").and_then(Value::as_integer) {
        layer.set_release_age("minimumReleaseAge", &seconds.to_string(), 1.0);
    }
}

/// `name` is a variable's, without its prefix.
pub(super) fn set_from_variable(layer: &mut Layer, name: &str, value: &str) {
    match name {
        "REGISTRY" => layer.set(Key::Registry(String::new()), name, value),
        "TOKEN" => layer.set(Key::credential(Part::Token, "", ""), name, value),
        _ => {}
    }
}

/// A URL, or a table with one and a credential.
fn read_registry(layer: &mut Layer, scope: &str, registry: &Value) {
    // A whole value may be `$NAME`.
    let text = |value: Option<&Value>| {
        let text = value?.as_str()?;
        let name = text.strip_prefix('$').filter(|name| !name.starts_with('{'));
        Some(name.map_or(text.to_owned(), |name| format!("${{{name}}}")))
    };
    if let Some(url) = text(registry.get("url").or(Some(registry))) {
        layer.set(Key::Registry(scope.into()), "registry", &url);
    }
    for (name, part) in
        [("token", Part::Token), ("username", Part::Username), ("password", Part::Password)]
    {
        let key = Key::credential(part, scope, "");
        if let Some(value) =
            text(registry.get(name)).and_then(|value| layer.expanded(&key, name, &value))
        {
            let value = if part == Part::Password { STANDARD.encode(value) } else { value };
            layer.set_literally(key, name, value);
        }
    }
}
