//! Packages that are released in lockstep.

use std::sync::LazyLock;

use foldhash::HashMap;
use serde::Deserialize;

use crate::config::{Config, GlobList, RuleOptions, joined};
use crate::glob_index::GlobIndex;
use crate::workspace::Dependency;

/// The rule whose option adds families.
const OWNER: &str = "family-mismatch";

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct FamilyOptions {
    /// Further groups of name globs that are released in lockstep.
    pub families: Option<Vec<GlobList>>,
}

/// The fact that two dependencies of one manifest do not fit together, which `unmet-peer` may report too.
pub fn pair_in_manifest(one: Dependency, other: Dependency) -> String {
    let first = one.name().min(other.name());
    let second = one.name().max(other.name());
    format!("pair {} {first} {second}", one.document.source.name)
}

impl RuleOptions for FamilyOptions {
    const KEYS: &[&str] = &["families"];

    fn followed_by(self, later: Self) -> Self {
        Self {
            families: joined(self.families, later.families, |first, second| {
                [first, second].concat()
            }),
        }
    }
}

/// How far the versions within a family must agree.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lockstep {
    Version,
    /// A release leaves out the packages that did not change.
    Major,
}

/// Packages that are released in lockstep. In each family, the reference package comes first.
const FAMILIES: [(Lockstep, &str); 21] = [
    (Lockstep::Version, "react react-dom react-test-renderer"),
    (Lockstep::Version, "vue @vue/compiler-sfc @vue/server-renderer vue-template-compiler"),
    (
        Lockstep::Version,
        "@angular/core @angular/animations @angular/common @angular/compiler @angular/compiler-cli \
         @angular/forms @angular/platform-browser @angular/platform-browser-dynamic \
         @angular/platform-server @angular/router",
    ),
    (Lockstep::Version, "@angular/cdk @angular/material"),
    (
        Lockstep::Version,
        "vitest @vitest/browser @vitest/browser-playwright @vitest/coverage-istanbul \
         @vitest/coverage-v8 @vitest/ui",
    ),
    (Lockstep::Version, "@typescript-eslint/parser @typescript-eslint/eslint-plugin"),
    (Lockstep::Version, "prisma @prisma/client"),
    (Lockstep::Version, "@playwright/test playwright playwright-core"),
    (
        Lockstep::Version,
        "@trpc/server @trpc/client @trpc/next @trpc/react-query @trpc/tanstack-react-query",
    ),
    (
        Lockstep::Version,
        "react-router react-router-dom @react-router/dev @react-router/node @react-router/serve",
    ),
    (
        Lockstep::Version,
        "@docusaurus/core @docusaurus/faster @docusaurus/module-type-aliases \
         @docusaurus/preset-classic @docusaurus/types",
    ),
    (Lockstep::Version, "size-limit @size-limit/file @size-limit/webpack"),
    (Lockstep::Version, "nx @nx/devkit @nx/eslint @nx/jest @nx/js @nx/workspace"),
    (
        Lockstep::Major,
        "jest @jest/globals babel-jest jest-circus jest-cli jest-environment-jsdom \
         jest-environment-node",
    ),
    (
        Lockstep::Major,
        "storybook @storybook/addon-docs @storybook/addon-essentials @storybook/addon-links \
         @storybook/react @storybook/react-vite @storybook/react-webpack5",
    ),
    (Lockstep::Major, "tailwindcss @tailwindcss/cli @tailwindcss/postcss @tailwindcss/vite"),
    (Lockstep::Major, "@nestjs/core @nestjs/common @nestjs/platform-express @nestjs/testing"),
    (Lockstep::Major, "@types/react @types/react-dom"),
    (
        Lockstep::Major,
        "@babel/core @babel/cli @babel/preset-env @babel/preset-react @babel/preset-typescript",
    ),
    (Lockstep::Major, "@mui/material @mui/icons-material @mui/system"),
    (Lockstep::Major, "@angular/cli @angular/build @angular-devkit/build-angular"),
];

/// For each name, its family and its rank within that.
static BY_NAME: LazyLock<HashMap<&str, (usize, usize)>> = LazyLock::new(|| {
    let ranked = |(family, (_, names)): (usize, &(Lockstep, &'static str))| {
        names.split(' ').enumerate().map(move |(rank, name)| (name, (family, rank)))
    };
    FAMILIES.iter().enumerate().flat_map(ranked).collect()
});

/// The built-in families, and those that the config has for any package.
pub struct Families<'c> {
    configured: Vec<&'c GlobList>,
    index: GlobIndex,
}

impl<'c> Families<'c> {
    pub fn of(config: &'c Config) -> Self {
        let lists = config
            .all_options::<FamilyOptions>(OWNER)
            .filter_map(|options| options.families.as_ref());
        let configured = lists.flatten().collect::<Vec<_>>();
        let mut index = GlobIndex::default();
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

        let mut others = dependency.workspace.dependencies_of(dependency.document);
        self.has(name)
            && others.any(|dependency| {
                dependency.field().is_direct()
                    && dependency.name() != name
                    && are_related(name, dependency.name(), &configured)
            })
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
    BY_NAME.get(name).copied()
}

/// Whether `name` works with any package of its family that has the same major version.
pub fn needs_only_the_major(name: &str) -> bool {
    built_in_family(name).is_some_and(|(family, _)| FAMILIES[family].0 == Lockstep::Major)
}
