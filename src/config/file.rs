//! The shape of the config file. The doc comments here become the JSON Schema's descriptions.

use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::Deserialize;

use super::exclude::ExcludePattern;
use super::glob::{FieldGlob, Glob};
use super::options::RuleSetting;
use super::selector::Selector;
use crate::span::Span;

pub(super) type Rules = BTreeMap<String, RuleSetting>;

/// The configuration of rangelint.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(title = "rangelint.json"))]
#[serde(deny_unknown_fields)]
pub(super) struct ConfigFile {
    /// Where editors find this schema.
    #[serde(default, rename = "$schema")]
    _schema: Option<String>,
    /// Files and folders that are not linted, written as in .gitignore.
    #[serde(default)]
    pub exclude: Vec<ExcludePattern>,
    /// Globs for the folders of examples, templates and the like. Without it they are guessed.
    pub samples: Option<Vec<Glob>>,
    /// A severity, or a severity and options, for each rule.
    #[serde(default)]
    pub rules: Rules,
    /// Other settings for some packages, fields or dependencies. Later entries win.
    #[serde(default)]
    pub overrides: Vec<Layer>,
    /// Findings that are let through, each with its reason.
    #[serde(default)]
    pub ignore: Vec<Ignore>,
}

/// Settings for whatever matches all of its selectors.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(super) struct Layer {
    /// Globs for package names or folders.
    packages: Option<Vec<Glob>>,
    /// Globs for fields, such as devDependencies.
    fields: Option<Vec<FieldGlob>>,
    /// Globs for dependency names.
    dependencies: Option<Vec<Glob>>,
    /// A severity, or a severity and options, for each rule.
    pub rules: Rules,
}

/// Lets through the findings of one rule that match all of its selectors.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Ignore {
    /// The rule's id.
    pub rule: String,
    /// Globs for package names or folders.
    packages: Option<Vec<Glob>>,
    /// Globs for fields, such as devDependencies.
    fields: Option<Vec<FieldGlob>>,
    /// Globs for dependency names.
    dependencies: Option<Vec<Glob>>,
    /// Why this is acceptable.
    pub reason: Reason,
    /// The last day on which it applies, in UTC.
    pub until: Option<Day>,
    /// Where its rule is named.
    #[serde(skip)]
    pub span: Span,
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

impl Layer {
    pub fn selector(&self) -> Selector<'_> {
        Selector::new(&self.packages, &self.fields, &self.dependencies)
    }
}

impl Ignore {
    pub(super) fn selector(&self) -> Selector<'_> {
        Selector::new(&self.packages, &self.fields, &self.dependencies)
    }

    pub fn has_expired(&self) -> bool {
        let today = || jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::now()).date();
        self.until.as_ref().is_some_and(|until| until.0 < today())
    }
}

impl TryFrom<String> for Reason {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.trim().is_empty() { Err("the reason is blank") } else { Ok(Self(text)) }
    }
}

impl TryFrom<String> for Day {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let date = text.parse().ok().filter(|_| text.len() == "2030-01-31".len());
        date.map(Self).ok_or("this is not a real date written as YYYY-MM-DD")
    }
}
