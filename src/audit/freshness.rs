//! How a dependency compares with the published versions.

use super::row::Row;
use crate::registry::{Advisory, Answers, Published, Release};
use crate::resolve;
use crate::semver::Version;

#[derive(Default)]
pub struct Freshness<'s> {
    /// The highest version that the specifier allows.
    pub newest: Option<&'s Version>,
    pub latest: Option<&'s Version>,
    /// The deprecation and the advisories are those of the version in use: the locked one, or else
    /// the one that npm would pick.
    pub deprecation: Option<&'s str>,
    /// `None` where the registry gave no data for them.
    pub advisories: Option<Vec<&'s Advisory>>,
}

impl<'s> Freshness<'s> {
    /// `None` if the package does not come from the registry, or the registry does not have it.
    pub fn of(row: &Row<'s>, answers: &'s Answers) -> Option<Self> {
        let entry = resolve::deciding_entry(row.dependency);
        let published: Published = answers.of(entry)?;
        let locked = row.locked.as_ref().and_then(|version| published.release(version));
        let in_use: Option<&Release> = locked.or_else(|| published.pick(entry.specifier()));
        let checked = if published.has_advisories_checked() { in_use } else { None };
        Some(Self {
            newest: published
                .matching(entry.specifier())
                .next_back()
                .map(|release| &release.version),
            latest: published.latest().map(|release| &release.version),
            deprecation: in_use.and_then(|release| release.deprecation.as_deref()),
            advisories: checked.map(|release| published.advisories_for(release).collect()),
        })
    }

    pub fn majors_behind(&self) -> Option<u64> {
        Some(self.latest?.major.saturating_sub(self.newest?.major))
    }

    /// A line for each advisory, such as "high: Prototype pollution".
    pub fn advisory_titles(&self) -> impl Iterator<Item = String> {
        self.advisories
            .iter()
            .flatten()
            .map(|advisory| format!("{}: {}", advisory.severity, advisory.title))
    }
}
