//! deno.lock, from version 4 on.

use foldhash::HashMap;

use super::{Locked, Lockfile, Query};
use crate::semver::{Range, Version};
use crate::specifier::{Specifier, split_name};
use crate::syntax::json;

/// By package: each range that is asked for, and the version that it got.
#[derive(Debug, Default)]
struct DenoLock {
    requests: HashMap<String, Vec<(String, Version)>>,
    packages: Vec<(String, Version)>,
}

pub(super) fn parse(text: &str) -> Option<Box<dyn Lockfile>> {
    let top = json::parse(text, |key| matches!(key, "specifiers" | "npm" | "jsr")).ok()?;
    let mut lock = DenoLock::default();
    for member in top.get("specifiers")?.members() {
        let (name, range) = split_name(member.key.split_once(':').unwrap_or_default().1);
        let request = range.map(str::to_owned).zip(member.node.as_str().and_then(version));
        lock.requests.entry(name.to_owned()).or_default().extend(request);
    }
    let packages = ["npm", "jsr"].into_iter().filter_map(|registry| top.get(registry));
    for member in packages.flat_map(|it| it.members()) {
        let (name, rest) = split_name(&member.key);
        lock.packages.extend(rest.and_then(version).map(|it| (name.to_owned(), it)));
    }
    Some(Box::new(lock))
}

/// `1.2.3`, or `1.2.3_peer@1.0.0`.
fn version(reference: &str) -> Option<Version> {
    reference.split('_').next()?.parse().ok()
}

impl Lockfile for DenoLock {
    /// Deno respells what it records, such as `^1.0.0` to `1`, so ranges are compared by meaning.
    fn find(&self, query: &Query) -> Option<Locked> {
        let wanted = Specifier::parse(query.specifier);
        let is_same = |text: &str| match wanted.range() {
            Some(range) => text.parse::<Range>().is_ok_and(|it| it == *range),
            None => wanted.tag() == Some(text),
        };
        let requests = self.requests.get(wanted.package.as_deref().unwrap_or(query.name))?;
        let (_, version) = requests.iter().find(|(text, _)| is_same(text))?;
        Some(Locked::Version(version.clone()))
    }

    fn packages(&self) -> Vec<(&str, Version)> {
        self.packages.iter().map(|(name, version)| (name.as_str(), version.clone())).collect()
    }
}
