//! `rangelint why`: the locked versions of one package, and the paths that lead to each.

mod json;
mod terminal;

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use crate::lockfile::{Package, PackageId};
use crate::phrase::nearest;
use crate::report::{Output, Palette};
use crate::resolve::tree::{MemberPath, MemberPaths, Tree};
use crate::resolve::{self, Exposure};
use crate::semver::{Range, Version};
use crate::specifier::split_name;
use crate::workspace::{Document, Field};

/// Of each member's paths to one version, this many are shown.
const MAX_PATHS_PER_MEMBER: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum WhyFormat {
    Terminal,
    Json,
}

/// `NAME[@RANGE]`
#[derive(Clone, Debug)]
pub struct Question {
    pub name: String,
    pub range: Option<Range>,
}

pub struct Explanation<'t, 'w> {
    question: &'t Question,
    trees: &'t [Tree<'w>],
    versions: Vec<LockedVersion<'t, 'w>>,
}

/// One name and version in one lockfile.
struct LockedVersion<'t, 'w> {
    tree: &'t Tree<'w>,
    package: &'w Package,
    dependents: BTreeSet<Dependent<'w>>,
    paths: MemberPaths<'w>,
    /// `None` if no manifest is known to lead to it.
    exposure: Option<Exposure>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Dependent<'w> {
    /// The project's own manifests come first.
    is_locked_package: bool,
    name: &'w str,
    version: Option<&'w Version>,
    field: &'w str,
    is_optional: bool,
    specifier: Option<&'w str>,
    /// The text of the override that replaces the specifier of a manifest.
    overridden_by: Option<&'w str>,
}

impl std::str::FromStr for Question {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, range) = split_name(text);
        if name.is_empty() {
            return Err("expected the name of a package, such as `ms` or `ms@^2`".to_owned());
        }
        let range = match range.map(str::parse::<Range>) {
            Some(Ok(range)) => Some(range.including_prereleases()),
            Some(Err(_)) => return Err("expected a version or a range after the `@`".to_owned()),
            None => None,
        };
        Ok(Self { name: name.to_owned(), range })
    }
}

impl Question {
    fn accepts(&self, package: &Package) -> bool {
        let Some(range) = &self.range else {
            return true;
        };
        package.version.as_ref().is_some_and(|version| range.contains(version))
    }
}

impl<'t, 'w> Explanation<'t, 'w> {
    pub fn new(question: &'t Question, trees: &'t [Tree<'w>]) -> Self {
        let mut versions = Vec::new();
        for tree in trees {
            for copies in copies_named(tree, &question.name).into_values() {
                if question.accepts(tree.package(copies[0])) {
                    versions.extend(LockedVersion::new(tree, &copies));
                }
            }
        }
        Self { question, trees, versions }
    }

    pub fn is_empty(&self) -> bool {
        self.versions.is_empty()
    }

    pub fn write(&self, format: WhyFormat, palette: Palette, out: &mut Output) -> io::Result<()> {
        match format {
            WhyFormat::Terminal => terminal::write(self, palette, out),
            WhyFormat::Json => json::write(self, out),
        }
    }

    /// Every locked version of the name, whatever the range and the selection.
    fn all_versions(&self) -> BTreeSet<&'w Version> {
        let named = self.trees.iter().flat_map(|tree| copies_named(tree, &self.question.name));
        named.filter_map(|((_, version), _)| version).collect()
    }

    fn similar_name(&self) -> Option<&'w str> {
        let packages = self.trees.iter().flat_map(|tree| tree.lockfile.packages());
        let names = packages.filter(|package| !package.is_link()).map(|package| &*package.name);
        nearest(&self.question.name, names)
    }
}

/// The copies of each package that has `name` as its own name or as an alias.
fn copies_named<'w>(
    tree: &Tree<'w>,
    name: &str,
) -> BTreeMap<(&'w str, Option<&'w Version>), Vec<PackageId>> {
    let mut copies: BTreeMap<_, Vec<PackageId>> = BTreeMap::new();
    for id in tree.lockfile.ids() {
        let package = tree.package(id);
        let has_name = *package.name == *name
            || tree.uses_of(id).iter().any(|direct| direct.dependency.name() == name)
            || tree.dependents(id).iter().any(|requirement| requirement.name == name);
        if has_name && !package.is_link() {
            copies.entry((&*package.name, package.version.as_ref())).or_default().push(id);
        }
    }
    copies
}

impl<'t, 'w> LockedVersion<'t, 'w> {
    /// Returns `None` if only members outside the selection lead to it.
    fn new(tree: &'t Tree<'w>, copies: &[PackageId]) -> Option<Self> {
        let mut paths = tree.paths_to(copies);
        let is_reached = !paths.by_manifest.is_empty();
        paths.by_manifest.retain(|&manifest, _| tree.workspace[manifest].is_selected());
        if paths.by_manifest.is_empty() && (is_reached || !tree.lock.document.is_selected()) {
            return None;
        }
        let exposure = paths.by_manifest.values().flatten().map(|path| path.exposure).max();
        let dependents = copies.iter().flat_map(|&id| dependents(tree, id)).collect();
        Some(Self { tree, package: tree.package(copies[0]), dependents, paths, exposure })
    }

    /// Each member with its shortest paths, and the number of its other paths.
    fn members(&self) -> impl Iterator<Item = (&'w Document, &[MemberPath<'w>], usize)> {
        self.paths.by_manifest.iter().map(|(&manifest, paths)| {
            let shown = &paths[..paths.len().min(MAX_PATHS_PER_MEMBER)];
            (&self.tree.workspace[manifest], shown, paths.len() - shown.len())
        })
    }

    /// The packages on a path, which is empty for a path through a sibling.
    fn packages_on(
        &self,
        path: &MemberPath,
    ) -> impl Iterator<Item = &'w Package> + use<'_, 't, 'w> {
        let ids = path.first.into_iter().flat_map(|first| self.paths.packages_from(first));
        ids.map(|id| self.tree.package(id))
    }
}

fn dependents<'w>(tree: &Tree<'w>, id: PackageId) -> Vec<Dependent<'w>> {
    let mut dependents = Vec::new();
    for direct in tree.uses_of(id) {
        let dependency = direct.dependency;
        let replacement = resolve::overrides::winner(dependency).map(resolve::definition);
        dependents.push(Dependent {
            is_locked_package: false,
            name: dependency.document.title(),
            version: None,
            field: &dependency.section().name,
            is_optional: dependency.field() == Field::Optional,
            specifier: Some(resolve::definition(dependency).text()),
            overridden_by: replacement.map(|entry| entry.text()),
        });
    }
    for requirement in tree.dependents(id) {
        let package = tree.package(requirement.dependent);
        dependents.push(Dependent {
            is_locked_package: true,
            name: &package.name,
            version: package.version.as_ref(),
            field: requirement.kind.field(),
            is_optional: requirement.kind.is_optional(),
            specifier: requirement.specifier,
            overridden_by: None,
        });
    }
    dependents
}
