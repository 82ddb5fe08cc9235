//! pnpm-lock.yaml records the importers' specifiers after overrides, the catalog entries in use, and
//! the overrides.

use foldhash::HashMap;

use super::respecified::Respecified;
use super::update::{Replacement, Update, by_key, replace, replace_specifier};
use crate::lockfile::{EdgeKind, Origin};
use crate::resolve::{catalogs, overrides};
use crate::specifier::Form;
use crate::syntax::{Member, Node, Value, block_yaml, scalar, yaml};
use crate::workspace::{Dependency, Field};

struct PnpmLock<'n, 't> {
    top: &'n Node<'t>,
    importers: HashMap<&'n str, &'n Node<'t>>,
    /// The ranges of the locked packages' peers, by the peer's name.
    peers: HashMap<&'n str, Vec<&'n Node<'t>>>,
}

pub(super) fn update(update: &mut Update) -> Option<String> {
    let text = update.lockfile.text;
    let top = match block_yaml::stream(text, 0, &mut |section, _| section == "snapshots") {
        Some(top) => top,
        // From pnpm 11 on, a document about pnpm's own tools may come first.
        None => yaml::parse(text).ok()?.pop()?,
    };
    let lock = PnpmLock::new(&top);
    let replacements = update.collect(|update, change| match change.old.field() {
        Field::Catalog => lock.update_catalog(change),
        Field::Override => lock.update_override(change),
        _ => lock.update_importer(update, change),
    });
    replace(text, replacements)
}

impl<'n, 't> PnpmLock<'n, 't> {
    fn new(top: &'n Node<'t>) -> Self {
        let mut importers = by_key(top.members_at("importers"));
        // Before version 9, a project without members has its fields at the top level.
        let root = importers.remove(".").unwrap_or(top);
        importers.insert("", root);
        let mut peers: HashMap<&str, Vec<&Node>> = HashMap::default();
        for package in top.members_at("packages") {
            for Member { key, node, .. } in package.node.members_at("peerDependencies") {
                peers.entry(key).or_default().push(node);
            }
        }
        Self { top, importers, peers }
    }

    fn catalog_entry(&self, entry: Dependency) -> Option<&'n Node<'t>> {
        let catalog = match catalogs::key(entry.workspace.manager, entry.section().catalog_name()?)
        {
            "" => "default",
            name => name,
        };
        self.top.get("catalogs")?.get(catalog)?.get(entry.name())
    }

    fn update_catalog(&self, change: Respecified) -> Option<Vec<Replacement>> {
        let record = self.catalog_entry(change.old).and_then(|entry| entry.get("specifier"));
        replace_specifier(record, change, yaml_string)
    }

    /// An override also replaces the range that a locked package has for a peer of that name.
    fn update_override(&self, change: Respecified) -> Option<Vec<Replacement>> {
        let key = change.old.override_key()?;
        let record = self.top.get("overrides")?.get(&key.path)?;
        let resolved = change.deciding();
        let mut edits = replace_specifier(Some(record), resolved, yaml_string)?;
        for &peer in self.peers.get(&*key.name).into_iter().flatten() {
            if peer.as_text() != Some(resolved.old.text()) {
                continue;
            }
            // The package may have this range of its own, where the key does not select it.
            if key.path != key.name {
                return None;
            }
            edits.extend(replace_specifier(Some(peer), resolved, yaml_string)?);
        }
        Some(edits)
    }

    fn update_importer(&self, update: &Update, change: Respecified) -> Option<Vec<Replacement>> {
        let Respecified { old, new } = change;
        if old.field() == Field::Peer && is_copied_member(update, old) {
            return None;
        }
        // A peer is recorded as a dependency, unless the manifest also installs it.
        if old.installed_by(old.document).is_some_and(|installed| installed != old) {
            return Some(Vec::new());
        }
        let importer = self.importers.get(&*update.importer_key(change))?;
        let mut fields = EdgeKind::FIELDS.into_iter();
        let Some(entry) = fields.find_map(|(field, _)| importer.get(field)?.get(old.name())) else {
            return Some(Vec::new());
        };
        // Version 5 lists the specifiers apart from the versions.
        let record = entry.get("specifier").or_else(|| importer.get("specifiers")?.get(old.name()));
        if overrides::winner(old).or(overrides::winner(new)).is_some() {
            return replace_specifier(record, change.deciding(), yaml_string);
        }
        if change.has_new_text() && matches!(new.form(), Form::Catalog(_)) {
            // The catalog entry has to be recorded already, with this version.
            let version = self.catalog_entry(catalogs::entry(new)?)?.text_at("version")?;
            if entry.text_at("version")?.split('(').next() != Some(version) {
                return None;
            }
        }
        replace_specifier(record, change, yaml_string)
    }
}

/// An injected member also has a package entry, which repeats its peers.
fn is_copied_member(update: &Update, dependency: Dependency) -> bool {
    let lockfile = update.lockfile;
    let slots = lockfile.slots_of(dependency.document.package_name().unwrap_or_default());
    slots.iter().any(|slot| lockfile[slot.package].origin == Origin::Other)
}

/// pnpm quotes a string only where YAML needs that, and then uses single quotes.
fn yaml_string(text: &str) -> String {
    let needs_quotes = text.starts_with(|first| "-?:,[]{}#&*!|=>'\"%@` ".contains(first))
        || text.ends_with([':', ' '])
        || text.contains(": ")
        || text.contains(" #")
        || !matches!(scalar::plain_value(text.into()), Value::String(_));
    if needs_quotes { format!("'{}'", text.replace('\'', "''")) } else { text.to_owned() }
}
