//! Packages that are released in lockstep.

use crate::config::{Config, Glob};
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
pub struct Families<'c>(Vec<&'c [Glob]>);

impl<'c> Families<'c> {
    pub fn of(config: &'c Config) -> Self {
        let lists = config.all_settings(OWNER).filter_map(|options| options.families.as_ref());
        Self(lists.flatten().map(Vec::as_slice).collect())
    }

    pub fn has(&self, name: &str) -> bool {
        built_in_family(name).is_some() || self.0.iter().any(|family| is_in_family(family, name))
    }

    /// Whether its manifest installs another package of its family.
    pub fn has_relative(&self, dependency: Dependency) -> bool {
        let name = dependency.name();
        let is_relative = |other: &str| {
            built_in_family(name).zip(built_in_family(other)).is_some_and(|(a, b)| a.0 == b.0)
                || self.0.iter().any(|it| is_in_family(it, name) && is_in_family(it, other))
        };
        let mut others = dependency.workspace.dependencies_of(dependency.document);
        self.has(name)
            && others
                .any(|it| it.field().is_direct() && it.name() != name && is_relative(it.name()))
    }
}

pub fn is_in_family(family: &[Glob], name: &str) -> bool {
    Glob::takes(family.iter(), |glob| glob.matches_name(name))
}

/// The family, and the rank within it.
pub fn built_in_family(name: &str) -> Option<(usize, usize)> {
    let mut families = FAMILIES.iter().enumerate();
    families.find_map(|(index, family)| Some((index, family.iter().position(|it| *it == name)?)))
}
