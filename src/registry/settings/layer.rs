//! One file of settings, or the environment, in terms that are the same for every manager.

use std::env;

use foldhash::HashMap;

use super::address::place_of;
use crate::phrase::quoted;

pub(super) const HOW_TO_TRUST: &str = "pass --trust-project if you trust it";

/// A scope has its `@`, and is empty for the default.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Registry(String),
    /// A part of a credential, for a scope and a place such as `//host/path/`. Without a place it
    /// is for that scope's registry.
    Credential {
        part: Part,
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
pub(super) enum Part {
    Token,
    /// `user:password` in base64.
    Login,
    Username,
    /// In base64.
    Password,
}

pub(super) struct Layer {
    /// The file's name, as a report gives it.
    pub name: String,
    /// The settings are the user's own, and not a repository's.
    pub is_trusted: bool,
    /// The values of a list are its lines.
    values: HashMap<Key, String>,
    /// Why a registry that it names cannot be known, by scope. `None` stands for every scope.
    pub unknown_registries: HashMap<Option<String>, String>,
    pub notes: Vec<String>,
}

impl Key {
    pub fn credential(part: Part, scope: &str, place: &str) -> Self {
        Self::Credential { part, scope: scope.into(), place: place.into() }
    }

    fn is_list(&self) -> bool {
        matches!(self, Self::Ca | Self::NoProxy | Self::ReleaseAgeExclude)
    }

    /// What a repository would be doing by setting it to `value`.
    fn forbidden_act(&self, value: &str) -> Option<&'static str> {
        match self {
            Self::HttpProxy | Self::HttpsProxy | Self::NoProxy => Some("choose a proxy"),
            Self::Ca | Self::CaFile => Some("choose which certificates to trust"),
            Self::StrictSsl if value != "true" => Some("weaken TLS"),
            _ => None,
        }
    }
}

impl Layer {
    pub fn new(name: String, is_trusted: bool) -> Self {
        let (values, unknown_registries) = Default::default();
        Self { name, is_trusted, values, unknown_registries, notes: Vec::new() }
    }

    pub fn get(&self, key: &Key) -> Option<&str> {
        self.values.get(key).map(String::as_str)
    }

    /// `written` is the setting's name in its file. Variables in `value` are expanded.
    pub fn set(&mut self, key: Key, written: &str, value: &str) {
        if let Some(value) = self.expanded(&key, written, value) {
            self.set_literally(key, written, value);
        }
    }

    pub fn set_literally(&mut self, key: Key, written: &str, value: String) {
        let ignored = format!("{} in {} is ignored", quoted(written), self.name);
        match key.forbidden_act(&value).filter(|_| !self.is_trusted) {
            _ if value.is_empty() || value == "null" => {}
            _ if key == Key::Unsupported => self.notes.push(format!(
                "{ignored}: rangelint starts no helper, and reads no file that a setting names for logging in"
            )),
            Some(forbidden_act) => {
                self.notes.push(format!("{ignored}: a repository may not {forbidden_act}; {HOW_TO_TRUST}"));
            }
            None if key.is_list() => *self.values.entry(key).or_default() += &(value + "\n"),
            None => drop(self.values.insert(key, value)),
        }
    }

    /// `seconds` is the length of the setting's unit.
    pub fn set_release_age(&mut self, written: &str, value: &str, seconds: f64) {
        let number =
            self.expanded(&Key::ReleaseAge, written, value).and_then(|age| age.parse().ok());
        if let Some(number) = number.map(|number: f64| number * seconds) {
            self.set_literally(Key::ReleaseAge, written, number.to_string());
        }
    }

    /// `None`, with a note, where a variable cannot be or may not be expanded.
    pub fn expanded(&mut self, key: &Key, written: &str, text: &str) -> Option<String> {
        let mut refused = None;
        let result = expand(text, |name| {
            refused = refused.take().or((!self.is_trusted).then(|| name.to_owned()));
            self.is_trusted.then(|| env::var(name).ok()).flatten()
        });
        let setting = format!("{} in {}", quoted(written), self.name);
        let cause = match (refused, &result) {
            (Some(name), _) => format!(
                "{setting} uses the variable {}, which a repository may not read; {HOW_TO_TRUST}",
                quoted(&name)
            ),
            (None, Err(name)) => {
                format!("{setting} uses the variable {}, which is not set", quoted(name))
            }
            (None, Ok(_)) => return result.ok(),
        };
        match (key, &result) {
            // Falling back to another registry would send it names that are not meant for it.
            (Key::Registry(scope), Err(_)) => {
                drop(self.unknown_registries.insert(Some(scope.clone()), cause))
            }
            _ => self.notes.push(cause),
        }
        result.ok()
    }

    pub fn mark_unreadable(&mut self, cause: &str) {
        self.unknown_registries.insert(None, format!("{} cannot be read: {cause}", self.name));
    }

    /// A credential with no place of its own is for the registry that stands beside it, whatever a
    /// stronger layer may choose.
    pub fn tie_credentials(&mut self) {
        let tied = |key: &Key| {
            let Key::Credential { part, scope, place } = key else { return None };
            let registry = self.get(&Key::Registry(scope.clone())).filter(|_| place.is_empty())?;
            Some((key.clone(), Key::credential(*part, scope, &place_of(registry))))
        };
        for (loose, tied) in Vec::from_iter(self.values.keys().filter_map(tied)) {
            if let Some(value) = self.values.remove(&loose) {
                self.values.entry(tied).or_insert(value);
            }
        }
    }
}

/// `${A}`, npm's `${A?}`, and `${A-default}` and `${A:-default}`. Fails with the name that is unset.
fn expand(text: &str, mut variable: impl FnMut(&str) -> Option<String>) -> Result<String, String> {
    let (mut expanded, mut rest) = (String::new(), text);
    while let Some((before, (inside, after))) =
        rest.split_once("${").and_then(|(before, after)| Some((before, after.split_once('}')?)))
    {
        rest = after;
        if let Some(before) = before.strip_suffix('\\') {
            expanded += &format!("{before}${{{inside}}}");
            continue;
        }
        let (name, default) = match (inside.strip_suffix('?'), inside.split_once('-')) {
            (Some(name), _) => (name, Some("")),
            (_, Some((name, default))) => (name, Some(default)),
            _ => (inside, None),
        };
        let value = match name.strip_suffix(':') {
            Some(name) => variable(name).filter(|value| !value.is_empty()),
            None => variable(name),
        };
        expanded += before;
        expanded += value.as_deref().or(default).ok_or(name)?;
    }
    Ok(expanded + rest)
}
