//! The version that a lockfile has for a dependency.
//!
//! An answer counts only if the lockfile was made for the very specifier that is asked about.

use super::{Dependency, Field};
use crate::lockfile::{Format, Locked};
use crate::manager::Feature;
use crate::semver::{Range, Version};
use crate::specifier::Form;

impl<'w> Dependency<'w> {
    fn locked(self) -> Option<Locked> {
        let workspace = self.workspace;
        let lock = workspace
            .lock_of(self.document)
            .filter(|_| self.field().holds_packages() && !self.is_unrecorded())?;
        let (lockfile, name) = (lock.lockfile()?, self.name());
        let recorded = if workspace.manager.has(Feature::LocksDeclaredText) {
            self.resolved()
        } else {
            self.deciding_entry()
        };
        let package = match lockfile.format {
            Format::YarnClassic | Format::YarnBerry => {
                lockfile.by_descriptor(name, recorded.text())?
            }
            Format::Deno => {
                let mut slots = lockfile.slots_of(recorded.request.target()).iter();
                slots.find(|slot| recorded.means(&slot.qualifier))?.package
            }
            Format::OldNpm => lockfile
                .nearest("", name)
                .filter(|&id| *lockfile[id].name == *recorded.request.target())?,
            Format::Npm | Format::Pnpm | Format::Bun => {
                let importer = lockfile.importer(&workspace.importer_key(lock, self.document));
                let holder = match recorded.section().catalog_name() {
                    Some(catalog) if recorded == self.resolved() => {
                        lockfile.graph.catalogs.get(workspace.catalog_key(catalog))?
                    }
                    _ => importer?,
                };
                let mut edges = lockfile.edges_named(holder, name);
                let edge = edges.find(|edge| edge.specifier == recorded.text())?;
                if lockfile.format == Format::Pnpm {
                    return lockfile.locked(edge);
                }
                lockfile.nearest(&importer.unwrap_or(holder).location, name)?
            }
        };
        lockfile[package].locked()
    }

    /// Whether `text` is its range or tag in any spelling. Deno records `^1.0.0` as `1`.
    pub fn means(self, text: &str) -> bool {
        match self.range() {
            Some(range) => text.parse::<Range>().is_ok_and(|other| other == *range),
            None => self.specifier().tag() == Some(text),
        }
    }

    /// The version in use, where the lockfile proves one that the deciding specifier admits.
    pub fn locked_version(self) -> Option<Version> {
        if self.is_unrecorded() {
            return self.locked_by_elimination();
        }
        let Locked::Version(version) = self.locked()? else { return None };
        self.deciding_entry()
            .range()
            .is_none_or(|range| range.contains(&version))
            .then_some(version)
    }

    /// Like `locked_version`, and for a catalog's entry also by way of its users.
    pub fn version_in_use(self) -> Option<Version> {
        self.locked_version().or_else(|| self.catalog_users().find_map(Self::locked_version))
    }

    /// Whether this is an override or an extension, whose result no lockfile records.
    fn is_unrecorded(self) -> bool {
        self.field() == Field::Override || self.field().is_extension()
    }

    fn locked_by_elimination(self) -> Option<Version> {
        let mut candidates = self.locked_candidates();
        let only = candidates.next().filter(|_| candidates.next().is_none()).cloned();
        only.or_else(|| {
            let declared = self.installed_by(self.workspace.root_manifest()?)?;
            declared.locked_version().filter(|_| declared.overridden_by() == Some(self))
        })
    }

    /// The versions of its package that are locked for anyone and that it admits, highest first.
    pub fn locked_candidates(self) -> impl Iterator<Item = &'w Version> {
        let entry = self.deciding_entry();
        let is_from_registry = !entry.is_directive()
            && matches!(entry.form(), Form::Plain | Form::Alias(_) | Form::Invalid(_));
        let lock = self.workspace.lock_of(self.document).filter(|_| is_from_registry);
        let versions =
            lock.and_then(|lock| lock.versions_of(entry.request.target())).unwrap_or_default();
        versions
            .iter()
            .rev()
            .filter(move |version| entry.range().is_none_or(|range| range.contains(version)))
    }

    /// A lockfile that cannot be read may well have it so, and no verdict may rest on that.
    pub(super) fn may_be_locked_as_link(self) -> bool {
        self.workspace.lock_of(self.document).is_some_and(|lock| lock.is_broken())
            || self.locked() == Some(Locked::Link)
    }
}
