//! Picks findings by package, field and dependency.

use std::path::Path;

use super::glob::{FieldGlob, Glob};
use crate::workspace::{Dependency, Document, Field, paths};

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

/// A list that is absent takes everything.
#[derive(Clone, Copy)]
pub struct Selector<'c> {
    packages: Option<&'c [Glob]>,
    fields: Option<&'c [FieldGlob]>,
    dependencies: Option<&'c [Glob]>,
}

impl<'c> Selector<'c> {
    pub fn new(
        packages: &'c Option<Vec<Glob>>,
        fields: &'c Option<Vec<FieldGlob>>,
        dependencies: &'c Option<Vec<Glob>>,
    ) -> Self {
        Self {
            packages: packages.as_deref(),
            fields: fields.as_deref(),
            dependencies: dependencies.as_deref(),
        }
    }

    /// Folders are taken from `base`.
    pub fn matches(self, subject: &Subject, base: &Path) -> bool {
        let is_named =
            |glob: &Glob, name: Option<&str>| name.is_some_and(|it| glob.matches_name(it));
        let dependency =
            |globs: &[Glob]| Glob::takes(globs.iter(), |it| is_named(it, subject.dependency));
        let field = |globs: &[FieldGlob]| {
            Glob::takes(globs.iter().map(|field| &field.0), |glob| {
                is_named(glob, subject.field) || is_named(glob, subject.kind.map(Field::name))
            })
        };
        let package = |globs: &[Glob]| {
            let folder = paths::relative(base, subject.document.source.folder());
            let folder = if folder.is_empty() { "." } else { &folder };
            Glob::takes(globs.iter(), |glob| {
                is_named(glob, subject.document.package_name()) || glob.matches_folder(folder)
            })
        };
        self.dependencies.is_none_or(dependency)
            && self.fields.is_none_or(field)
            && self.packages.is_none_or(package)
    }
}
