//! The overrides and catalogs that pnpm, Bun and Deno copy into their lockfiles, and the other
//! fields of a member that pnpm and Yarn 2+ copy.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::cause::{self, Recorded};
use super::changes::is_same_path;
use super::comparison::Comparison;
use super::problem::{Problem, Verdict};
use super::skip;
use crate::lockfile::{Edge, MetaKey, Setting, Spanned};
use crate::manifest::overridden_name;
use crate::resolve::{self, catalogs};
use crate::syntax::shorten;
use crate::workspace::{Dependency, Document, Field};

/// Which entries of the catalogs a format records.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CatalogEntries {
    All,
    Used,
}

impl<'w> Comparison<'w> {
    /// Compares overrides by their keys as written. Of two `configured` with one key, the first counts.
    pub fn compare_overrides(
        &self,
        recorded: &[&Setting],
        configured: &[(&str, Dependency<'w>)],
    ) -> Vec<Problem> {
        // The workspace has long keys only in their shortened form.
        let by_key: HashMap<_, &Setting> =
            recorded.iter().map(|&setting| (shorten(&setting.key), setting)).collect();
        let mut keys = HashSet::default();
        let mut problems = Vec::new();
        for &(key, value) in configured {
            let cause = match by_key.get(key) {
                _ if !keys.insert(key) => continue,
                None => Recorded::Override.added(key),
                Some(setting) if is_same_value(value, &setting.value) => continue,
                Some(setting) => Recorded::Override.changed(key, &setting.value),
            };
            problems.push(self.at(value, Verdict::Stale, cause));
        }
        for setting in recorded.iter().filter(|setting| !keys.contains(&*shorten(&setting.key))) {
            let cause = Recorded::Override.removed(&setting.key);
            problems.push(
                Problem::in_lockfile(setting.span, Verdict::Stale, cause).named(&setting.key),
            );
        }
        problems
    }

    /// Compares the overrides that are just a name. Bun and Deno record the others in shapes of
    /// their own.
    pub fn compare_plain_overrides(&self) -> Vec<Problem> {
        let all_recorded = &self.lockfile.settings.overrides;
        let mut skipped: HashSet<&str> = HashSet::default();
        for key in self.workspace.root_documents().iter().flat_map(|file| &file.overrides) {
            if !key.has_value || key.path != key.name {
                skipped.extend([&*key.name, &*key.path]);
                skipped.extend(key.parent.as_deref());
            }
        }
        let nested = all_recorded.iter().filter(|setting| setting.value.is_empty());
        skipped.extend(nested.map(|setting| &*setting.key));

        let mut configured = Vec::new();
        for (key, value) in self.workspace.overrides() {
            if !skipped.contains(&*key.name) {
                configured.push((&*key.name, value));
            }
        }
        let mut recorded = Vec::new();
        for setting in all_recorded.iter().filter(|setting| !setting.key.starts_with("//")) {
            let name = overridden_name(&setting.key);
            if !skipped.contains(&*setting.key) && !skipped.contains(name) {
                recorded.push(setting);
            }
        }
        let mut problems = self.compare_overrides(&recorded, &configured);
        if !skipped.is_empty() {
            let why = format!("{} records them in a different format", self.manager);
            let what = "the overrides with a parent or a range in the key";
            problems.push(Problem::skipped(skip::unsupported("nested-overrides", what, &why)));
        }
        problems
    }

    pub fn compare_catalogs(&self, records: CatalogEntries) -> Vec<Problem> {
        let workspace = self.workspace;
        let mut unmatched: BTreeMap<(&str, &str), Edge> = BTreeMap::new();
        for (catalog, entries) in &self.lockfile.graph.catalogs {
            for edge in self.lockfile.edges(&entries.edges) {
                unmatched.insert((catalog, edge.name), edge);
            }
        }
        let mut problems = Vec::new();
        let files = workspace.root_documents().iter();
        for entry in files.flat_map(|file| workspace.dependencies_of(file)) {
            if entry.field() != Field::Catalog {
                continue;
            }
            let catalog = catalogs::key(
                workspace.manager,
                entry.section().catalog_name().unwrap_or_default(),
            );
            let cause = match unmatched.remove(&(catalog, entry.name())) {
                None if records == CatalogEntries::All => {
                    Recorded::CatalogEntry.added(entry.name())
                }
                Some(edge) if !is_same_value(entry, edge.specifier) => {
                    Recorded::CatalogEntry.changed(entry.name(), edge.specifier)
                }
                _ => continue,
            };
            problems.push(self.at(entry, Verdict::Stale, cause));
        }
        for edge in unmatched.into_values() {
            let cause = Recorded::CatalogEntry.removed(edge.name);
            problems.push(Problem::in_lockfile(edge.span, Verdict::Stale, cause).named(edge.name));
        }
        problems
    }

    /// Compares `dependenciesMeta` or `peerDependenciesMeta`, with one problem per dependency.
    pub fn compare_meta(
        &self,
        manifest: &Document,
        field: &str,
        declared: &BTreeMap<MetaKey, Spanned>,
        recorded: &BTreeMap<MetaKey, Spanned>,
    ) -> Vec<Problem> {
        let mut differing = BTreeMap::new();
        for key in recorded.keys().filter(|key| !declared.contains_key(key)) {
            differing.insert(&key.dependency, manifest.identity_span());
        }
        for (key, value) in declared {
            if recorded.get(key).is_none_or(|other| other.text != value.text) {
                differing.insert(&key.dependency, value.span);
            }
        }
        let mut problems = Vec::new();
        for (name, span) in differing {
            let cause = cause::other_member_field(field, Some(name));
            problems.push(self.in_document(manifest, span, Verdict::Stale, cause).named(name));
        }
        problems
    }
}

/// `$name` and `catalog:` are recorded either as written or as resolved.
fn is_same_value(value: Dependency, recorded: &str) -> bool {
    // A `$name` that does not resolve has a finding of its own.
    if value.reference().is_some() && resolve::referent(value).is_none() {
        return true;
    }
    let spellings = [value, resolve::referent(value).unwrap_or(value), resolve::definition(value)];
    spellings.into_iter().any(|spelling| {
        spelling.text() == recorded || is_same_path(spelling, value.document, recorded)
    })
}
