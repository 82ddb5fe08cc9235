//! In yarn.lock, the key of an entry lists the descriptors (`name@range`) that lead to it. Yarn 2+ also
//! copies each member's dependencies into that member's entry.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::respecified::Respecified;
use super::update::{Replacement, Update, replace};
use crate::lockfile::{LockFormat, Lockfile, PackageId, yarn_keys};
use crate::resolve::overrides;
use crate::span::Span;
use crate::specifier::{Form, Registry};
use crate::syntax::{Node, block_yaml, yaml};
use crate::workspace::{Dependency, Field};

enum Edit {
    Text(Replacement),
    AddDescriptor(PackageId, String),
    RemoveDescriptor(PackageId, String),
}

struct YarnLock<'n, 'w> {
    lockfile: Lockfile<'w>,
    is_berry: bool,
    /// The entries of Yarn 2+, by the position of their keys.
    entries: HashMap<Span, &'n Node<'w>>,
    /// The changed names with each range that the fixed manifests have for them.
    used_by_manifests: HashSet<(&'w str, &'w str)>,
    /// The same for the locked packages.
    used_by_packages: HashSet<(&'w str, &'w str)>,
}

pub(super) fn update(update: &mut Update) -> Option<String> {
    let lockfile = update.lockfile;
    let is_berry = lockfile.format == LockFormat::YarnBerry;
    let top = if is_berry { Some(parse(lockfile.text)?) } else { None };
    let entries = top.iter().flat_map(Node::members);
    let mut lock = YarnLock {
        lockfile,
        is_berry,
        entries: entries.map(|entry| (entry.key_span, &entry.node)).collect(),
        used_by_manifests: HashSet::default(),
        used_by_packages: HashSet::default(),
    };
    lock.note_ranges_in_use(update);
    let edits = update.collect(|update, change| {
        let mut edits = lock.update_descriptors(change)?;
        edits.extend(lock.update_member(update, change)?.into_iter().map(Edit::Text));
        Some(edits)
    });
    let text = replace(lockfile.text, lock.replacements(edits))?;
    yarn_keys::sorted_like(lockfile, text)
}

fn parse(text: &str) -> Option<Node<'_>> {
    block_yaml::stream(text, 0, &mut |_, _| false).or_else(|| yaml::parse(text).ok()?.pop())
}

impl<'w> YarnLock<'_, 'w> {
    fn note_ranges_in_use(&mut self, update: &Update<'w>) {
        for dependency in update.fixed.uses_of(|request| update.groups.contains_key(&*request.name))
        {
            if has_descriptor(dependency) {
                let text = self.descriptor_source(dependency).text();
                self.used_by_manifests.insert((dependency.name(), without_npm(text)));
            }
        }
        for package in self.lockfile.packages() {
            for edge in self.lockfile.edges(&package.edges) {
                if !edge.kind.is_peer() && update.groups.contains_key(edge.name) {
                    self.used_by_packages.insert((edge.name, without_npm(edge.specifier)));
                }
            }
        }
    }

    /// Yarn 2+ replaces an overridden descriptor, and Yarn 1 keeps it beside that of the resolution.
    fn descriptor_source<'d>(&self, dependency: Dependency<'d>) -> Dependency<'d> {
        if self.is_berry { overrides::deciding_entry(dependency) } else { dependency }
    }

    fn update_descriptors(&self, change: Respecified) -> Option<Vec<Edit>> {
        let name = change.old.name();
        let old = self.descriptor_source(change.old);
        let new = self.descriptor_source(change.new);
        // A sibling has no entry under Yarn 1, and an unused resolution has none under Yarn 2+.
        let Some(package) = self.lockfile.by_descriptor(name, old.text()) else {
            return Some(Vec::new());
        };
        if old.text() == new.text() || !has_descriptor(change.old) {
            return Some(Vec::new());
        }
        // If the new descriptor leads to another entry, the install would use that version.
        if self.lockfile.by_descriptor(name, new.text()).is_some_and(|other| other != package)
            || matches!(old.form(), Form::Alias(Registry::Jsr))
        {
            return None;
        }
        let is_still_used = self.is_still_used(change.new, old.text())?;
        let mut edits = Vec::new();
        // Yarn 2+ patches a few packages itself, which gives each of their ranges a second entry.
        let slots = self.lockfile.slots_of(name).iter();
        let patched = slots.filter(|slot| slot.qualifier.starts_with("patch:"));
        for id in patched.map(|slot| slot.package).chain([package]) {
            for descriptor in yarn_keys::descriptors(self.lockfile, id) {
                if let Some(renamed) = renamed(&descriptor, name, Respecified { old, new }) {
                    edits.push(Edit::AddDescriptor(id, renamed));
                    if !is_still_used {
                        edits.push(Edit::RemoveDescriptor(id, descriptor));
                    }
                }
            }
        }
        Some(edits)
    }

    /// `None` if that depends on which packages a resolution applies to.
    fn is_still_used(&self, dependency: Dependency, range: &str) -> Option<bool> {
        let descriptor = (dependency.name(), without_npm(range));
        if self.used_by_manifests.contains(&descriptor) {
            return Some(true);
        }
        let is_used = self.used_by_packages.contains(&descriptor);
        if !is_used || !self.is_berry || !dependency.request.is_overridden_somewhere {
            return Some(is_used);
        }
        let mut keys = overrides::of_name(dependency);
        if keys.any(|(key, _)| !key.is_nested && key.selector.is_none()) {
            Some(false)
        } else {
            None
        }
    }

    fn update_member(&self, update: &Update, change: Respecified) -> Option<Vec<Replacement>> {
        let old = change.old;
        let map = match old.field() {
            _ if !self.is_berry || !change.has_new_text() => return Some(Vec::new()),
            Field::Peer => "peerDependencies",
            _ if old.installed_by(old.document) == Some(old) => "dependencies",
            _ => return Some(Vec::new()),
        };
        let importer = self.lockfile.importer(&update.importer_key(change))?;
        let record = self.entries.get(&importer.span)?.get(map)?.get(old.name())?;
        let range = respelled(record.as_text()?, change)?;
        Some(vec![Replacement { span: record.span, text: yarn_keys::berry_scalar(&range) }])
    }

    fn replacements(&self, edits: Vec<Edit>) -> Vec<Replacement> {
        let mut replacements = Vec::new();
        let mut keys: BTreeMap<PackageId, BTreeSet<String>> = BTreeMap::new();
        for edit in edits {
            match edit {
                Edit::Text(replacement) => replacements.push(replacement),
                Edit::AddDescriptor(id, descriptor) => {
                    keys.entry(id).or_insert_with(|| self.descriptors(id)).insert(descriptor);
                }
                Edit::RemoveDescriptor(id, descriptor) => {
                    keys.entry(id).or_insert_with(|| self.descriptors(id)).remove(&descriptor);
                }
            }
        }
        for (id, descriptors) in keys {
            let (span, text) = yarn_keys::new_header(self.lockfile, id, &descriptors);
            replacements.push(Replacement { span, text });
        }
        replacements
    }

    fn descriptors(&self, id: PackageId) -> BTreeSet<String> {
        yarn_keys::descriptors(self.lockfile, id).into_iter().collect()
    }
}

fn has_descriptor(dependency: Dependency) -> bool {
    dependency.field() == Field::Override
        || dependency.field() == Field::Extension
        || dependency.installed_by(dependency.document) == Some(dependency)
}

fn without_npm(range: &str) -> &str {
    range.strip_prefix("npm:").unwrap_or(range)
}

/// The descriptor for the new specifier, if `descriptor` is one for the old specifier.
fn renamed(descriptor: &str, name: &str, change: Respecified) -> Option<String> {
    let range = descriptor.strip_prefix(name)?.strip_prefix('@')?;
    if let Some(range) = respelled(range, change) {
        return Some(format!("{name}@{range}"));
    }
    let (source, patch) = range.strip_prefix("patch:")?.rsplit_once('#')?;
    if !patch.contains("builtin<compat/") {
        return None;
    }
    let source = source.replace("%3A", ":").replace("%23", "#");
    let source = renamed(&source, name, change)?.replace(':', "%3A").replace('#', "%23");
    Some(format!("{name}@patch:{source}#{patch}"))
}

/// Writes the new specifier in the way that `recorded` has the old one: with or without `npm:`.
fn respelled(recorded: &str, change: Respecified) -> Option<String> {
    let prefix = recorded.strip_suffix(change.old.text())?;
    match (prefix, change.new.form()) {
        ("npm:", Form::Plain) => Some(format!("npm:{}", change.new.text())),
        ("npm:" | "", _) => Some(change.new.text().to_owned()),
        _ => None,
    }
}
