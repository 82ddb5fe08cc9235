//! Every way in which a lockfile can be out of date or damaged, with its id and its wording.
//!
//! Baselines store the ids, so an id must never change. The wording may.

use super::problem::{Cause, Repair};
use crate::lockfile::{Edge, EdgeKind, Package};
use crate::phrase::quoted;

// Dependencies of a manifest

pub(super) fn not_locked(name: &str) -> Cause {
    Cause::new(format!("not-locked {name}"), format!("the lockfile does not have {}", quoted(name)))
}

pub(super) fn optional_not_locked(name: &str) -> Cause {
    let text = format!("the lockfile does not have the optional dependency {}", quoted(name));
    Cause { text, ..not_locked(name) }
}

pub(super) fn other_specifier(recorded: Edge) -> Cause {
    Cause::new(
        format!("other-specifier {}@{}", recorded.name, recorded.specifier),
        format!("the lockfile has {} for {}", quoted(recorded.specifier), quoted(recorded.name)),
    )
}

pub(super) fn other_field(recorded: Edge) -> Cause {
    let place = match recorded.kind {
        EdgeKind::Peer => "as a required peer".to_owned(),
        EdgeKind::OptionalPeer => "as an optional peer".to_owned(),
        kind => format!("under {}", kind.field()),
    };
    Cause::new(
        format!("other-field {}", recorded.name),
        format!("the lockfile has {} {place}", quoted(recorded.name)),
    )
}

pub(super) fn removed_dependency(name: &str) -> Cause {
    Cause::new(
        format!("removed {name}"),
        format!("the lockfile still has {} for this package", quoted(name)),
    )
}

pub(super) fn version_misses_range(locked: &str) -> Cause {
    Cause::new(
        format!("other-version {locked}"),
        format!("the lockfile has {}, which is outside this range", quoted(locked)),
    )
}

pub(super) fn version_misses_override(locked: &str) -> Cause {
    Cause::new(
        format!("not-overridden {locked}"),
        format!("the lockfile has {}, which the override does not allow", quoted(locked)),
    )
}

pub(super) fn overridden_in_member(locked: &str) -> Cause {
    let text =
        format!("an override locks {}, which is outside this member's range", quoted(locked));
    Cause::new(format!("overridden {locked}"), text)
        .advice("write the override's version here too, or use npm 11.3 or later")
}

pub(super) fn sibling_left_range(name: &str) -> Cause {
    Cause::new(
        format!("linked {name}"),
        format!("the lockfile links {}, whose version is now outside the range", quoted(name)),
    )
}

/// `field` is a field of package.json other than the dependency maps, and `key` a key within it.
pub(super) fn other_member_field(field: &str, key: Option<&str>) -> Cause {
    let text = format!("the lockfile has a different `{field}`");
    match key {
        Some(key) => Cause::new(format!("{field} {key}"), format!("{text} for {}", quoted(key))),
        None => Cause::new(field.to_owned(), text),
    }
}

// Members

pub(super) fn new_member() -> Cause {
    Cause::new("new-member".to_owned(), "the lockfile does not have this member".to_owned())
}

pub(super) fn renamed_member(former: &str) -> Cause {
    Cause::new(
        format!("renamed {former}"),
        format!("the lockfile has this package as {}", quoted(former)),
    )
}

pub(super) fn former_member(folder: &str) -> Cause {
    Cause::new(
        format!("former-member {folder}"),
        format!("the lockfile still has the member {}", quoted(folder)),
    )
}

// Settings

/// A map of the project's configuration that lockfiles record entry by entry.
#[derive(Clone, Copy)]
pub(super) enum Recorded {
    Override,
    CatalogEntry,
    Patch,
}

impl Recorded {
    fn id(self, state: &str, key: &str) -> String {
        let kind = match self {
            Self::Override => "override",
            Self::CatalogEntry => "catalog",
            Self::Patch => "patch",
        };
        format!("{state}-{kind} {key}")
    }

    fn describe(self, key: &str) -> String {
        let noun = match self {
            Self::Override => "the override of",
            Self::CatalogEntry => "the catalog entry for",
            Self::Patch => "the patch for",
        };
        format!("{noun} {}", quoted(key))
    }

    pub fn added(self, key: &str) -> Cause {
        let text = format!("the lockfile does not have {}", self.describe(key));
        Cause::new(self.id("new", key), text)
    }

    pub fn changed(self, key: &str, recorded: &str) -> Cause {
        let value =
            if matches!(self, Self::Patch) { "a different hash" } else { &quoted(recorded) };
        let text = format!("the lockfile has {value} for {}", self.describe(key));
        Cause::new(self.id("other", key), text)
    }

    pub fn removed(self, key: &str) -> Cause {
        let text = format!("the lockfile still has {}", self.describe(key));
        Cause::new(self.id("former", key), text)
    }
}

/// `state` completes "the lockfile was written", as in "without a pnpmfile".
pub(super) fn other_setting(setting: &str, state: &str) -> Cause {
    Cause::new(format!("setting {setting}"), format!("the lockfile was written {state}"))
}

pub(super) fn version_misses_catalog(name: &str, locked: &str, catalog: &str) -> Cause {
    Cause::new(
        format!("catalog-version {name}@{locked}"),
        format!(
            "the lockfile has {} at {locked} here, but at {catalog} in its catalog",
            quoted(name)
        ),
    )
}

// Locked packages

/// `dependent` is `name@version`, or `None` for an importer.
pub(super) fn missing_entry(entry: &str, kind: EdgeKind, dependent: Option<&str>) -> Cause {
    let mut id = format!("no-entry {entry}");
    let mut text = format!("the lockfile has no entry for {}", quoted(entry));
    if let Some(dependent) = dependent {
        let relation = match kind {
            EdgeKind::Optional => "an optional dependency",
            EdgeKind::Peer | EdgeKind::OptionalPeer => "a peer",
            _ => "a dependency",
        };
        id += &format!(" of {dependent}");
        text += &format!(", {relation} of {}", quoted(dependent));
    }
    Cause::new(id, text).repaired_by(Repair::AddEntries)
}

pub(super) fn missing_metadata(key: &str) -> Cause {
    let text = format!("{} is under `snapshots`, but not under `packages`", quoted(key));
    Cause::new(format!("no-metadata {key}"), text).repaired_by(Repair::AddEntries)
}

pub(super) fn unsatisfied(dependent: &str, edge: Edge, locked: &str) -> Cause {
    let relation = if edge.kind.is_peer() { "needs the peer" } else { "needs" };
    Cause::new(
        format!("unsatisfied {locked} of {dependent}"),
        format!(
            "{} {relation} {}, but the lockfile has {}",
            quoted(dependent),
            quoted(&format!("{}@{}", edge.name, edge.specifier)),
            quoted(locked)
        ),
    )
}

pub(super) fn leftover(entry: &str) -> Cause {
    Cause::new(
        format!("leftover {entry}"),
        format!("the lockfile still has {}, which nothing depends on", quoted(entry)),
    )
}

pub(super) fn no_version(package: &Package) -> Cause {
    let text = format!("the entry for {} has no valid version", quoted(&package.name));
    Cause::new(format!("no-version {}", package.name), text).repaired_by(Repair::ReplaceEntry)
}

pub(super) fn malformed_hash(package: &Package) -> Cause {
    let title = package.title();
    let text = format!("the hash of {} is malformed", quoted(&title));
    Cause::new(format!("malformed-hash {title}"), text).repaired_by(Repair::ReplaceEntry)
}

pub(super) fn foreign_binary(package: &Package) -> Cause {
    let title = package.title();
    let text = format!("{} is for another platform, but is not marked as optional", quoted(&title));
    Cause::new(format!("not-optional {title}"), text).repaired_by(Repair::ReplaceEntry)
}

// The file as a whole

pub(super) fn utf16() -> Cause {
    Cause::new("utf-16".to_owned(), "the lockfile is saved as UTF-16".to_owned())
        .advice("save it as UTF-8; the `>` of Windows PowerShell writes UTF-16")
}

pub(super) fn byte_order_mark() -> Cause {
    let text = "the lockfile starts with a byte-order mark".to_owned();
    Cause::new("byte-order-mark".to_owned(), text).advice("save it as UTF-8 without the mark")
}

pub(super) fn truncated(section: &str) -> Cause {
    let text = format!("the lockfile has no `{section}` section");
    Cause::new(format!("no-section {section}"), text).repaired_by(Repair::AddEntries)
}

pub(super) fn duplicate_key(key: &str) -> Cause {
    let text = format!("the lockfile has the duplicate key {}", quoted(key));
    Cause::new(format!("duplicate {key}"), text)
}

/// `format` names the file's format, as in "version 6 of its format".
pub(super) fn other_format(format: &str) -> Cause {
    Cause::new("format".to_owned(), format!("the lockfile is in {format}"))
}

pub(super) fn empty_file() -> Cause {
    Cause::new("empty".to_owned(), "the lockfile is empty".to_owned())
}

pub(super) fn repeated_resolution(resolution: &str) -> Cause {
    Cause::new(
        format!("two-entries {resolution}"),
        format!("the lockfile has two entries for {}", quoted(resolution)),
    )
}

pub(super) fn checksum_without_key(resolution: &str) -> Cause {
    Cause::new(
        format!("no-cache-key {resolution}"),
        format!("the checksum of {} does not start with the cache key", quoted(resolution)),
    )
}

pub(super) fn unsorted(key: &str) -> Cause {
    Cause::new(format!("unsorted {key}"), format!("the entry {} is out of order", quoted(key)))
}

/// `key` is empty for the comment at the top of the file.
pub(super) fn formatting(key: &str) -> Cause {
    let part = if key.is_empty() { "the header" } else { &format!("the entry {}", quoted(key)) };
    Cause::new(
        format!("formatting {key}").trim_end().to_owned(),
        format!("{part} is not formatted as Yarn writes it"),
    )
}
