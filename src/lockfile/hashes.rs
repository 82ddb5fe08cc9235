//! The hashes that a lockfile records, in a form that can be compared with another lockfile's.

use foldhash::HashMap;

use super::integrity::Integrity;
use super::model::{LockFormat, Origin, Package};
use super::view::Lockfile;
use crate::semver::Version;

/// The hashes of each registry package, by name and version. It outlives the lockfile.
#[derive(Debug, Default)]
pub struct RecordedHashes(HashMap<(Box<str>, Version), Recorded>);

#[derive(Debug, Default)]
struct Recorded {
    digests: Vec<Digest<Box<str>>>,
    best: Integrity,
    /// Some copy had no hash, as is usual for one that npm wrote from an existing node_modules.
    has_unhashed_copy: bool,
}

#[derive(Debug)]
struct Digest<Text> {
    /// Only digests of one scheme can be compared. It is an algorithm, or one of Yarn's cache keys.
    scheme: Text,
    value: Text,
}

/// What happened to the hash of a name and version. The worst comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum HashChange {
    Changed,
    Lost,
    /// SHA-1 took the place of a stronger hash, so the two cannot be compared.
    Weakened,
}

impl RecordedHashes {
    pub fn of(lockfile: Lockfile) -> Self {
        let mut hashes = Self::default();
        hashes.add(lockfile);
        hashes
    }

    pub fn add(&mut self, lockfile: Lockfile) {
        for package in lockfile.packages() {
            self.add_package(lockfile, package);
        }
    }

    pub fn add_package(&mut self, lockfile: Lockfile, package: &Package) {
        let Some(key) = key_of(package) else {
            return;
        };
        let recorded = self.0.entry(key).or_default();
        // Yarn 2+ hashes its own archive, so its checksum is not stronger than a tarball's hash.
        if lockfile.format != LockFormat::YarnBerry {
            recorded.best = recorded.best.max(package.integrity);
        }
        recorded.has_unhashed_copy |= package.integrity < Integrity::Sha1;
        for Digest { scheme, value } in digests(lockfile, package) {
            recorded.digests.push(Digest { scheme: scheme.into(), value: value.into() });
        }
    }

    /// Compares a package of a later lockfile with the same name and version here.
    pub fn compare(&self, later: Lockfile, package: &Package) -> Option<HashChange> {
        let recorded = self.0.get(&key_of(package)?)?;
        // A manager accepts a download that matches any digest, so each of them must be known.
        if digests(later, package).iter().any(|digest| recorded.contradicts(digest)) {
            return Some(HashChange::Changed);
        }
        if recorded.digests.is_empty() || recorded.has_unhashed_copy {
            return None;
        }
        match package.integrity {
            Integrity::Missing | Integrity::NotAHash => Some(HashChange::Lost),
            Integrity::Sha1 if recorded.best > Integrity::Sha1 => Some(HashChange::Weakened),
            _ => None,
        }
    }
}

impl Recorded {
    fn contradicts(&self, digest: &Digest<&str>) -> bool {
        let mut comparable =
            self.digests.iter().filter(|known| *known.scheme == *digest.scheme).peekable();
        comparable.peek().is_some() && comparable.all(|known| *known.value != *digest.value)
    }
}

/// A version from git or a tarball says nothing about the contents, so it has no key.
fn key_of(package: &Package) -> Option<(Box<str>, Version)> {
    if package.origin != Origin::Registry {
        return None;
    }
    Some((package.name.clone(), package.version.clone()?))
}

fn digests<'l>(lockfile: Lockfile<'l>, package: &'l Package) -> Vec<Digest<&'l str>> {
    let written = lockfile.excerpt(package.hash);
    let mut digests = Vec::new();
    for hash in written.split_ascii_whitespace() {
        let (scheme, value) = match lockfile.format {
            LockFormat::YarnBerry => hash.split_once('/').unwrap_or((cache_key(lockfile), hash)),
            _ => hash.split_once('-').unwrap_or(("hex", hash)),
        };
        let without_options = value.split('?').next().unwrap_or_default();
        digests.push(Digest { scheme, value: without_options.trim_end_matches('=') });
    }
    if lockfile.format == LockFormat::YarnClassic
        && let Some((_, value)) = package.url.as_ref().and_then(|(url, _)| url.split_once('#'))
    {
        digests.push(Digest { scheme: "url-fragment", value });
    }
    digests
}

/// Yarn 2 and 3 write the cache key once, and not before each checksum.
fn cache_key(lockfile: Lockfile<'_>) -> &str {
    lockfile.graph.settings.cache_key.as_ref().map_or("", |setting| &setting.value)
}
