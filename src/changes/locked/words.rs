//! The wording about a lockfile that the terminal and Markdown share. Users' text is in backticks.

use std::collections::BTreeMap;

use super::LockChange;
use super::packages::PackageChange;
use crate::changes::step::Step;
use crate::lockfile::HashChange;
use crate::phrase::{counted, listed, listed_briefly, quoted};
use crate::semver::Version;

const MAX_LEADS: usize = 3;
const MAX_OTHERS_SHOWN: usize = 10;

/// Why a reviewer should look at a package. The most urgent comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::changes) enum Concern {
    Hash,
    InstallScript,
    Downgrade,
    NewMajor,
    NewDependency,
}

/// The ordinary changes that one direct dependency brought.
pub(in crate::changes) struct Group<'c, 'w> {
    /// `None` for the packages that no manifest is known to lead to.
    pub name: Option<&'w str>,
    /// The change of the direct dependency itself, unless it has a concern.
    pub own: Option<&'c PackageChange<'w>>,
    pub below: Vec<&'c PackageChange<'w>>,
}

impl Concern {
    pub const ALL: [Self; 5] =
        [Self::Hash, Self::InstallScript, Self::Downgrade, Self::NewMajor, Self::NewDependency];
    /// The label of a line in a terminal.
    pub fn label(self) -> &'static str {
        match self {
            Self::Hash => "hash",
            Self::InstallScript => "script",
            Self::Downgrade => "downgrade",
            Self::NewMajor => "new major",
            Self::NewDependency => "new",
        }
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::Hash => "Changed or lost hashes",
            Self::InstallScript => "New install scripts",
            Self::Downgrade => "Downgrades",
            Self::NewMajor => "New majors",
            Self::NewDependency => "New direct dependencies",
        }
    }
}

impl<'w> LockChange<'w> {
    pub fn summary(&self) -> String {
        let name = quoted(&self.document.source.name);
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        for package in &self.packages {
            *counts.entry(package.kind()).or_default() += 1;
        }
        let mut parts = Vec::new();
        for kind in ["added", "upgraded", "downgraded", "modified", "removed"] {
            match counts.get(kind) {
                Some(&count) if parts.is_empty() => {
                    parts.push(format!("{} {kind}", counted(count, "package")))
                }
                Some(count) => parts.push(format!("{count} {kind}")),
                None => {}
            }
        }
        if parts.is_empty() {
            format!("{name}: the same versions")
        } else {
            format!("{name}: {}", parts.join(", "))
        }
    }

    /// The lines about a lockfile's new hosts and sources.
    pub fn news(&self) -> impl Iterator<Item = String> {
        let hosts = self.new_hosts.iter().map(|host| format!("new host {}", quoted(host)));
        let sources = self.new_sources.iter();
        hosts.chain(
            sources.map(|(name, address)| {
                format!("new source for {}: {}", quoted(name), quoted(address))
            }),
        )
    }

    /// The packages to review, by concern. Direct dependencies come first within each concern.
    pub fn concerns(&self) -> BTreeMap<Concern, Vec<&PackageChange<'w>>> {
        let mut by_concern: BTreeMap<Concern, Vec<&PackageChange>> = BTreeMap::new();
        for package in &self.packages {
            if let Some(concern) = package.concern() {
                by_concern.entry(concern).or_default().push(package);
            }
        }
        for packages in by_concern.values_mut() {
            packages.sort_by_key(|package| {
                (package.hash.map(|(change, _)| change), !package.is_direct)
            });
        }
        by_concern
    }

    /// The other packages. A lockfile that is new or gone has none: its packages are only counted.
    pub fn groups(&self) -> Vec<Group<'_, 'w>> {
        let mut groups: BTreeMap<_, Group> = BTreeMap::new();
        for package in self.packages.iter().filter(|package| package.concern().is_none()) {
            let name =
                if package.is_direct { Some(package.name) } else { package.via.first().copied() };
            let group = groups.entry((name.is_none(), name)).or_insert(Group {
                name,
                own: None,
                below: Vec::new(),
            });
            if package.is_direct {
                group.own = Some(package);
            } else {
                group.below.push(package);
            }
        }
        if self.is_on_both_sides { groups.into_values().collect() } else { Vec::new() }
    }
}

/// How many of the packages with one concern are shown before the rest are folded. A direct
/// dependency, a changed hash and an install script are never folded.
pub(in crate::changes) fn count_to_show(packages: &[&PackageChange]) -> usize {
    let urgent = packages.iter().take_while(|package| match package.hash {
        Some((change, _)) => change == HashChange::Changed,
        None => package.is_direct || package.has_new_install_script,
    });
    urgent.count() + MAX_OTHERS_SHOWN
}

impl Group<'_, '_> {
    pub fn title(&self) -> String {
        match (self.own, self.name) {
            (Some(own), _) => own.describe(),
            (None, Some(name)) => format!("through {}", quoted(name)),
            (None, None) => "not reached from any manifest".to_owned(),
        }
    }
}

impl PackageChange<'_> {
    pub fn concern(&self) -> Option<Concern> {
        match self.step() {
            _ if self.hash.is_some() => Some(Concern::Hash),
            _ if self.has_new_install_script => Some(Concern::InstallScript),
            Some(Step::Downgrade) => Some(Concern::Downgrade),
            Some(Step::Breaking) => Some(Concern::NewMajor),
            _ if self.is_newly_direct && self.is_direct => Some(Concern::NewDependency),
            _ => None,
        }
    }

    /// "`inner` 1.1.0 → 1.2.0: new install script"
    pub fn describe(&self) -> String {
        let remarks = self.remarks();
        let separator = if remarks.is_empty() { "" } else { ": " };
        format!("{} {}{separator}{}", quoted(self.name), self.versions(), remarks.join("; "))
    }

    /// Like `describe`, and names the direct dependencies that lead to a transitive package.
    pub fn describe_with_leads(&self) -> String {
        if self.is_direct || self.via.is_empty() {
            return self.describe();
        }
        let leads = listed_briefly(self.via.iter().map(|name| quoted(name)), MAX_LEADS);
        format!("{} (through {leads})", self.describe())
    }

    fn versions(&self) -> String {
        let mut parts: Vec<String> =
            self.moves.iter().map(|found| format!("{} → {}", found.from, found.to)).collect();
        let added =
            self.gained().filter(|version| self.moves.iter().all(|found| found.to != *version));
        let removed =
            self.lost().filter(|version| self.moves.iter().all(|found| found.from != *version));
        for (versions, verb) in [(version_list(added), "added"), (version_list(removed), "removed")]
        {
            if !versions.is_empty() {
                parts.push(format!("{versions} {verb}"));
            }
        }
        if parts.is_empty() {
            return version_list(self.after.iter().copied());
        }
        parts.join(", ")
    }

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        if let Some((change, version)) = self.hash {
            let hash = if self.before == [version] && self.after == [version] {
                "its hash".to_owned()
            } else {
                format!("the hash of {version}")
            };
            remarks.push(match change {
                HashChange::Changed => format!("{hash} changed"),
                HashChange::Lost => format!("{hash} was removed"),
                HashChange::Weakened => format!("{hash} was replaced with a weak SHA-1 hash"),
            });
        }
        if self.has_new_install_script {
            remarks.push("new install script".to_owned());
        }
        if self.is_newly_deprecated {
            remarks.push("deprecated".to_owned());
        }
        let kept = version_list(self.kept());
        if self.gained().next().is_some() && !kept.is_empty() {
            let verb = if self.kept().count() == 1 { "stays" } else { "stay" };
            remarks.push(format!("{kept} {verb} locked"));
        }
        remarks
    }
}

fn version_list<'v>(versions: impl Iterator<Item = &'v Version>) -> String {
    listed(versions.map(Version::to_string), "and")
}
