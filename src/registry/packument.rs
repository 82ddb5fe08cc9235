//! Reads a registry's metadata for one package, in its abbreviated or its full form.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use foldhash::HashMap;
use jiff::Timestamp;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::package::{Metadata, Release, Tagged};
use crate::phrase::one_line;
use crate::semver::Version;

/// Old packages have values of unexpected types, so such fields are read without validation.
#[derive(Deserialize)]
struct Packument<'b> {
    name: Option<Value>,
    #[serde(borrow)]
    versions: Option<HashMap<String, Option<Manifest<'b>>>>,
    #[serde(rename = "dist-tags")]
    tags: Option<HashMap<String, Value>>,
    time: Option<HashMap<String, Value>>,
    modified: Option<Value>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Manifest<'b> {
    deprecated: Option<Value>,
    #[serde(borrow)]
    dependencies: Option<&'b RawValue>,
    #[serde(borrow)]
    optional_dependencies: Option<&'b RawValue>,
    #[serde(borrow)]
    peer_dependencies: Option<&'b RawValue>,
}

/// Returns `None` if `body` is not a package's metadata. A package that was unpublished has no releases.
pub(super) fn parse(body: &[u8], has_dependencies: bool) -> Option<Metadata> {
    let Packument { name, versions, tags, time, modified } = serde_json::from_slice(body).ok()?;
    if name.is_none() && versions.is_none() {
        return None;
    }
    let time = time.unwrap_or_default();
    let mut releases = Vec::new();
    for (text, manifest) in versions.unwrap_or_default() {
        if let Some(manifest) = manifest
            && let Ok(version) = Version::parse_loose(&text)
        {
            let published = time.get(&text).and_then(seconds);
            let dependencies = if has_dependencies { Some(dependencies(&manifest)) } else { None };
            releases.push(Release {
                version,
                deprecation: deprecation(manifest),
                published,
                dependencies,
            });
        }
    }
    releases.sort_by(|a, b| (&a.version, &a.deprecation).cmp(&(&b.version, &b.deprecation)));
    releases.dedup_by(|a, b| a.version == b.version);
    let tags = tags.into_iter().flatten().filter_map(|(tag, version)| {
        Some((tag.into(), Tagged(Version::parse_loose(version.as_str()?).ok()?)))
    });
    Some(Metadata {
        has_times: releases.iter().any(|release| release.published.is_some()),
        modified: modified.as_ref().or(time.get("modified")).and_then(seconds),
        tags: tags.collect(),
        releases,
        has_dependencies,
        advisories: None,
        advisories_by_release: OnceLock::new(),
    })
}

/// A name in several fields gets the specifier of the one that is installed.
fn dependencies(manifest: &Manifest) -> BTreeMap<Box<str>, Box<str>> {
    let mut all = BTreeMap::new();
    let fields =
        [manifest.peer_dependencies, manifest.dependencies, manifest.optional_dependencies];
    for field in fields.into_iter().flatten() {
        all.append(&mut serde_json::from_str(field.get()).unwrap_or_default());
    }
    all
}

fn deprecation(manifest: Manifest) -> Option<Box<str>> {
    match manifest.deprecated? {
        Value::String(note) if !note.is_empty() => Some(one_line(&note)),
        Value::Bool(true) => Some("".into()),
        _ => None,
    }
}

fn seconds(time: &Value) -> Option<i64> {
    Some(time.as_str()?.parse::<Timestamp>().ok()?.as_second())
}
