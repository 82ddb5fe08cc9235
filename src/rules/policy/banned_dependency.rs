//! A package, or some versions of one, that the team has banned.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use serde::Deserialize;

use crate::config::{ByName, Glob, RuleOptions, StrictRange, joined};
use crate::lockfile::{Package, PackageId};
use crate::phrase::quoted;
use crate::resolve::tree::Tree;
use crate::resolve::{self, catalogs};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::TreeReporter;
use crate::specifier::split_name;
use crate::workspace::Dependency;

pub const CHECK: Check =
    Check::Several(&[Check::Dependency(|_| true, check), Check::Workspace(check_trees)]);

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
    /// From a name glob, or name@range, to the message that explains the ban.
    #[cfg_attr(test, schemars(with = "Option<std::collections::BTreeMap<String, String>>"))]
    packages: Option<ByName<Ban, String>>,
    /// Also look for the banned packages anywhere in the lockfile.
    transitive: Option<bool>,
}

impl RuleOptions for Options {
    const KEYS: &[&str] = &["packages", "transitive"];

    /// The first of two bans applies, so the later config goes first.
    fn followed_by(self, later: Self) -> Self {
        Self {
            packages: joined(later.packages, self.packages, ByName::followed_by),
            transitive: later.transitive.or(self.transitive),
        }
    }
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    // The finding is reported at the catalog entry, and not at its users.
    if catalogs::entry(dependency).is_some() {
        return None;
    }
    let bans = cx.option(dependency, |options: &Options| options.packages.as_ref())?;
    let target = dependency.request.target();
    let (ban, reason) = bans.matching(target).find(|(ban, _)| match &ban.versions {
        Some(banned) => dependency.range().is_some_and(|range| range.intersects(&banned.0)),
        None => true,
    })?;
    let through = if target == dependency.name() {
        String::new()
    } else {
        format!(", here as {}", quoted(dependency.name()))
    };
    let finding = match ban.versions.as_ref().zip(dependency.range()) {
        Some((banned, range)) => cx
            .report(
                dependency,
                format!("{} is banned at {}{through}", quoted(target), quoted(banned.0.text())),
            )
            .at(dependency.selector_span())
            .label(format!("allows {}", range.set().intersection(banned.0.set()).describe())),
        None => {
            let span =
                if through.is_empty() { dependency.key_span() } else { dependency.value_span() };
            cx.report(dependency, format!("{} is banned{through}", quoted(target)))
                .at(span)
                .label("banned by the config")
        }
    };
    Some(finding.help(if reason.is_empty() { "remove it" } else { reason }))
}

fn check_trees<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut all_options = cx.config.all_options::<Options>(cx.rule.id());
    if !all_options.any(|options| options.transitive == Some(true)) {
        return Vec::new();
    }
    let mut findings = Vec::new();
    for tree in Tree::all(cx.workspace) {
        let reporter = TreeReporter::new(cx, &tree);
        // A package from git may have no version.
        let mut copies: BTreeMap<_, Vec<PackageId>> = BTreeMap::new();
        for id in tree.lockfile.ids() {
            let package = tree.package(id);
            if !package.is_link() {
                copies.entry((&package.name, &package.version)).or_default().push(id);
            }
        }
        findings.extend(
            copies.values().filter_map(|copies| check_locked(cx, &tree, &reporter, copies)),
        );
    }
    findings
}

/// `copies` is not empty, and has one name and version.
fn check_locked<'w>(
    cx: &Context<'w>,
    tree: &Tree<'w>,
    reporter: &TreeReporter<'_, 'w>,
    copies: &[PackageId],
) -> Option<Finding<'w>> {
    let package = tree.package(copies[0]);
    let subject = reporter.subject(copies);
    if !cx.option(subject, |options: &Options| options.transitive)? {
        return None;
    }
    let bans = cx.option(subject, |options: &Options| options.packages.as_ref())?;
    let (_, reason) = bans.matching(&package.name).find(|(ban, _)| ban.covers(package))?;
    // A manifest that requests the package itself already has a finding.
    let mut uses = copies.iter().flat_map(|&id| tree.uses_of(id));
    if uses.any(|direct| check(cx, resolve::definition(direct.dependency)).is_some()) {
        return None;
    }
    let help = if reason.is_empty() {
        "upgrade, replace or override the package that needs it"
    } else {
        reason
    };
    Some(reporter.report(copies, "is banned").cause(package.title()).help(help))
}

/// `name` or `name@range`, where the name is a glob.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
struct Ban {
    name: Glob,
    versions: Option<StrictRange>,
}

impl Ban {
    fn covers(&self, package: &Package) -> bool {
        match (&self.versions, &package.version) {
            (None, _) => true,
            (Some(banned), Some(version)) => banned.0.including_prereleases().contains(version),
            (Some(_), None) => false,
        }
    }
}

impl Borrow<Glob> for Ban {
    fn borrow(&self) -> &Glob {
        &self.name
    }
}

impl TryFrom<String> for Ban {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (name, versions) = split_name(&text);
        let versions = versions.map(|range| range.to_owned().try_into()).transpose()?;
        Ok(Self { name: name.to_owned().try_into()?, versions })
    }
}
