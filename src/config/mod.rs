//! rangelint.json: which rules run where, how loudly, and what is let through.

mod decode;
mod error;
mod exclude;
mod file;
mod glob;
mod load;
mod options;
#[cfg(test)]
pub mod schema;
mod selector;
mod severity;

use std::path::PathBuf;

pub use error::{ConfigError, Fault};
pub use exclude::{ExcludePattern, Excludes};
pub use file::Ignore;
pub use glob::{FieldGlob, Glob};
pub use load::{ConfigChoice, Configs, FILE_NAME, config_in};
pub use options::Options;
pub use selector::{Selector, Subject};
pub use severity::Severity;

use self::file::ConfigFile;
use crate::workspace::Document;

/// What the config has to know of a rule.
#[derive(Clone, Copy, Debug)]
pub struct RuleInfo {
    pub id: &'static str,
    pub default: Severity,
    /// The key of [`Options`] that it takes, if any.
    pub option: Option<&'static str>,
}

#[derive(Debug, Default)]
pub struct Config {
    /// Where it was read from.
    pub document: Option<Document>,
    /// The folder that its globs start from.
    pub base: PathBuf,
    pub excludes: Excludes,
    file: ConfigFile,
    /// `--rule`, which outranks everything in the file.
    forced: Vec<(&'static str, Severity)>,
}

impl Config {
    pub fn ignores(&self) -> &[Ignore] {
        &self.file.ignore
    }

    pub fn is_forced_off(&self, rule: &str) -> bool {
        self.forced_severity(rule) == Some(Severity::Off)
    }

    fn forced_severity(&self, rule: &str) -> Option<Severity> {
        self.forced.iter().rfind(|(id, _)| *id == rule).map(|(_, severity)| *severity)
    }

    /// Whether the rule is on anywhere.
    pub fn may_run(&self, rule: RuleInfo) -> bool {
        let mut by_layer = self.file.overrides.iter().filter_map(|layer| layer.rules.get(rule.id));
        let turns_on = by_layer.any(|it| it.0.severity != Some(Severity::Off));
        let base =
            self.chosen_among(rule, self.file.rules.get(rule.id).map(|it| &it.0).into_iter());
        (turns_on && !self.is_forced_off(rule.id)) || base.unwrap_or(rule.default) != Severity::Off
    }

    /// Whether severities or options can differ from one dependency to the next.
    pub fn varies(&self, rule: RuleInfo) -> bool {
        self.file.overrides.iter().any(|layer| layer.rules.contains_key(rule.id))
    }

    /// The severity that was asked for, as opposed to the rule's default.
    pub fn chosen_severity(&self, rule: RuleInfo, subject: &Subject) -> Option<Severity> {
        self.chosen_among(rule, self.settings(rule.id, subject))
    }

    pub fn severity(&self, rule: RuleInfo, subject: &Subject) -> Severity {
        self.chosen_severity(rule, subject).unwrap_or(rule.default)
    }

    fn chosen_among<'c>(
        &self,
        rule: RuleInfo,
        settings: impl Iterator<Item = &'c Options>,
    ) -> Option<Severity> {
        let mut settings = settings.peekable();
        // Nobody writes the options of a policy in order to leave it off.
        let implied =
            settings.peek().filter(|_| rule.default == Severity::Off).map(|_| Severity::Error);
        self.forced_severity(rule.id).or_else(|| settings.find_map(|it| it.severity)).or(implied)
    }

    /// The settings of `rule` that apply to `subject`, the strongest first.
    pub fn settings<'c>(
        &'c self,
        rule: &str,
        subject: &Subject,
    ) -> impl Iterator<Item = &'c Options> {
        let layers = self.file.overrides.iter().rev().filter_map(move |layer| {
            layer.rules.get(rule).filter(|_| layer.selector().matches(subject, &self.base))
        });
        layers.chain(self.file.rules.get(rule)).map(|setting| &setting.0)
    }

    /// Every setting of `rule`, wherever it applies.
    pub fn all_settings<'c>(&'c self, rule: &str) -> impl Iterator<Item = &'c Options> {
        let maps = self.file.overrides.iter().map(|layer| &layer.rules).chain([&self.file.rules]);
        maps.filter_map(move |rules| rules.get(rule)).map(|setting| &setting.0)
    }

    pub fn covers(&self, ignore: &Ignore, subject: &Subject) -> bool {
        ignore.selector().matches(subject, &self.base)
    }
}
