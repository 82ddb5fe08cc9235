//! Describes the fix for a vulnerable version, with the commands and the override syntax of the
//! project's manager.

use std::collections::BTreeSet;

use super::remedy::{Obstacle, Remedy};
use crate::lockfile::Package;
use crate::manager::{Feature, Manager, Tool};
use crate::phrase::{listed, quoted};
use crate::resolve::tree::Tree;
use crate::rules::api::{Context, Fix, Safety};
use crate::rules::common::in_own_style;
use crate::semver::{Style, Version};
use crate::workspace::{Dependency, Field};

pub(super) fn describe(cx: &Context, tree: &Tree, package: &Package, remedy: &Remedy) -> String {
    let manager = tree.lock.manager;
    let install = manager.commands().install;
    let name = quoted(&package.name);
    match remedy {
        Remedy::Update { names, version: Some(version) } => format!(
            "it is fixed in {version}, and every dependent's range allows a fixed version: {}",
            update(tree, names)
        ),
        Remedy::Update { names, version: None } => {
            format!(
                "the ranges allow releases that no longer need this version: {}",
                update(tree, names)
            )
        }
        Remedy::ChangeRange { entry, range, version, is_compatible } => {
            let risk = if *is_compatible { "" } else { ", which may have breaking changes" };
            format!(
                "{version} has no advisory{risk}: change {} to {}, and run `{install}`",
                place_of(*entry),
                quoted(range)
            )
        }
        Remedy::Upgrade { entry, version, names } => {
            let mut help = format!(
                "{} {version} no longer needs this version: change {} to {}, and run `{install}`",
                quoted(entry.request.target()),
                place_of(*entry),
                quoted(&in_own_style(*entry, version))
            );
            if manager.updates_transitive() || manager.commands().full_update.is_some() {
                help += &format!("; if {name} does not move, {}", update(tree, names));
            }
            help
        }
        Remedy::Override { parents, version, obstacle } => {
            let titles = listed(parents.iter().map(|parent| quoted(&parent.title())), "and");
            let reason = match obstacle {
                Obstacle::NoCommand => "no command updates only this package".to_owned(),
                Obstacle::Range => format!("the range of {titles} does not reach it"),
                Obstacle::UnknownRange => format!("it may be outside the range of {titles}"),
            };
            let entry = override_entry(cx, tree, package, parents, version);
            let apply = if manager.has(Feature::InstallAppliesOverride) {
                format!("run `{install}`")
            } else {
                update(tree, &[&package.name])
            };
            format!(
                "{version} has no advisory, but {reason}: add {entry}, {apply}, and test the result"
            )
        }
        Remedy::NoSafeVersion => format!(
            "no release of {name} fixes this: remove or replace the package that needs it, or add the \
             advisory's id to this rule's `ignore` option if it cannot harm you"
        ),
        Remedy::Unknown => {
            format!("the releases of {name} could not be fetched; upgrade it to a fixed version")
        }
    }
}

/// Only a compatible release of the package itself is safe enough to write without a review.
pub(super) fn fix<'w>(remedy: &Remedy<'w>) -> Option<Fix<'w>> {
    match remedy {
        Remedy::ChangeRange { entry, range, is_compatible: true, .. } => {
            Fix::range(Safety::Unsafe, *entry, range)
        }
        _ => None,
    }
}

fn place_of(entry: Dependency) -> String {
    let what = match entry.field() {
        Field::Override => "override",
        Field::Catalog => "catalog entry",
        _ => "range",
    };
    format!("the {what} of {} in {}", quoted(entry.name()), entry.document.source.name)
}

/// How to lock `names` again, at any depth.
fn update(tree: &Tree, names: &[&str]) -> String {
    let manager = tree.lock.manager;
    let install = manager.commands().install;
    if let Some(steps) = manager.commands().full_update {
        return format!("{steps}, which updates every package");
    }
    match manager.commands().update {
        Some(command) => format!("run `{command} {}`", names.join(" ")),
        None => format!(
            "delete the entries of {} from {}, and run `{install}`",
            listed(names.iter().map(|name| quoted(name)), "and"),
            tree.lock.document.source.file_name()
        ),
    }
}

/// The entries to add, and where. Each is limited to one dependent if the manager allows that.
fn override_entry(
    cx: &Context,
    tree: &Tree,
    package: &Package,
    parents: &[&Package],
    version: &Version,
) -> String {
    let manager = tree.lock.manager;
    let name = &package.name;
    let is_downgrade = package.version.as_ref().is_some_and(|locked| version < locked);
    let style =
        if is_downgrade || !Style::Caret.suits(version) { Style::Exact } else { Style::Caret };
    let range = style.write(version);
    let entries: BTreeSet<String> =
        parents.iter().map(|parent| scoped_entry(tree, parent, name, &range)).collect();
    format!("`{}` to {}", Vec::from_iter(entries).join(", "), overrides_place(cx, manager))
}

fn scoped_entry(tree: &Tree, parent: &Package, name: &str, range: &str) -> String {
    let manager = tree.lock.manager;
    let has_several_versions =
        tree.lock.versions_of(&parent.name).is_some_and(|versions| versions.len() > 1);
    // The other versions of the dependent may need other versions of the package.
    let parent = if has_several_versions && !manager.is(Tool::YarnClassic) {
        parent.title()
    } else {
        parent.name.to_string()
    };
    if manager.has(Feature::NestedOverrides) {
        format!(r#""{parent}": {{ "{name}": "{range}" }}"#)
    } else if manager.has(Feature::ArrowKeys) {
        format!(r#""{parent}>{name}": "{range}""#)
    } else if manager.has(Feature::AnyParentKeys) {
        format!(r#""**/{parent}/{name}": "{range}""#)
    } else if manager.has(Feature::PathKeys) {
        format!(r#""{parent}/{name}": "{range}""#)
    } else {
        format!(r#""{name}": "{range}""#)
    }
}

/// One place displaces another under several managers, so a place that is in use is preferred.
fn overrides_place(cx: &Context, manager: Manager) -> String {
    if let Some((_, value)) = cx.workspace.overrides().next() {
        return format!("`{}` in {}", value.section().name, value.document.source.name);
    }
    manager.overrides_place().to_owned()
}
