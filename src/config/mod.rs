//! rangelint.json: which rules run where, at which severity, and which findings are ignored.

mod decode;
mod edit;
mod error;
mod exclude;
mod extends;
mod file;
mod glob;
mod load;
mod locate;
mod options;
#[cfg(test)]
pub mod schema;
mod selector;
mod severity;
mod values;

use std::path::{Path, PathBuf};

pub use edit::NewIgnore;
pub use error::{ConfigError, Fault};
pub use exclude::{ExcludePattern, Excludes};
pub use file::Ignore;
pub use glob::{FieldGlob, Glob, GlobList};
pub use load::{ConfigChoice, Configs};
pub use locate::{FILE_NAME, config_in};
pub use options::{OptionsType, RuleOptions, joined};
pub use selector::{EntrySelector, Subject};
pub use severity::{FailOn, Severity};
pub use values::{ByName, StrictRange};

use foldhash::HashMap;

use self::file::ConfigFile;
use self::options::RuleSetting;
use self::selector::SelectorIndex;
use crate::files::paths;
use crate::resolve::samples;
use crate::workspace::{Document, Workspace};

/// What the config needs to know about a rule.
#[derive(Clone, Copy, Debug)]
pub struct RuleInfo {
    pub id: &'static str,
    pub default: Severity,
    pub options: Option<OptionsType>,
}

/// What the command line says, which takes precedence over everything in a file.
#[derive(Clone, Debug, Default)]
pub struct Forced {
    pub rules: Vec<(&'static str, Severity)>,
    pub fail_on: Option<FailOn>,
}

#[derive(Debug)]
pub struct Config {
    /// The file that the config was read from.
    pub document: Option<Document>,
    /// The files that it extends.
    pub extended: Vec<PathBuf>,
    /// The folder that its globs start from.
    pub base: PathBuf,
    pub excludes: Excludes,
    file: ConfigFile,
    forced: Forced,
    /// The entries of `overrides` and of `ignore` that mention each rule.
    layers: ByRule,
    ignores: ByRule,
    /// The entries of `overrides` that have a `group`.
    groups: Selection,
}

/// Positions in a list, and an index that is numbered by them.
type Selection = (Vec<usize>, SelectorIndex);
type ByRule = HashMap<String, Selection>;

impl Config {
    fn new(file: ConfigFile, base: &Path, forced: &Forced) -> Self {
        let layers =
            file.overrides.iter().map(|layer| (layer.selector(), layer.rules.keys().collect()));
        let ignores = file.ignore.iter().map(|ignore| (ignore.selector(), vec![&ignore.rule]));
        let grouping = file.overrides.iter().enumerate().filter(|(_, layer)| layer.group.is_some());
        let (positions, selectors): (Vec<usize>, Vec<_>) =
            grouping.map(|(position, layer)| (position, layer.selector())).unzip();
        Self {
            groups: (positions, SelectorIndex::new(selectors.into_iter())),
            document: None,
            extended: Vec::new(),
            base: base.to_owned(),
            excludes: Excludes::new(base, &file.exclude),
            layers: by_rule(layers),
            ignores: by_rule(ignores),
            forced: forced.clone(),
            file,
        }
    }

    pub fn fail_on(&self) -> FailOn {
        self.forced.fail_on.or(self.file.fail_on).unwrap_or_default()
    }

    pub fn ignores(&self) -> &[Ignore] {
        &self.file.ignore
    }

    /// The positions of the ignores that hide `rule` for any of `subjects`, expired or not.
    pub fn ignores_for(&self, rule: &str, subjects: &[Subject]) -> Vec<usize> {
        let mut positions = Vec::new();
        for key in [rule, file::EVERY_RULE] {
            positions.extend(self.matching(self.ignores.get(key), subjects, |position| {
                self.file.ignore[position].selector()
            }));
        }
        positions.sort_unstable();
        positions
    }

    /// The group whose ranges `subject` is compared with. Everything without one forms a group too.
    pub fn group_of(&self, subject: Subject) -> Option<&str> {
        if self.groups.0.is_empty() {
            return None;
        }
        let layers = &self.file.overrides;
        let applying =
            self.matching(Some(&self.groups), &[subject], |position| layers[position].selector());
        layers[*applying.last()?].group.as_deref()
    }

    /// Marks the samples: those that the config lists, or else those detected by their folder
    /// names.
    pub fn mark_samples(&self, workspace: &mut Workspace) {
        let Some(globs) = &self.file.samples else { return samples::guess(workspace) };
        samples::mark(workspace, |folder| {
            let folder = paths::relative(&self.base, folder);
            let parents = folder.match_indices('/').map(|(at, _)| &folder[..at]);
            let own = if folder.is_empty() { "." } else { &folder };
            globs.takes(&[], &parents.chain([own]).collect::<Vec<_>>())
        });
    }

    pub fn is_forced_off(&self, rule: &str) -> bool {
        self.forced_severity(rule) == Some(Severity::Off)
    }

    fn forced_severity(&self, rule: &str) -> Option<Severity> {
        self.forced.rules.iter().rfind(|(id, _)| *id == rule).map(|(_, severity)| *severity)
    }

    /// Whether the rule is on anywhere.
    pub fn may_run(&self, rule: RuleInfo) -> bool {
        let mut by_layer = self.file.overrides.iter().filter_map(|layer| layer.rules.get(rule.id));
        let turns_on = by_layer.any(|setting| setting.severity != Some(Severity::Off));
        (turns_on && !self.is_forced_off(rule.id)) || self.severity(rule, &[]) != Severity::Off
    }

    /// Whether severities or options can differ from one dependency to the next.
    pub fn varies(&self, rule: RuleInfo) -> bool {
        self.layers.contains_key(rule.id)
    }

    /// The severity that was requested, as opposed to the rule's default.
    pub fn chosen_severity(&self, rule: RuleInfo, subjects: &[Subject]) -> Option<Severity> {
        let mut settings = self.settings(rule.id, subjects).peekable();
        // Setting the options of a policy turns the policy on.
        let is_policy_with_options = rule.default == Severity::Off && settings.peek().is_some();
        let implied = is_policy_with_options.then_some(Severity::Error);
        self.forced_severity(rule.id)
            .or_else(|| settings.find_map(|setting| setting.severity))
            .or(implied)
    }

    pub fn severity(&self, rule: RuleInfo, subjects: &[Subject]) -> Severity {
        self.chosen_severity(rule, subjects).unwrap_or(rule.default)
    }

    /// The options of `rule` that apply to any of `subjects`, the strongest first.
    pub fn options<'c, 'r, T: RuleOptions>(
        &'c self,
        rule: &'r str,
        subjects: &[Subject],
    ) -> impl Iterator<Item = &'c T> + use<'c, 'r, T> {
        self.settings(rule, subjects).filter_map(RuleSetting::options)
    }

    fn settings<'c, 'r>(
        &'c self,
        rule: &'r str,
        subjects: &[Subject],
    ) -> impl Iterator<Item = &'c RuleSetting> + use<'c, 'r> {
        let layers = &self.file.overrides;
        let applying =
            self.matching(self.layers.get(rule), subjects, |position| layers[position].selector());
        let maps = applying.into_iter().rev().map(|position| &layers[position].rules);
        maps.chain([&self.file.rules]).filter_map(move |rules| rules.get(rule))
    }

    /// All options of `rule`, wherever they apply.
    pub fn all_options<'c, T: RuleOptions>(&'c self, rule: &str) -> impl Iterator<Item = &'c T> {
        let maps = self.file.overrides.iter().map(|layer| &layer.rules).chain([&self.file.rules]);
        maps.filter_map(move |rules| rules.get(rule)?.options())
    }

    fn matching<'c>(
        &self,
        entries: Option<&Selection>,
        subjects: &[Subject],
        selector: impl Fn(usize) -> EntrySelector<'c>,
    ) -> Vec<usize> {
        let Some((positions, index)) = entries else { return Vec::new() };
        let candidates =
            index.candidates(subjects, &self.base).into_iter().map(|nth| positions[nth]);
        candidates
            .filter(|&at| subjects.iter().any(|subject| selector(at).matches(subject, &self.base)))
            .collect()
    }
}

fn by_rule<'c>(entries: impl Iterator<Item = (EntrySelector<'c>, Vec<&'c String>)>) -> ByRule {
    let mut groups: HashMap<&String, (Vec<usize>, Vec<EntrySelector>)> = HashMap::default();
    for (position, (selector, rules)) in entries.enumerate() {
        rules
            .into_iter()
            .for_each(|rule| groups.entry(rule).or_default().extend([(position, selector)]));
    }
    let indexed = groups.into_iter().map(|(rule, (positions, selectors))| {
        (rule.clone(), (positions, SelectorIndex::new(selectors.into_iter())))
    });
    indexed.collect()
}
