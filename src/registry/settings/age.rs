//! The minimum release age: how old a version must be before the manager takes it.

use glob::Pattern;
use jiff::Timestamp;

use super::layer::{Key, Layer};
use super::strongest;
use crate::manager::{Feature, Manager};

const DAY: f64 = 86_400.0;

pub(in crate::registry) struct ReleaseAge {
    /// A release published after this time, in Unix seconds, is too young.
    cutoff: Option<i64>,
    exempt: Vec<Pattern>,
}

impl ReleaseAge {
    pub(super) fn new(layers: &[Layer], manager: Manager) -> Self {
        let setting = |key: Key| strongest(layers, &key).map(|(value, _)| value);
        let default = manager.has_by_default(Feature::DayOldByDefault).then_some(DAY);
        let seconds = setting(Key::ReleaseAge).and_then(|age| age.parse::<f64>().ok()).or(default);
        let by_age = seconds
            .filter(|&age| age > 0.0)
            .map(|age| Timestamp::now().as_second().saturating_sub(age as i64));
        let by_date = setting(Key::Before).and_then(|date| {
            date.parse::<Timestamp>().or_else(|_| format!("{date}T00:00Z").parse()).ok()
        });
        // An exception for single versions matches no name, which errs on the side of waiting.
        let exempt = setting(Key::ReleaseAgeExclude).unwrap_or_default().split(['\n', ',']);
        Self {
            cutoff: by_age.into_iter().chain(by_date.map(|date| date.as_second())).min(),
            exempt: exempt.filter_map(|pattern| Pattern::new(pattern.trim()).ok()).collect(),
        }
    }

    /// What was published later is too young.
    pub fn cutoff_for(&self, name: &str) -> Option<i64> {
        self.cutoff.filter(|_| !self.exempt.iter().any(|pattern| pattern.matches(name)))
    }
}
