//! The overrides, catalogs and patches that pnpm, Bun and Deno copy into their lockfiles.

use foldhash::{HashMap, HashSet};
use sha2::{Digest, Sha256};

use super::comparison::{Comparison, Difference, Verdict};
use crate::lockfile::{Edge, Setting};
use crate::phrase::quoted;
use crate::specifier::Form;
use crate::syntax::shorten;
use crate::workspace::{AmendmentKind, Dependency, Field};

impl<'w> Comparison<'w> {
    /// `recorded` and `configured` are keys as they are written, which must have the same values.
    pub fn compare_overrides(
        &self,
        recorded: Vec<&Setting>,
        configured: Vec<(&str, Dependency<'w>)>,
    ) -> Vec<Difference> {
        let by_key: HashMap<String, &Setting> =
            recorded.iter().map(|&it| (shorten(&it.key).into_owned(), it)).collect();
        // Of two fields with one key, the first wins.
        let mut keys = HashSet::default();
        let changed = configured.into_iter().filter(|(key, _)| keys.insert(*key)).filter_map(
            |(key, value)| {
                let cause = match by_key.get(key) {
                    None => format!("the lockfile does not have the override of {}", quoted(key)),
                    Some(it) if is_same_value(value, &it.value) => return None,
                    Some(it) => format!(
                        "the lockfile has {} for the override of {}",
                        quoted(&it.value),
                        quoted(key)
                    ),
                };
                self.at(value, Verdict::Fails, cause)
            },
        );
        let mut differences: Vec<Difference> = changed.collect();
        differences.extend(recorded.iter().filter(|it| !keys.contains(&*shorten(&it.key))).map(
            |it| {
                self.in_lockfile(
                    it.span,
                    Verdict::Fails,
                    Some(&it.key),
                    format!("the lockfile still has the override of {}", quoted(&it.key)),
                )
            },
        ));
        differences
    }

    /// Bun and Deno record other keys in shapes of their own, so then nothing is compared.
    pub fn compare_plain_overrides(&self) -> Vec<Difference> {
        let recorded: Vec<&Setting> = self.lockfile.settings("overrides").collect();
        let mut keys = self.workspace.root_documents().iter().flat_map(|it| &it.overrides);
        if !keys.all(|key| key.has_value && *key.path == *key.name)
            || recorded.iter().any(|it| it.value.is_empty() || it.key.starts_with("//"))
        {
            return Vec::new();
        }
        self.compare_overrides(
            recorded,
            self.workspace.overrides().map(|(key, value)| (&*key.name, value)).collect(),
        )
    }

    fn catalog_entries(&self) -> impl Iterator<Item = (&'w str, Dependency<'w>)> + use<'w> {
        let workspace = self.workspace;
        let entries =
            workspace.root_documents().iter().flat_map(|it| workspace.dependencies_of(it));
        entries
            .filter(|it| it.field() == Field::Catalog)
            .filter_map(|it| Some((workspace.catalog_key(it.section().catalog_name()?), it)))
    }

    /// pnpm records only the entries that are used, and Bun records them all.
    pub fn compare_catalogs(&self, records_all: bool) -> Vec<Difference> {
        let lockfile = self.lockfile;
        let recorded = || {
            lockfile.model.catalogs.iter().flat_map(|it| {
                lockfile.edges(&it.edges).map(|edge| ((&*it.folder, edge.name), edge))
            })
        };
        let mut left: HashMap<(&str, &str), Edge> = recorded().collect();
        let changed = self.catalog_entries().filter_map(|(catalog, entry)| {
            let name = quoted(entry.name());
            let cause = match left.remove(&(catalog, entry.name())) {
                None if records_all => {
                    format!("the lockfile does not have the catalog's entry for {name}")
                }
                Some(edge) if !is_same_value(entry, edge.specifier) => {
                    format!("the lockfile has {} for the catalog's {name}", quoted(edge.specifier))
                }
                _ => return None,
            };
            self.at(entry, Verdict::Fails, cause)
        });
        let mut differences: Vec<Difference> = changed.collect();
        differences.extend(recorded().filter(|(key, _)| left.contains_key(key)).map(
            |(_, edge)| {
                let cause =
                    format!("the lockfile still has the catalog's entry for {}", quoted(edge.name));
                self.in_lockfile(edge.span, Verdict::Fails, Some(edge.name), cause)
            },
        ));
        differences
    }

    /// The same keys, and where a SHA-256 is recorded, the same contents.
    pub fn compare_patches(&self) -> Vec<Difference> {
        let verdict = Verdict::Fails;
        let recorded = || self.lockfile.settings(AmendmentKind::Patch.setting());
        let mut left: HashMap<&str, &Setting> = recorded().map(|it| (&*it.key, it)).collect();
        let changed =
            self.workspace.amendments(AmendmentKind::Patch).filter_map(|(holder, patch)| {
                let is_edited = |it: &Setting| {
                    it.value.len() == 64
                        && !it.value.contains('.')
                        && self
                            .workspace
                            .patch_text(holder, patch)
                            .is_some_and(|text| *pnpm_hash(&text) != *it.value)
                };
                let key = quoted(&patch.key.text);
                let cause = match left.remove(&*patch.key.text) {
                    None => format!("the lockfile does not have the patch for {key}"),
                    Some(it) if is_edited(it) => {
                        format!("the lockfile has the hash of another patch for {key}")
                    }
                    Some(_) => return None,
                };
                Some(self.in_document(holder, patch.key.span, verdict, Some(patch.name()), cause))
            });
        let mut differences: Vec<Difference> = changed.collect();
        differences.extend(recorded().filter(|it| left.contains_key(&*it.key)).map(|it| {
            self.in_lockfile(
                it.span,
                verdict,
                Some(&it.key),
                format!("the lockfile still has the patch for {}", quoted(&it.key)),
            )
        }));
        differences
    }
}

/// `$name` and `catalog:` are recorded as written or as resolved, and a path in another spelling.
fn is_same_value(value: Dependency, recorded: &str) -> bool {
    let spellings = [value, value.referent().unwrap_or(value), value.resolved()];
    let is_unresolved = value.reference().is_some() && value.referent().is_none();
    is_unresolved
        || spellings.iter().any(|it| it.text() == recorded || matches!(it.form(), Form::Local(_)))
}

fn pnpm_hash(patch: &str) -> String {
    Sha256::digest(patch.replace("\r\n", "\n")).iter().map(|byte| format!("{byte:02x}")).collect()
}
