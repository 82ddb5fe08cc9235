//! One file of settings, or the environment, in terms that are the same for every manager.

use std::env;

use foldhash::HashMap;

use super::address::place_of;
use super::variables::expand;
use crate::phrase::quoted;

pub(super) const HOW_TO_TRUST: &str = "pass --trust-project if you trust it";

/// The scope of a credential that is used for every scope.
pub(super) const ANY_SCOPE: &str = "*";

/// A scope has its `@`, and is empty for the default.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum SettingKey {
    Registry(String),
    /// A part of a credential, for a scope and a place such as `//host/path/`. Without a place it
    /// is for that scope's registry.
    Credential {
        part: CredentialPart,
        scope: String,
        place: String,
    },
    HttpProxy,
    HttpsProxy,
    NoProxy,
    /// PEM text.
    Ca,
    CaFile,
    StrictSsl,
    /// Seconds.
    ReleaseAge,
    /// A date.
    Before,
    ReleaseAgeExclude,
    /// Milliseconds.
    Timeout,
    Retries,
    /// A setting that would run a program, or read other settings or a client certificate.
    Unsupported,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum CredentialPart {
    Token,
    /// `user:password` in base64.
    Login,
    Username,
    /// In base64.
    Password,
}

pub(super) struct SettingsLayer {
    /// The file's name, as a report gives it.
    pub name: String,
    /// The settings are the user's own, and not a repository's.
    pub is_trusted: bool,
    /// The values of a list are its lines.
    values: HashMap<SettingKey, String>,
    /// Why a registry that it names cannot be known, by scope. `None` means every scope.
    pub unknown_registries: HashMap<Option<String>, String>,
    /// The credentials whose variables are not set or may not be read, each with that cause.
    pub withheld: HashMap<SettingKey, String>,
    pub notes: Vec<String>,
}

impl SettingKey {
    pub fn credential(part: CredentialPart, scope: &str, place: &str) -> Self {
        Self::Credential { part, scope: scope.into(), place: place.into() }
    }

    fn is_list(&self) -> bool {
        matches!(self, Self::Ca | Self::NoProxy | Self::ReleaseAgeExclude)
    }

    /// Describes what setting it to `value` does, if a repository is not allowed to do that.
    fn forbidden_act(&self, value: &str) -> Option<&'static str> {
        match self {
            Self::HttpProxy | Self::HttpsProxy | Self::NoProxy => Some("choose a proxy"),
            Self::Ca | Self::CaFile => Some("choose which certificates to trust"),
            Self::StrictSsl if value != "true" => Some("weaken TLS"),
            _ => None,
        }
    }
}

impl SettingsLayer {
    pub fn new(name: String, is_trusted: bool) -> Self {
        Self {
            name,
            is_trusted,
            values: HashMap::default(),
            unknown_registries: HashMap::default(),
            withheld: HashMap::default(),
            notes: Vec::new(),
        }
    }

    pub fn get(&self, key: &SettingKey) -> Option<&str> {
        self.values.get(key).map(String::as_str)
    }

    /// `written` is the setting's name in its file. Variables in `value` are expanded.
    pub fn set(&mut self, key: SettingKey, written: &str, value: &str) {
        if let Some(value) = self.expanded(&key, written, value) {
            self.set_literally(key, written, value);
        }
    }

    pub fn set_literally(&mut self, key: SettingKey, written: &str, value: String) {
        if value.is_empty() || value == "null" {
            return;
        }
        if let Some(reason) = self.reason_to_ignore(&key, &value) {
            self.notes.push(format!("{} in {} is ignored: {reason}", quoted(written), self.name));
        } else if key.is_list() {
            *self.values.entry(key).or_default() += &(value + "\n");
        } else {
            self.values.insert(key, value);
        }
    }

    fn reason_to_ignore(&self, key: &SettingKey, value: &str) -> Option<String> {
        if *key == SettingKey::Unsupported {
            return Some(
                "rangelint does not run credential helpers, or read the credential \
                 files that a setting names"
                    .to_owned(),
            );
        }
        if self.is_trusted {
            return None;
        }
        Some(format!("a repository may not {}; {HOW_TO_TRUST}", key.forbidden_act(value)?))
    }

    /// `unit_seconds` is the length of the setting's unit.
    pub fn set_release_age(&mut self, written: &str, value: &str, unit_seconds: f64) {
        if let Some(value) = self.expanded(&SettingKey::ReleaseAge, written, value)
            && let Ok(number) = value.parse::<f64>()
        {
            self.set_literally(
                SettingKey::ReleaseAge,
                written,
                (number * unit_seconds).to_string(),
            );
        }
    }

    /// Expands the variables in `text`. If one is not set or may not be read, this adds a note, and
    /// returns `None` unless the variable has a default.
    pub fn expanded(&mut self, key: &SettingKey, written: &str, text: &str) -> Option<String> {
        let mut refused = None;
        let result = expand(text, |name| {
            if self.is_trusted {
                return env::var(name).ok();
            }
            refused.get_or_insert_with(|| name.to_owned());
            None
        });
        let (name, why) = match (&refused, &result) {
            (Some(name), _) => (name, format!("a repository may not read; {HOW_TO_TRUST}")),
            (None, Err(name)) => (name, "is not set".to_owned()),
            (None, Ok(_)) => return result.ok(),
        };
        let cause = format!(
            "{} in {} uses the variable {}, which {why}",
            quoted(written),
            self.name,
            quoted(name)
        );
        if let (SettingKey::Registry(scope), Err(_)) = (key, &result) {
            // Falling back to another registry would send it names that are not meant for it.
            self.unknown_registries.insert(Some(scope.clone()), cause);
        } else if matches!(key, SettingKey::Credential { .. }) {
            self.withheld.insert(key.clone(), cause);
        } else {
            self.notes.push(cause);
        }
        result.ok()
    }

    pub fn mark_unreadable(&mut self, cause: &str) {
        self.unknown_registries.insert(None, format!("{} cannot be read: {cause}", self.name));
    }

    /// Yarn 2+ sends its top-level credential to the registry of any scope that has none of its own.
    pub fn share_top_level_credential(&mut self) {
        for part in [CredentialPart::Token, CredentialPart::Login] {
            let top_level = SettingKey::credential(part, "", "");
            for map in [&mut self.values, &mut self.withheld] {
                if let Some(value) = map.get(&top_level).cloned() {
                    map.insert(SettingKey::credential(part, ANY_SCOPE, ""), value);
                }
            }
        }
    }

    /// A credential without a place of its own is for the registry in the same file, whichever
    /// registry a stronger layer chooses.
    pub fn tie_credentials(&mut self) {
        let keys: Vec<SettingKey> = self.values.keys().cloned().collect();
        for key in keys {
            if let SettingKey::Credential { part, scope, place } = &key
                && place.is_empty()
                && let Some(registry) = self.get(&SettingKey::Registry(scope.clone())).map(place_of)
                && let Some(value) = self.values.remove(&key)
            {
                self.values.entry(SettingKey::credential(*part, scope, &registry)).or_insert(value);
            }
        }
    }
}

/// The value that counts, and the layer that has it. The strongest of `layers` comes first.
pub(super) fn strongest<'l>(
    layers: &'l [SettingsLayer],
    key: &SettingKey,
) -> Option<(&'l str, &'l SettingsLayer)> {
    layers.iter().find_map(|layer| Some((layer.get(key)?, layer)))
}

pub(super) fn value_of<'l>(layers: &'l [SettingsLayer], key: &SettingKey) -> Option<&'l str> {
    layers.iter().find_map(|layer| layer.get(key))
}
