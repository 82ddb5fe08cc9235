//! The shape of the config file. The doc comments here become the JSON Schema's descriptions.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::Deserialize;

use super::exclude::ExcludePattern;
use super::glob::{FieldGlob, GlobList};
use super::options::{RuleSetting, joined};
use super::selector::EntrySelector;
use super::severity::FailOn;
use crate::span::Span;

/// The `rule` of an ignore that applies to all rules.
pub(super) const EVERY_RULE: &str = "*";

pub(super) type Rules = BTreeMap<String, RuleSetting>;

/// The configuration of rangelint.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(title = "rangelint.json"))]
#[serde(deny_unknown_fields)]
pub(super) struct ConfigFile {
    /// Where editors find this schema.
    #[serde(default, rename = "$schema")]
    _schema: Option<String>,
    /// Configs to build on, each a relative path or an installed package. Later ones win.
    #[serde(default)]
    pub extends: Vec<String>,
    /// The lowest severity that fails the run, unless --fail-on is given.
    #[serde(rename = "failOn")]
    pub fail_on: Option<FailOn>,
    /// Files and folders that are not linted, written as in .gitignore.
    #[serde(default)]
    pub exclude: Vec<ExcludePattern>,
    /// Globs for the folders of examples, templates and test projects. By default they are detected by
    /// name.
    pub samples: Option<GlobList>,
    /// A severity, or a severity and options, for each rule.
    #[serde(default)]
    pub rules: Rules,
    /// Other settings for some packages, fields or dependencies. Later entries win.
    #[serde(default)]
    pub overrides: Vec<Layer>,
    /// Findings to hide, each with a reason.
    #[serde(default)]
    pub ignore: Vec<Ignore>,
}

/// Settings for everything that matches all of the entry's selectors.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(super) struct Layer {
    /// Globs for package names or folders.
    packages: Option<GlobList>,
    /// Globs for fields, such as devDependencies.
    fields: Option<Vec<FieldGlob>>,
    /// Globs for dependency names.
    dependencies: Option<GlobList>,
    /// Ranges are compared for conflict and drift only with others of the same group.
    pub group: Option<String>,
    /// A severity, or a severity and options, for each rule.
    #[serde(default)]
    pub rules: Rules,
}

/// Hides the findings of a rule that match all of its selectors.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Ignore {
    /// The rule's id, or * for every rule.
    pub rule: String,
    /// Globs for package names or folders.
    packages: Option<GlobList>,
    /// Globs for fields, such as devDependencies.
    fields: Option<Vec<FieldGlob>>,
    /// Globs for dependency names.
    dependencies: Option<GlobList>,
    /// Why this is acceptable.
    pub reason: Reason,
    /// The last day on which the entry applies, in UTC.
    pub until: Option<Day>,
    /// Where its rule is named; `None` if that is in a config which this one extends.
    #[serde(skip)]
    pub span: Option<Span>,
}

/// Text that is not blank.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "String"))]
#[serde(try_from = "String")]
pub struct Reason(pub String);

/// A date, written YYYY-MM-DD.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(with = "String", extend("format" = "date")))]
#[serde(try_from = "String")]
pub struct Day(pub Date);

impl ConfigFile {
    /// The values of `later` take precedence, and lists are concatenated.
    pub fn followed_by(mut self, mut later: Self) -> Self {
        for (rule, setting) in later.rules {
            let earlier = self.rules.remove(&rule).unwrap_or_default();
            self.rules.insert(rule, earlier.followed_by(setting));
        }
        self.exclude.append(&mut later.exclude);
        self.overrides.append(&mut later.overrides);
        self.ignore.append(&mut later.ignore);
        Self {
            fail_on: later.fail_on.or(self.fail_on),
            samples: joined(self.samples, later.samples, GlobList::followed_by),
            ..self
        }
    }
}

impl Layer {
    pub fn selector(&self) -> EntrySelector<'_> {
        EntrySelector {
            packages: self.packages.as_ref(),
            fields: self.fields.as_deref(),
            dependencies: self.dependencies.as_ref(),
        }
    }
}

impl Ignore {
    pub(super) fn selector(&self) -> EntrySelector<'_> {
        EntrySelector {
            packages: self.packages.as_ref(),
            fields: self.fields.as_deref(),
            dependencies: self.dependencies.as_ref(),
        }
    }

    pub fn has_expired(&self) -> bool {
        self.until.as_ref().is_some_and(|until| until.0 < today())
    }
}

fn today() -> jiff::civil::Date {
    jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::now()).date()
}

impl TryFrom<String> for Reason {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.trim().is_empty() { Err("the reason is empty") } else { Ok(Self(text)) }
    }
}

impl TryFrom<String> for Day {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        match text.parse() {
            Ok(date) if text.len() == "2030-01-31".len() => Ok(Self(date)),
            _ => Err("expected a valid date in the form YYYY-MM-DD"),
        }
    }
}
