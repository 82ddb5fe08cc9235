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
            recorded.iter().map(|&setting| (shorten(&setting.key).into_owned(), setting)).collect();
        // Of two fields with one key, the first wins.
        let mut keys = HashSet::default();
        let changed = configured.into_iter().filter(|(key, _)| keys.insert(*key)).filter_map(
            |(key, value)| {
                let cause = match by_key.get(key) {
                    None => format!("the lockfile does not have the override of {}", quoted(key)),
                    Some(recorded) if is_same_value(value, &recorded.value) => return None,
                    Some(recorded) => format!(
                        "the lockfile has {} for the override of {}",
                        quoted(&recorded.value),
                        quoted(key)
                    ),
                };
                self.at(value, Verdict::Fails, cause)
            },
        );
        let mut differences: Vec<Difference> = changed.collect();
        differences.extend(
            recorded.iter().filter(|setting| !keys.contains(&*shorten(&setting.key))).map(
                |setting| {
                    self.in_lockfile(
                        setting.span,
                        Verdict::Fails,
                        Some(&setting.key),
                        format!("the lockfile still has the override of {}", quoted(&setting.key)),
                    )
                },
            ),
        );
        differences
    }

    /// Bun and Deno record other keys in shapes of their own, so then nothing is compared.
    pub fn compare_plain_overrides(&self) -> Vec<Difference> {
        let recorded: Vec<&Setting> = self.lockfile.settings("overrides").collect();
        let mut keys =
            self.workspace.root_documents().iter().flat_map(|document| &document.overrides);
        if !keys.all(|key| key.has_value && *key.path == *key.name)
            || recorded
                .iter()
                .any(|setting| setting.value.is_empty() || setting.key.starts_with("//"))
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
        let entries = workspace
            .root_documents()
            .iter()
            .flat_map(|document| workspace.dependencies_of(document));
        entries.filter(|dependency| dependency.field() == Field::Catalog).filter_map(|dependency| {
            Some((workspace.catalog_key(dependency.section().catalog_name()?), dependency))
        })
    }

    /// pnpm records only the entries that are used, and Bun records them all.
    pub fn compare_catalogs(&self, records_all: bool) -> Vec<Difference> {
        let lockfile = self.lockfile;
        let recorded = || {
            lockfile.model.catalogs.iter().flat_map(|importer| {
                lockfile.edges(&importer.edges).map(|edge| ((&*importer.folder, edge.name), edge))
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
        let mut left: HashMap<&str, &Setting> =
            recorded().map(|setting| (&*setting.key, setting)).collect();
        let changed =
            self.workspace.amendments(AmendmentKind::Patch).filter_map(|(holder, patch)| {
                let is_edited = |setting: &Setting| {
                    setting.value.len() == 64
                        && !setting.value.contains('.')
                        && self
                            .workspace
                            .patch_text(holder, patch)
                            .is_some_and(|text| *pnpm_hash(&text) != *setting.value)
                };
                let key = quoted(&patch.key.text);
                let cause = match left.remove(&*patch.key.text) {
                    None => format!("the lockfile does not have the patch for {key}"),
                    Some(recorded) if is_edited(recorded) => {
                        format!("the lockfile has the hash of another patch for {key}")
                    }
                    Some(_) => return None,
                };
                Some(self.in_document(holder, patch.key.span, verdict, Some(patch.name()), cause))
            });
        let mut differences: Vec<Difference> = changed.collect();
        differences.extend(recorded().filter(|setting| left.contains_key(&*setting.key)).map(
            |setting| {
                self.in_lockfile(
                    setting.span,
                    verdict,
                    Some(&setting.key),
                    format!("the lockfile still has the patch for {}", quoted(&setting.key)),
                )
            },
        ));
        differences
    }
}

/// `$name` and `catalog:` are recorded as written or as resolved, and a path in another spelling.
fn is_same_value(value: Dependency, recorded: &str) -> bool {
    let spellings = [value, value.referent().unwrap_or(value), value.resolved()];
    let is_unresolved = value.reference().is_some() && value.referent().is_none();
    is_unresolved
        || spellings.iter().any(|dependency| {
            dependency.text() == recorded || matches!(dependency.form(), Form::Local(_))
        })
}

fn pnpm_hash(patch: &str) -> String {
    Sha256::digest(patch.replace("\r\n", "\n")).iter().map(|byte| format!("{byte:02x}")).collect()
}
