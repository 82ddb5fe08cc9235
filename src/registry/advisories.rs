//! The request and the response of the bulk advisory service.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashMap;
use serde::Deserialize;
use serde_json::Value;

use super::package::Advisory;
use crate::phrase::one_line;
use crate::semver::{Range, Version};

pub(super) const PATH: &str = "-/npm/v1/security/advisories/bulk";

/// A request stays near 100 KB, unless one package alone has more.
pub(super) const MAX_VERSIONS: usize = 8000;

#[derive(Deserialize)]
struct Reported {
    id: Option<Value>,
    title: Option<String>,
    severity: Option<String>,
    url: Option<String>,
    vulnerable_versions: Option<String>,
}

/// The advisories of each name.
pub(super) type ByName = HashMap<String, Vec<Advisory>>;

/// Only the advisories for a version that was sent come back.
pub(super) fn request<'p, Versions: IntoIterator<Item = &'p Version>>(
    packages: impl Iterator<Item = (&'p str, Versions)>,
) -> Vec<u8> {
    let mut all: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for (name, versions) in packages {
        all.insert(name, versions.into_iter().map(Version::to_string).collect());
    }
    serde_json::to_vec(&all).unwrap_or_default()
}

/// The advisories by package, the worst first. `None` if `body` is not such an answer.
pub(super) fn parse(body: &[u8]) -> Option<ByName> {
    let reported: HashMap<String, Vec<Reported>> = serde_json::from_slice(body).ok()?;
    let mut by_package = HashMap::default();
    for (name, reported) in reported {
        let mut advisories: Vec<Advisory> = reported.into_iter().filter_map(advisory).collect();
        advisories.sort_by_cached_key(|advisory| (Reverse(advisory.rank()), advisory.url.clone()));
        by_package.insert(name, advisories);
    }
    Some(by_package)
}

/// As in npm, an advisory without a range applies to every version.
fn advisory(reported: Reported) -> Option<Advisory> {
    let range: Range = reported.vulnerable_versions.as_deref().unwrap_or("*").parse().ok()?;
    let number = match reported.id {
        Some(Value::String(id)) => id,
        Some(Value::Number(id)) => id.to_string(),
        _ => String::new(),
    };
    Some(Advisory {
        number: one_line(&number),
        title: one_line(&reported.title.unwrap_or_default()),
        severity: one_line(&reported.severity.unwrap_or_default()),
        url: one_line(&reported.url.unwrap_or_default()),
        range: range.including_prereleases(),
    })
}
