//! Reads a registry's metadata for one package, in its abbreviated or its full form.

use foldhash::HashMap;
use jiff::Timestamp;
use serde::Deserialize;
use serde_json::Value;

use super::package::{Metadata, Release, Tagged};
use crate::semver::Version;

/// Longer than any note that a person would read in a report.
const MAX_CHARACTERS: usize = 300;

/// Old packages have all kinds of values, so anything that may be odd is taken as it comes.
#[derive(Deserialize)]
struct Packument {
    name: Option<Value>,
    versions: Option<HashMap<String, Option<Manifest>>>,
    #[serde(rename = "dist-tags")]
    tags: Option<HashMap<String, Value>>,
    time: Option<HashMap<String, Value>>,
    modified: Option<Value>,
}

#[derive(Deserialize)]
struct Manifest {
    deprecated: Option<Value>,
}

/// Returns `None` if `body` is not a package's metadata. A package that was unpublished has no releases.
pub(super) fn parse(body: &[u8]) -> Option<Metadata> {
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
            releases.push(Release { version, deprecation: deprecation(manifest), published });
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
        advisories: None,
    })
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

/// A registry's text, at a length that fits a report.
pub(super) fn one_line(text: &str) -> Box<str> {
    let mut line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = line.char_indices().nth(MAX_CHARACTERS) {
        // Cut at a space, since half an address no longer shows which part is secret.
        line.truncate(line[..end].rfind(' ').unwrap_or(0));
        line.push('…');
    }
    line.into()
}
