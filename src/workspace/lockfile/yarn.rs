//! yarn.lock. Yarn 1's own format and the YAML of Yarn 2+ differ only in punctuation.

use foldhash::HashMap;

use super::{Locked, Lockfile, Query};
use crate::semver::Version;
use crate::specifier::split_name;

/// By descriptor: `name@range`.
#[derive(Debug)]
struct YarnLock(HashMap<String, Locked>);

pub(super) fn parse(text: &str) -> Option<Box<dyn Lockfile>> {
    let mut lock = HashMap::default();
    let mut header = "";
    for line in text.lines().map(str::trim_end).filter(|it| !it.is_empty() && !it.starts_with('#'))
    {
        if let Some(value) =
            line.strip_prefix("  version ").or_else(|| line.strip_prefix("  version: "))
        {
            let Some(locked) = Locked::version(value.trim_matches([' ', '"'])) else { continue };
            for descriptor in header.split(", ").map(|it| it.trim_matches('"')) {
                let is_link = header.contains("@workspace:");
                lock.insert(
                    descriptor.to_owned(),
                    if is_link { Locked::Link } else { locked.clone() },
                );
            }
        } else if let Some(long_key) = line.strip_prefix("? ") {
            header = long_key;
        } else if !line.starts_with([' ', ':']) {
            // Anything else at the margin, such as a merge conflict, makes the file untrustworthy.
            header = line.strip_suffix(':')?;
        }
    }
    Some(Box::new(YarnLock(lock)))
}

impl Lockfile for YarnLock {
    fn find(&self, query: &Query) -> Option<Locked> {
        let Query { name, specifier, .. } = query;
        let descriptors = [format!("{name}@{specifier}"), format!("{name}@npm:{specifier}")];
        descriptors.iter().find_map(|descriptor| self.0.get(descriptor)).cloned()
    }

    fn packages(&self) -> Vec<(&str, Version)> {
        let packages = self.0.iter().filter_map(|(descriptor, locked)| {
            let (name, specifier) = split_name(descriptor);
            let aliased =
                specifier?.strip_prefix("npm:").map(split_name).filter(|it| it.1.is_some());
            Some((aliased.map_or(name, |(target, _)| target), locked.as_version()?))
        });
        packages.collect()
    }
}
