//! The minimum release age: how old a version must be before the manager installs it.

use foldhash::HashSet;
use globset::{Glob, GlobSet, GlobSetBuilder};
use jiff::Timestamp;

use super::layer::{SettingKey, SettingsLayer, value_of};
use crate::manager::{Feature, Manager};
use crate::specifier::split_name;

const SECONDS_PER_DAY: f64 = 86_400.0;

pub(in crate::registry) struct ReleaseAge {
    /// A release that was published after this time, in Unix seconds, is too young.
    cutoff: Option<i64>,
    exempt: GlobSet,
    /// The names in exceptions such as `a@1.0.0`.
    with_exempt_versions: HashSet<String>,
}

impl ReleaseAge {
    pub(super) fn new(layers: &[SettingsLayer], manager: Manager) -> Self {
        let by_age = cutoff_by_age(layers, manager);
        let by_date = value_of(layers, &SettingKey::Before).and_then(parse_date);
        // An exception for single versions matches no name, so those versions still count as too
        // young.
        let mut exempt = GlobSetBuilder::new();
        let mut with_exempt_versions = HashSet::default();
        for pattern in
            value_of(layers, &SettingKey::ReleaseAgeExclude).unwrap_or_default().split(['\n', ','])
        {
            if let (name, Some(_)) = split_name(pattern.trim()) {
                with_exempt_versions.insert(name.to_owned());
            } else if let Ok(glob) = Glob::new(pattern.trim()) {
                exempt.add(glob);
            }
        }
        Self {
            cutoff: by_age.into_iter().chain(by_date).min(),
            exempt: exempt.build().unwrap_or_default(),
            with_exempt_versions,
        }
    }

    pub fn has_exempt_versions(&self, name: &str) -> bool {
        self.with_exempt_versions.contains(name)
    }

    /// A release of `name` that was published later is too young.
    pub fn cutoff_for(&self, name: &str) -> Option<i64> {
        if self.exempt.is_match(name) { None } else { self.cutoff }
    }
}

fn cutoff_by_age(layers: &[SettingsLayer], manager: Manager) -> Option<i64> {
    let seconds = match value_of(layers, &SettingKey::ReleaseAge).and_then(|age| age.parse().ok()) {
        Some(seconds) => seconds,
        None if manager.has_by_default(Feature::DayOldByDefault) => SECONDS_PER_DAY,
        None => return None,
    };
    if seconds > 0.0 {
        Some(Timestamp::now().as_second().saturating_sub(seconds as i64))
    } else {
        None
    }
}

/// A date without a time means the start of that day in UTC.
fn parse_date(text: &str) -> Option<i64> {
    let time = text.parse::<Timestamp>().or_else(|_| format!("{text}T00:00Z").parse());
    Some(time.ok()?.as_second())
}
