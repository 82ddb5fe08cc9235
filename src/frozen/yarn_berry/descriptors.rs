//! The descriptors in the keys of yarn.lock, and which of them are in use.

use foldhash::{HashMap, HashSet};
use percent_encoding::percent_decode_str;

use crate::lockfile::{Lockfile, PackageId, Slot};
use crate::specifier::split_name;

/// Yarn patches these packages itself, so each of their ranges has a second, `patch:` descriptor.
pub(super) const PATCHED_BY_YARN: [&str; 3] = ["fsevents", "resolve", "typescript"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Variant {
    Plain,
    /// The package with Yarn's own patch.
    Patched,
}

pub(super) struct Descriptors<'l> {
    lockfile: Lockfile<'l>,
    /// The descriptors with a protocol, which Yarn rewrites, by their canonical form.
    with_protocol: HashMap<(Variant, String), Vec<&'l Slot>>,
    used: HashSet<*const Slot>,
}

impl<'l> Descriptors<'l> {
    pub fn new(lockfile: Lockfile<'l>) -> Self {
        let mut with_protocol: HashMap<_, Vec<&Slot>> = HashMap::default();
        for (name, slot) in lockfile.slots().filter(|(_, slot)| slot.qualifier.contains(':')) {
            let key = match source_of_builtin_patch(&slot.qualifier) {
                Some(source) => {
                    (Variant::Patched, canonical(name, split_name(&source).1.unwrap_or("")))
                }
                None => (Variant::Plain, canonical(name, &slot.qualifier)),
            };
            with_protocol.entry(key).or_default().push(slot);
        }
        Self { lockfile, with_protocol, used: HashSet::default() }
    }

    /// Marks `name@range` as used, and returns a package that it leads to. The packages of
    /// descriptors that were unused until now are added to `found`.
    pub fn request(
        &mut self,
        name: &str,
        range: &str,
        variant: Variant,
        found: &mut Vec<PackageId>,
    ) -> Option<PackageId> {
        let range = range.strip_prefix("npm:").unwrap_or(range);
        let plain;
        let slots: &[&Slot] = if variant == Variant::Plain && !range.contains(':') {
            plain = [self.lockfile.slot(name, range)?];
            &plain
        } else {
            self.with_protocol.get(&(variant, canonical(name, range)))?
        };
        for &slot in slots {
            if !self.used.insert(slot) {
                break;
            }
            found.push(slot.package);
        }
        slots.first().map(|slot| slot.package)
    }

    /// Marks every descriptor of `name` as used, for a dependency whose range is not known.
    pub fn request_any(&mut self, name: &str, found: &mut Vec<PackageId>) {
        for slot in self.lockfile.slots_of(name) {
            if self.used.insert(slot) {
                found.push(slot.package);
            }
        }
    }

    /// The descriptors that nothing requested, in the order of the file.
    pub fn unused(&self) -> Vec<(&'l str, &'l Slot)> {
        let slots = self.lockfile.slots();
        let mut unused: Vec<_> =
            slots.filter(|&(_, slot)| !self.used.contains(&std::ptr::from_ref(slot))).collect();
        unused.sort_by_key(|&(name, slot)| (slot.package, name, &slot.qualifier));
        unused
    }
}

/// The descriptor that Yarn resolves before `range` itself, as `name@range`.
pub(super) fn inner_descriptor(name: &str, range: &str) -> Option<String> {
    if let Some(rest) = range.strip_prefix("patch:") {
        return Some(decode(rest.split('#').next()?));
    }
    let rest = range.strip_prefix("jsr:")?;
    let (package, versions) = match split_name(rest) {
        (package, Some(versions)) => (package, versions),
        _ => (name, rest),
    };
    let package = package.trim_start_matches('@').replace('/', "__");
    Some(format!("{name}@npm:@jsr/{package}@{versions}"))
}

/// `a@npm:^1.0.0` for `patch:a@npm%3A^1.0.0#optional!builtin<compat/a>`.
fn source_of_builtin_patch(range: &str) -> Option<String> {
    let (source, patch) = range.strip_prefix("patch:")?.rsplit_once('#')?;
    let patch = patch.trim_start_matches("optional!").trim_start_matches('~');
    if patch.starts_with("builtin<compat/") { Some(decode(source)) } else { None }
}

/// `name@range` without what Yarn adds: percent-encoding, `npm:`, and parameters after `::`.
fn canonical(name: &str, range: &str) -> String {
    let decoded = decode(&decode(range));
    let without_parameters = decoded.split("::").next().unwrap_or_default();
    format!("{name}@{without_parameters}").replace("@npm:", "@")
}

fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}
