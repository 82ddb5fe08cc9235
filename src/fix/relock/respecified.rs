//! The dependencies whose specifiers a round of fixes changed.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::resolve::overrides::{self, deciding_entry};
use crate::resolve::{links, locked};
use crate::semver::Range;
use crate::specifier::{Form, Specifier};
use crate::workspace::{Dependency, Document, Field, Lock, Standing, Workspace};

/// One dependency before and after the fixes. Either its own text changed, or that of the catalog
/// entry or override that decides its version.
#[derive(Clone, Copy)]
pub(super) struct Respecified<'w> {
    pub old: Dependency<'w>,
    pub new: Dependency<'w>,
}

pub(super) type ByName<'w> = BTreeMap<&'w str, Vec<Respecified<'w>>>;

/// The changes in the files that `lock` is for. `lock` belongs to `old`.
pub(super) fn changes_by_name<'w>(
    old: &'w Workspace,
    new: &'w Workspace,
    lock: &Lock,
) -> ByName<'w> {
    let mut by_name = ByName::new();
    for document in old.documents_near(lock) {
        let is_covered = match old.lock_of(document) {
            Some(own) => std::ptr::eq(own, lock),
            None => lock.standing == Standing::Candidate,
        };
        if is_covered && let Some(fixed) = new.documents.get(document.id.index()) {
            debug_assert_eq!(document.source.path, fixed.source.path);
            for change in pair_up(old, document, new, fixed) {
                if change.is_changed() {
                    by_name.entry(change.old.name()).or_default().push(change);
                }
            }
        }
    }
    by_name
}

/// A fix may have sorted the entries, so they are matched by their keys.
fn pair_up<'w>(
    old: &'w Workspace,
    document: &'w Document,
    new: &'w Workspace,
    fixed: &'w Document,
) -> Vec<Respecified<'w>> {
    let by_key: HashMap<_, _> = old.dependencies_of(document).map(|it| (key_of(it), it)).collect();
    let mut pairs = Vec::new();
    for new in new.dependencies_of(fixed).filter(|entry| entry.field() != Field::Engines) {
        pairs.extend(by_key.get(&key_of(new)).map(|&old| Respecified { old, new }));
    }
    pairs
}

fn key_of(dependency: Dependency<'_>) -> (&str, &str) {
    let key = dependency.override_key().map_or(dependency.name(), |key| &key.path);
    (&dependency.section().name, key)
}

impl<'w> Respecified<'w> {
    /// The entries that the install uses.
    pub fn deciding(self) -> Self {
        Self { old: deciding_entry(self.old), new: deciding_entry(self.new) }
    }

    pub fn has_new_text(self) -> bool {
        self.old.text() != self.new.text()
    }

    fn is_changed(self) -> bool {
        self.has_new_text() || self.deciding().has_new_text()
    }

    /// Whether what was locked for the old specifier also satisfies the new one.
    pub fn keeps_the_locked_version(self) -> bool {
        // The managers record a checksum of all extensions.
        if self.old.field().is_extension() {
            return false;
        }
        let deciding = self.deciding();
        match (links::linked_sibling(self.old), links::linked_sibling(self.new)) {
            (Some(old), Some(new)) => {
                old.id == new.id
                    && locked::version(self.old).is_none()
                    && is_link_by_name(deciding.old)
                    && is_link_by_name(deciding.new)
            }
            (None, None) if !deciding.has_new_text() => true,
            (None, None) => self.fits(deciding.old.specifier(), deciding.new.specifier()),
            _ => false,
        }
    }

    fn fits(self, old: &Specifier, new: &Specifier) -> bool {
        let is_from_same_registry = match (&old.form, &new.form) {
            (Form::Git(_), Form::Git(git)) => {
                return git.is_pinned() && git.reference.as_deref() == locked::commit(self.old);
            }
            (Form::Plain, Form::Plain) => true,
            (Form::Alias(old), Form::Alias(new)) => old == new,
            _ => false,
        };
        let deciding = self.deciding();
        let Some(range) = new.sound_range() else {
            return false;
        };
        is_from_same_registry
            && deciding.old.request.target() == deciding.new.request.target()
            && (old.range().is_some_and(|old| old.is_subset_of(range))
                || self.is_locked_within(range))
    }

    fn is_locked_within(self, range: &Range) -> bool {
        // Each user of a catalog entry is a change of its own.
        if self.old.field() == Field::Catalog {
            return true;
        }
        // A lockfile does not show which packages an override applied to.
        if self.old.field() == Field::Override || overrides::winner(self.old).is_some() {
            return locked::candidates(self.old).all(|version| range.contains(version));
        }
        locked::version(self.old).is_some_and(|version| range.contains(&version))
    }
}

fn is_link_by_name(dependency: Dependency) -> bool {
    matches!(dependency.form(), Form::Plain | Form::Workspace(_))
}
