//! A locked package with an install script that no entry allows or denies.

use foldhash::{HashMap, HashSet};

use crate::lockfile::{Origin, Package, PackageId};
use crate::manager::policy::{Purpose, Support};
use crate::manager::{Feature, Manager, Tool};
use crate::phrase::quoted;
use crate::resolve::policy::pattern::{Pattern, Selector};
use crate::resolve::policy::{self, Placed, Protections, UnlistedScripts};
use crate::resolve::tree::Tree;
use crate::rules::api::{Check, Context, Finding, Fold};
use crate::rules::common::TreeReporter;
use crate::workspace::{Decision, PolicyEntry};

pub const CHECK: Check = Check::Workspace(check);

/// The entries of the lists of approvals, by the name in each.
type Entries<'w> = HashMap<&'w str, Vec<(Placed<'w>, &'w PolicyEntry)>>;

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    if !applies_to(cx.manager()) {
        return Vec::new();
    }
    let Some(protections) = cx.protections().filter(|protections| keeps_a_list(cx, protections))
    else {
        return Vec::new();
    };
    let lists: Vec<Placed> = policy::in_effect(cx.workspace)
        .filter(|placed| placed.purpose() == Purpose::Approvals)
        .collect();
    let mut entries = Entries::default();
    for &placed in &lists {
        for entry in placed.setting.entries() {
            entries.entry(Pattern::parse(&entry.name.text).name).or_default().push((placed, entry));
        }
    }
    let has_source_entries = entries
        .values()
        .flatten()
        .any(|(_, entry)| matches!(Pattern::parse(&entry.name.text).selector, Selector::Source));
    let mut findings = Vec::new();
    for tree in Tree::all(cx.workspace) {
        let reporter = TreeReporter::new(cx, &tree);
        let mut seen = HashSet::default();
        for id in tree.lockfile.ids() {
            let package = tree.package(id);
            // An entry for git or a path has too many spellings to compare.
            let may_be_listed = package.origin != Origin::Registry && has_source_entries;
            if needs_review(package) && !may_be_listed && seen.insert(package.title()) {
                let named = entries.get(&*package.name).map_or(&[][..], Vec::as_slice);
                let review =
                    Review { cx, protections, reporter: &reporter, list: lists.first().copied() };
                findings.extend(review.check(id, package, named));
            }
        }
    }
    findings
}

/// Only these managers both have `allowScripts` and record scripts in their lockfiles.
pub(super) fn applies_to(manager: Manager) -> bool {
    manager.is(Tool::Npm) || manager.is(Tool::Deno)
}

/// Whether the project decides about scripts package by package.
fn keeps_a_list(cx: &Context, protections: &Protections) -> bool {
    let mut settings = policy::in_effect(cx.workspace);
    let allows_all = settings.any(|placed| {
        matches!(placed.purpose(), Purpose::AllowAllScripts | Purpose::Approvals)
            && placed.setting.flag() == Some(true)
    });
    let is_required = cx.manager().is(Tool::Npm) && cx.manager().has(Feature::SkipsUnlistedScripts);
    (protections.has_approvals || is_required) && !protections.ignores_scripts && !allows_all
}

/// A bundled package never runs a script, and a member's script is the project's own.
fn needs_review(package: &Package) -> bool {
    let is_bundled = package.origin == Origin::Other && package.is_self_contained;
    package.has_install_script && !package.is_link() && !is_bundled
}

struct Review<'r, 'w> {
    cx: &'r Context<'w>,
    protections: &'r Protections<'w>,
    reporter: &'r TreeReporter<'r, 'w>,
    /// The first list of approvals, if there is one.
    list: Option<Placed<'w>>,
}

impl<'w> Review<'_, 'w> {
    /// `named` are the entries that have the package's name.
    fn check(
        &self,
        id: PackageId,
        package: &'w Package,
        named: &[(Placed<'w>, &'w PolicyEntry)],
    ) -> Option<Finding<'w>> {
        // An entry that cannot work is reported by `invalid-setting`.
        if named.iter().any(|&(placed, entry)| covers(entry, package) || is_invalid(placed, entry))
        {
            return None;
        }
        let title = quoted(&package.title());
        let effect = self.effect();
        let lapsed = named.iter().find(|(_, entry)| matches!(entry.decision, Decision::Yes));
        let finding = match (lapsed, self.list) {
            (Some(&(placed, entry)), _) => {
                let message = format!(
                    "the approval {} does not cover {title}, so {effect}",
                    quoted(&entry.name.text)
                );
                super::report(self.cx, placed, message)
                    .at(entry.name.span)
                    .label("lapsed because the version changed")
            }
            (None, list) => {
                let predicate = format!(
                    "has an install script that is neither allowed nor denied, so {effect}"
                );
                let finding = match list {
                    Some(placed) => super::report(self.cx, placed, format!("{title} {predicate}"))
                        .label("does not list it"),
                    None => self.reporter.report(&[id], &predicate),
                };
                let fold =
                    Fold::in_workspace("unreviewed", "package").note(format!("also {title}"));
                finding.folded(fold)
            }
        };
        let finding =
            finding.detail(&*package.name).cause(package.title()).help(self.help(package));
        Some(if package.is_platform_specific { finding.advisory() } else { finding })
    }

    fn effect(&self) -> &'static str {
        match self.protections.unlisted_scripts {
            UnlistedScripts::FailTheInstall => "the install fails",
            UnlistedScripts::Run => "its script runs unreviewed, and npm 12 will skip it",
            UnlistedScripts::Unknown => "npm 12 skips its script, and earlier releases run it",
            UnlistedScripts::Skipped | UnlistedScripts::RunIfBuiltIn => {
                "its script is skipped, and the install still succeeds"
            }
        }
    }

    fn help(&self, package: &Package) -> String {
        let name = &package.name;
        if self.cx.manager().is(Tool::Deno) {
            return format!(
                "review the script, and add `\"npm:{name}\"` to `allow` or `deny` under `allowScripts`"
            );
        }
        format!(
            "review the script, and write `\"{}\": true` or `\"{name}\": false` under `allowScripts` in package.json",
            package.title()
        )
    }
}

fn covers(entry: &PolicyEntry, package: &Package) -> bool {
    let pattern = Pattern::parse(&entry.name.text);
    package.version.as_ref().is_none_or(|version| pattern.accepts(version))
}

fn is_invalid(placed: Placed, entry: &PolicyEntry) -> bool {
    let syntax = placed.row().and_then(|row| row.value.name_syntax());
    syntax
        .is_some_and(|syntax| Pattern::parse(&entry.name.text).support(syntax).0 != Support::Works)
}
