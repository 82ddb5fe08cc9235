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
use crate::workspace::{Document, Workspace, paths};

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

    /// Marks the samples: those that the config names, or else those that look it.
    pub fn mark_samples(&self, workspace: &mut Workspace) {
        let Some(globs) = &self.file.samples else { return workspace.guess_samples() };
        workspace.set_samples(|folder| {
            let folder = paths::relative(&self.base, folder);
            Glob::takes(globs.iter(), |glob| glob.matches_folder_or_parent(&folder))
        });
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

    /// The severity that was asked for, as opposed to the rule's default, for any of `subjects`.
    pub fn chosen_severity<'s>(
        &self,
        rule: RuleInfo,
        subjects: impl Iterator<Item = &'s Subject<'s>> + Clone,
    ) -> Option<Severity> {
        self.chosen_among(rule, self.settings_of_any(rule.id, subjects))
    }

    pub fn severity(&self, rule: RuleInfo, subject: &Subject) -> Severity {
        self.chosen_among(rule, self.settings(rule.id, subject)).unwrap_or(rule.default)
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
        self.settings_of_any(rule, std::iter::once(subject))
    }

    fn settings_of_any<'c, 's>(
        &'c self,
        rule: &str,
        subjects: impl Iterator<Item = &'s Subject<'s>> + Clone,
    ) -> impl Iterator<Item = &'c Options> {
        let layers = self.file.overrides.iter().rev().filter_map(move |layer| {
            let applies = || subjects.clone().any(|it| layer.selector().matches(it, &self.base));
            layer.rules.get(rule).filter(|_| applies())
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
