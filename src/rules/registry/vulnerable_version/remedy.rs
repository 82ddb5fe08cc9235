//! Finds the smallest change that removes a vulnerable version from the tree.

use std::collections::BTreeSet;

use super::is_accepted;
use crate::config::Subject;
use crate::lockfile::{Package, PackageId};
use crate::registry::{Answers, Published, Release};
use crate::resolve::tree::{Requirement, Routes, Tree};
use crate::resolve::{self, Exposure};
use crate::rules::api::Context;
use crate::rules::common::in_own_style;
use crate::semver::{Range, Style, Version};
use crate::specifier::{Specifier, split_name};
use crate::workspace::Dependency;

pub(super) enum Remedy<'w> {
    /// The ranges allow a safe tree, once these packages are locked again.
    Update {
        names: Vec<&'w str>,
        version: Option<&'w Version>,
    },
    /// The project's own range for the package, or its override, has to change.
    ChangeRange {
        entry: Dependency<'w>,
        range: String,
        version: &'w Version,
        is_compatible: bool,
    },
    /// A later release of a direct dependency no longer needs a vulnerable version.
    Upgrade {
        entry: Dependency<'w>,
        version: &'w Version,
        names: Vec<&'w str>,
    },
    /// Only an override moves these dependents to a safe version.
    Override {
        parents: Vec<&'w Package>,
        version: &'w Version,
        obstacle: Obstacle,
    },
    NoSafeVersion,
    /// The registry did not supply the package's metadata.
    Unknown,
}

/// Why updating the lockfile is not enough.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Obstacle {
    /// The manager cannot update one transitive package.
    NoCommand,
    Range,
    UnknownRange,
}

pub(super) struct Search<'s, 'w> {
    pub cx: &'s Context<'w>,
    pub answers: &'w Answers,
    pub tree: &'s Tree<'w>,
    pub routes: &'s Routes<'s, 'w>,
    /// What the options that accept advisories are looked up for.
    pub subject: Subject<'w>,
}

/// The vulnerable package.
#[derive(Clone, Copy)]
struct Target<'w> {
    package: &'w Package,
    version: &'w Version,
    /// `None` if the registry no longer has it, as happens with malware.
    published: Option<Published<'w>>,
}

impl<'w> Search<'_, 'w> {
    /// `copies` is not empty, and has one name and version.
    pub fn remedy(&self, copies: &[PackageId]) -> Remedy<'w> {
        let package = self.tree.package(copies[0]);
        let published = self.answers.named(&package.name);
        let Some(version) = &package.version else {
            return Remedy::Unknown;
        };
        if published.is_none() && self.answers.absence_of(&package.name).is_none() {
            return Remedy::Unknown;
        }
        let target = Target { package, version, published };
        for direct in copies.iter().flat_map(|&id| self.tree.uses_of(id)) {
            let entry = resolve::deciding_entry(direct.dependency);
            if let Some(remedy) = self.for_own_range(target, entry) {
                return remedy;
            }
        }
        let mut blocking = Vec::new();
        let mut obstacle = Obstacle::NoCommand;
        for requirement in copies.iter().flat_map(|&id| self.tree.dependents(id)) {
            if let Some(entry) = self.override_of(target, requirement) {
                match self.for_own_range(target, entry) {
                    Some(remedy) => return remedy,
                    None => continue,
                }
            }
            match self.range_of(requirement) {
                None => obstacle = Obstacle::UnknownRange,
                Some(range) if self.safe_pick(target, &range).is_none() => {
                    obstacle = obstacle.max(Obstacle::Range)
                }
                Some(_) if self.can_update() => continue,
                Some(_) => {}
            }
            blocking.push(requirement.dependent);
        }
        self.for_dependents(target, &blocking, obstacle)
    }

    fn can_update(&self) -> bool {
        let manager = self.tree.lock.manager;
        manager.updates_transitive() || manager.commands().full_update.is_some()
    }

    /// Returns `None` if updating the lockfile is enough for this entry.
    fn for_own_range(&self, target: Target<'w>, entry: Dependency<'w>) -> Option<Remedy<'w>> {
        let Some(safe) = self.nearest_safe(target) else {
            return Some(Remedy::NoSafeVersion);
        };
        let version = &safe.version;
        let own = entry.range()?;
        let range = if version < target.version {
            Style::Exact.write(version)
        } else if self.safe_pick(target, own).is_none() {
            // If the range accepts the safe version, it also accepts a later one that is not safe.
            if own.contains(version) {
                Style::Exact.write(version)
            } else {
                in_own_style(entry, version)
            }
        } else if Exposure::of(entry) == Exposure::Shipped
            || !self.tree.lock.manager.updates_transitive()
        {
            // The users of a package do not get its lockfile, and a higher bound forces an update.
            own.with_lower_bound(version)
        } else {
            return None;
        };
        let is_compatible = Style::Caret.around(target.version).contains(version);
        Some(Remedy::ChangeRange { entry, range, version, is_compatible })
    }

    fn for_dependents(
        &self,
        target: Target<'w>,
        blocking: &[PackageId],
        obstacle: Obstacle,
    ) -> Remedy<'w> {
        let safe = self.nearest_safe(target).map(|release| &release.version);
        if blocking.is_empty() && safe.is_some() {
            return Remedy::Update { names: vec![&target.package.name], version: safe };
        }
        // Each blocking dependent has its own path, and the next run shows the next one.
        if obstacle != Obstacle::NoCommand
            && let Some((dependent, _)) = self.routes.best_of(blocking)
            && let Some(remedy) = self.through_direct_dependency(target, dependent)
        {
            return remedy;
        }
        let Some(version) = safe else {
            return Remedy::NoSafeVersion;
        };
        let mut seen = BTreeSet::new();
        let mut parents: Vec<&Package> = blocking.iter().map(|&id| self.tree.package(id)).collect();
        parents.retain(|parent| seen.insert(parent.title()));
        Remedy::Override { parents, version, obstacle }
    }

    /// Looks for the lowest release of the direct dependency above `dependent` that leads to a safe tree.
    fn through_direct_dependency(
        &self,
        target: Target<'w>,
        dependent: PackageId,
    ) -> Option<Remedy<'w>> {
        let start = self.routes.to(dependent)?.start;
        let entry = resolve::deciding_entry(start.dependency);
        let mut names = vec![&*target.package.name];
        for id in self.routes.backwards(dependent) {
            let name = &self.tree.package(id).name;
            self.answers.named(name)?;
            names.push(name);
        }
        names.reverse();
        let (direct, below) = names.split_first()?;
        let published = self.answers.named(direct)?;
        if let Some(pick) = entry.range().and_then(|range| published.highest_in(range))
            && self.can_update()
            && self.leads_to_safety(target, pick, below)
        {
            return Some(Remedy::Update { names, version: None });
        }
        let mut later = published.after(self.tree.package(start.package).version.as_ref()?);
        let release = later.find(|release| {
            published.may_offer(release)
                && !published.is_vulnerable(release)
                && self.leads_to_safety(target, release, below)
        })?;
        Some(Remedy::Upgrade { entry, version: &release.version, names: below.to_vec() })
    }

    /// Whether a fresh install of `release` ends at a safe version along `path`, or leaves the path.
    fn leads_to_safety(&self, target: Target<'w>, mut release: &'w Release, path: &[&str]) -> bool {
        for (position, name) in path.iter().enumerate() {
            let Some(dependencies) = &release.dependencies else {
                return false;
            };
            let Some(text) = dependencies.get(*name) else {
                // The release may reach the package in another way, directly or through an alias.
                let rest = &path[position..];
                return !dependencies.iter().any(|(name, text)| {
                    rest.contains(&&**name) || rest.contains(&aliased_name(text))
                });
            };
            let Ok(range) = text.parse::<Range>() else {
                return false;
            };
            if position + 1 == path.len() {
                return self.safe_pick(target, &range).is_some();
            }
            match self.answers.named(name).and_then(|published| published.highest_in(&range)) {
                Some(next) => release = next,
                None => return false,
            }
        }
        false
    }

    /// The range that a dependent requests. pnpm and Deno do not record it, but the registry does.
    fn range_of(&self, requirement: &Requirement<'w>) -> Option<Range> {
        let text = match requirement.specifier {
            Some(text) => text,
            None => {
                let dependent = self.tree.package(requirement.dependent);
                let release =
                    self.answers.named(&dependent.name)?.release(dependent.version.as_ref()?)?;
                release.dependencies.as_ref()?.get(requirement.name)?
            }
        };
        Specifier::parse(text).range().cloned()
    }

    /// The override that keeps the dependent at the vulnerable version.
    fn override_of(&self, target: Target, requirement: &Requirement) -> Option<Dependency<'w>> {
        let dependent = &*self.tree.package(requirement.dependent).name;
        let mut overrides = self.cx.workspace.overrides().filter(|(key, _)| {
            *key.name == *requirement.name
                && key.parent.as_deref().is_none_or(|parent| split_name(parent).0 == dependent)
        });
        overrides.find_map(|(_, value)| {
            let entry = resolve::definition(value);
            if entry.range()?.contains(target.version) { Some(entry) } else { None }
        })
    }

    /// The release that an update within `range` takes, if it is safe.
    fn safe_pick(&self, target: Target<'w>, range: &Range) -> Option<&'w Release> {
        let published = target.published?;
        published.highest_in(range).filter(|release| self.is_safe(published, release))
    }

    /// The first safe release above the vulnerable one. After a hijacked release there may be none,
    /// and then it is the last one of the same line below it.
    fn nearest_safe(&self, target: Target<'w>) -> Option<&'w Release> {
        let published = target.published?;
        let mut safe = published.releases().iter().filter(|release| {
            !release.version.is_prerelease()
                && !published.is_too_young(release)
                && self.is_safe(published, release)
        });
        let mut above = safe.clone().filter(|release| release.version > *target.version);
        let first = above.clone().next();
        if let Some(later) = above.find(|release| published.may_offer(release)).or(first) {
            return Some(later);
        }
        safe.rfind(|release| Style::Caret.around(&release.version).contains(target.version))
    }

    fn is_safe(&self, published: Published<'w>, release: &'w Release) -> bool {
        published
            .advisories_for(release)
            .all(|advisory| is_accepted(self.cx, self.subject, advisory))
    }
}

/// `a` for `npm:a@^1.0.0`, and the empty name for anything else.
fn aliased_name(specifier: &str) -> &str {
    specifier.strip_prefix("npm:").map_or("", |alias| split_name(alias).0)
}
