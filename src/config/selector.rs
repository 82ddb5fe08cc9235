//! Picks findings by package, field and dependency.

use std::path::Path;

use foldhash::HashMap;

use super::glob::{FieldGlob, GlobList};
use crate::files::paths;
use crate::glob_index::GlobIndex;
use crate::workspace::{Dependency, Document, Field};

/// What a finding is about.
#[derive(Clone, Copy, Debug)]
pub struct Subject<'w> {
    pub document: &'w Document,
    pub field: Option<&'w str>,
    /// The kind of field, which is `overrides` for `resolutions` too.
    pub kind: Option<Field>,
    pub dependency: Option<&'w str>,
    pub specifier: Option<&'w str>,
}

impl<'w> From<&'w Document> for Subject<'w> {
    fn from(document: &'w Document) -> Self {
        Self { document, field: None, kind: None, dependency: None, specifier: None }
    }
}

impl<'w> From<Dependency<'w>> for Subject<'w> {
    fn from(dependency: Dependency<'w>) -> Self {
        Self {
            document: dependency.document,
            field: Some(&dependency.section().name),
            kind: Some(dependency.field()),
            dependency: Some(dependency.name()),
            specifier: Some(dependency.text()),
        }
    }
}

impl Subject<'_> {
    /// The folder of the subject's package, relative to `base`, which is itself `.`.
    pub(super) fn folder(&self, base: &Path) -> String {
        let folder = paths::relative(base, self.document.source.folder());
        if folder.is_empty() { ".".to_owned() } else { folder }
    }
}

/// An absent list selects everything.
#[derive(Clone, Copy)]
pub struct EntrySelector<'c> {
    pub packages: Option<&'c GlobList>,
    pub fields: Option<&'c [FieldGlob]>,
    pub dependencies: Option<&'c GlobList>,
}

impl EntrySelector<'_> {
    /// Folders are relative to `base`.
    pub fn matches(self, subject: &Subject, base: &Path) -> bool {
        let fields = [subject.field, subject.kind.map(Field::name)];
        self.dependencies.is_none_or(|globs| globs.takes(subject.dependency.as_slice(), &[]))
            && self.fields.is_none_or(|globs| FieldGlob::takes(globs, &fields))
            && self.packages.is_none_or(|globs| {
                globs.takes(subject.document.package_name().as_slice(), &[&subject.folder(base)])
            })
    }
}

/// Narrows a list of selectors to the few that could match a subject.
#[derive(Debug, Default)]
pub(super) struct SelectorIndex {
    by_dependency: GlobIndex,
    by_package: GlobIndex,
    /// The selectors that name neither a dependency nor a package.
    general: Vec<usize>,
}

impl SelectorIndex {
    /// Indexes each selector by its dependencies or by its packages, whichever is less common.
    pub fn new<'c>(selectors: impl Iterator<Item = EntrySelector<'c>>) -> Self {
        let globs: Vec<_> = selectors
            .map(|selector| [selector.dependencies, selector.packages].map(required))
            .collect();
        let mut uses: HashMap<&str, usize> = HashMap::default();
        for list in globs.iter().flatten().flatten() {
            for glob in list {
                *uses.entry(glob).or_default() += 1;
            }
        }
        let mut index = Self::default();
        for (number, [dependencies, packages]) in globs.iter().enumerate() {
            let (by_glob, list) =
                if longest_bucket(dependencies, &uses) <= longest_bucket(packages, &uses) {
                    (&mut index.by_dependency, dependencies)
                } else {
                    (&mut index.by_package, packages)
                };
            match list {
                Some(list) => list.iter().for_each(|glob| by_glob.insert(glob, number)),
                None => index.general.push(number),
            }
        }
        index
    }

    /// The numbers of the selectors that may match one of `subjects`, in order.
    pub fn candidates(&self, subjects: &[Subject], base: &Path) -> Vec<usize> {
        let mut numbers = self.general.clone();
        for subject in subjects {
            numbers.extend(
                subject.dependency.iter().flat_map(|name| self.by_dependency.candidates(name)),
            );
            let name = subject.document.package_name();
            let folder = subject.folder(base);
            numbers.extend(
                name.into_iter()
                    .chain([&*folder])
                    .flat_map(|name| self.by_package.candidates(name)),
            );
        }
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    }
}

/// How many selectors share the most common of these globs.
fn longest_bucket(globs: &Option<Vec<&str>>, uses: &HashMap<&str, usize>) -> usize {
    match globs {
        Some(globs) => globs.iter().map(|glob| uses[glob]).max().unwrap_or(0),
        None => usize::MAX,
    }
}

fn required(list: Option<&GlobList>) -> Option<Vec<&str>> {
    Some(list?.required()?.collect::<Vec<_>>())
}
