//! Packages that are released in lockstep.

use crate::config::{Config, GlobList};
use crate::glob_index::GlobIndex;
use crate::workspace::Dependency;

/// The rule whose option adds families.
const OWNER: &str = "family-mismatch";

/// Packages that need each other at the same version, the one to go by first.
const FAMILIES: [&[&str]; 9] = [
    &["react", "react-dom", "react-test-renderer"],
    &["vue", "@vue/compiler-sfc", "@vue/server-renderer", "vue-template-compiler"],
    &[
        "@angular/core",
        "@angular/common",
        "@angular/compiler",
        "@angular/compiler-cli",
        "@angular/forms",
        "@angular/platform-browser",
        "@angular/router",
    ],
    &[
        "vitest",
        "@vitest/browser",
        "@vitest/coverage-istanbul",
        "@vitest/coverage-v8",
        "@vitest/ui",
    ],
    &["@typescript-eslint/parser", "@typescript-eslint/eslint-plugin"],
    &["prisma", "@prisma/client"],
    &["@playwright/test", "playwright", "playwright-core"],
    &["@trpc/server", "@trpc/client", "@trpc/next", "@trpc/react-query"],
    &["react-router", "react-router-dom"],
];

/// The built-in families, and those that the config has for any package.
pub struct Families<'c> {
    configured: Vec<&'c GlobList>,
    index: GlobIndex,
}

impl<'c> Families<'c> {
    pub fn of(config: &'c Config) -> Self {
        let lists = config.all_settings(OWNER).filter_map(|options| options.families.as_ref());
        let (configured, mut index) = (lists.flatten().collect::<Vec<_>>(), GlobIndex::default());
        for (number, family) in configured.iter().enumerate() {
            match family.required() {
                Some(globs) => globs.for_each(|glob| index.insert(glob, number)),
                None => index.insert("*", number),
            }
        }
        Self { configured, index }
    }

    /// The configured families that `name` is in.
    pub fn configured_for(&self, name: &str) -> Vec<&'c GlobList> {
        let candidates = self.index.candidates(name).map(|number| self.configured[number]);
        candidates.filter(|family| family.takes_name(name)).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        built_in_family(name).is_some() || !self.configured_for(name).is_empty()
    }

    /// Whether its manifest installs another package of its family.
    pub fn has_relative(&self, dependency: Dependency) -> bool {
        let name = dependency.name();
        let configured = self.configured_for(name);
        let is_relative = |other: &str| are_related(name, other, &configured);
        let mut others = dependency.workspace.dependencies_of(dependency.document);
        self.has(name)
            && others
                .any(|it| it.field().is_direct() && it.name() != name && is_relative(it.name()))
    }
}

/// `configured` are the families that `name` is in, beyond the built-in ones.
pub fn are_related(name: &str, other: &str, configured: &[&GlobList]) -> bool {
    built_in_family(name)
        .zip(built_in_family(other))
        .is_some_and(|(ours, theirs)| ours.0 == theirs.0)
        || configured.iter().any(|family| family.takes_name(other))
}

/// The family, and the rank within it.
pub fn built_in_family(name: &str) -> Option<(usize, usize)> {
    let mut families = FAMILIES.iter().enumerate();
    families.find_map(|(index, family)| Some((index, family.iter().position(|it| *it == name)?)))
}
