//! What a rule reports.

use super::{Fix, Fold, Rule};
use crate::config::{FailOn, Severity, Subject};
use crate::resolve::Exposure;
use crate::semver::Range;
use crate::span::Span;
use crate::workspace::{Dependency, Document, Field, Section};

#[derive(Debug)]
pub struct Finding<'w> {
    pub rule: &'static Rule,
    /// The rule's default, until the config is applied.
    pub severity: Severity,
    /// The level that fails the run, by the config that governs this finding.
    pub fail_on: FailOn,
    pub subject: Subject<'w>,
    pub dependency: Option<Dependency<'w>>,
    /// `None` where it is not about a dependency.
    pub exposure: Option<Exposure>,
    /// The catalog entry or override to edit, where that is not `dependency` itself.
    pub source: Option<Dependency<'w>>,
    pub span: Span,
    /// Names no package of the workspace, so that equal findings can be shown as one.
    pub message: String,
    /// What the underlined text really means.
    pub label: String,
    pub help: String,
    pub notes: Vec<Note<'w>>,
    /// For a finding that spans files: the uses of each range, the smallest group first.
    pub groups: Vec<RangeGroup<'w>>,
    pub fix: Option<Fix<'w>>,
    /// Distinguishes it from another finding of its rule on the same subject.
    pub detail: Option<String>,
    /// A baseline or an earlier commit hides the finding only if it has all of these. Baselines
    /// store these ids, so they must never change.
    pub causes: Vec<String>,
    pub fold: Option<Fold>,
    /// Names a fact that another rule may report too. Only one of the rules is then shown.
    pub overlap: Option<String>,
    /// The finding is the only sign that a lockfile was not fully checked.
    pub leaves_lockfile_unchecked: bool,
    pub lockfile_use: Option<LockfileUse>,
    /// The finding says that the install fails.
    pub(super) is_refusal: bool,
}

/// What a finding wants from the locked version. That is looked up only if the finding is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LockfileUse {
    Help,
    HelpAndFix,
}

/// Another place that is relevant to a finding.
#[derive(Debug)]
pub struct Note<'w> {
    pub document: &'w Document,
    pub span: Span,
    pub message: String,
}

/// The uses of a dependency that request the same versions.
#[derive(Debug)]
pub struct RangeGroup<'w> {
    pub range: &'w Range,
    pub label: String,
    /// Never empty.
    pub uses: Vec<Dependency<'w>>,
}

impl<'w> Finding<'w> {
    pub fn new(rule: &'static Rule, subject: Subject<'w>, span: Span, message: String) -> Self {
        Self {
            rule,
            severity: rule.info.default,
            fail_on: FailOn::default(),
            subject,
            dependency: None,
            exposure: None,
            source: None,
            span,
            message,
            label: String::new(),
            help: String::new(),
            notes: Vec::new(),
            groups: Vec::new(),
            fix: None,
            detail: None,
            causes: Vec::new(),
            fold: None,
            overlap: None,
            leaves_lockfile_unchecked: false,
            lockfile_use: None,
            is_refusal: false,
        }
    }

    pub(super) fn about(rule: &'static Rule, dependency: Dependency<'w>, message: String) -> Self {
        let key = dependency.override_key().filter(|key| *key.path != *key.name);
        Self {
            dependency: Some(dependency),
            exposure: Some(Exposure::of(dependency)),
            detail: key.map(|key| key.path.to_string()),
            ..Self::new(rule, dependency.into(), dependency.value_span(), message)
        }
    }

    pub fn document(&self) -> &'w Document {
        self.subject.document
    }

    /// The severity that applies if the config sets none for the rule.
    pub fn default_severity(&self) -> Severity {
        // An extension counts only if its package is installed, and an import only if it is used.
        let is_conditional = self.subject.kind.is_some_and(Field::is_extension)
            || (self.subject.field == Some(Section::IMPORTS) && !self.is_refusal);
        let upper_bound = if is_conditional { Severity::Warning } else { Severity::Error };
        self.severity.min(upper_bound).min(self.rule.upper_bound_for(self.exposure))
    }

    /// Whether it is at or above the level that fails a run.
    pub fn is_failing(&self) -> bool {
        self.fail_on.is_reached_by(self.severity)
    }

    /// What the config may select it by: `subject`, and the entry that it is shown at.
    pub fn selected_by(&self, subject: Subject<'w>) -> [Subject<'w>; 2] {
        [subject, self.source.map_or(subject, Subject::from)]
    }

    /// The dependencies that the finding is about: its own, and every use in its groups.
    pub fn dependencies(&self) -> impl Iterator<Item = Dependency<'w>> {
        let in_groups = self.groups.iter().flat_map(|group| &group.uses).copied().skip(1);
        self.dependency.into_iter().chain(in_groups)
    }

    /// Every other place, with what to say there.
    pub fn related(&self) -> impl Iterator<Item = (&'w Document, Span, &str)> {
        let notes = self.notes.iter().map(|note| (note.document, note.span, note.message.as_str()));
        let groups = self.groups.iter().flat_map(|group| {
            group.uses.iter().map(|dependency| {
                (dependency.document, dependency.value_span(), group.label.as_str())
            })
        });
        notes.chain(groups.skip(1))
    }

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    /// Names the field and dependency, where no [`Dependency`] represents them.
    pub fn concerning(self, field: Option<&'w str>, dependency: Option<&'w str>) -> Self {
        Self { subject: Subject { field, dependency, ..self.subject }, ..self }
    }

    pub fn detail(self, detail: impl Into<String>) -> Self {
        Self { detail: Some(detail.into()), ..self }
    }

    pub fn cause(mut self, id: impl Into<String>) -> Self {
        self.causes.push(id.into());
        self
    }

    pub fn folded(self, fold: Fold) -> Self {
        Self { fold: Some(fold), ..self }
    }

    pub fn overlapping(self, fact: String) -> Self {
        Self { overlap: Some(fact), ..self }
    }

    pub fn leaving_lockfile_unchecked(self) -> Self {
        Self { leaves_lockfile_unchecked: true, ..self }
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }

    pub fn note(mut self, document: &'w Document, span: Span, message: impl Into<String>) -> Self {
        self.notes.push(Note { document, span, message: message.into() });
        self
    }

    /// Shows the finding at `entry`, once for all the dependencies that get their range from there.
    pub fn caused_by(self, entry: Dependency<'w>) -> Self {
        let source = if self.dependency == Some(entry) { None } else { Some(entry) };
        Self { source, ..self }
    }

    pub fn fix(self, fix: Option<Fix<'w>>) -> Self {
        Self { fix, ..self }
    }

    /// Requests a fix that narrows the range around the locked version, if there is one.
    pub fn narrowed_by_lockfile(self) -> Self {
        Self { lockfile_use: Some(LockfileUse::HelpAndFix), ..self }
    }

    /// Requests help that names the locked version, if there is one.
    pub fn advised_by_lockfile(self) -> Self {
        Self { lockfile_use: Some(LockfileUse::Help), ..self }
    }

    /// A case that does no harm today: an info, unless the config gives the rule a severity.
    pub fn advisory(self) -> Self {
        self.at_most(Severity::Info)
    }

    /// Lowers the default severity. A severity from the config is not changed.
    pub fn at_most(self, severity: Severity) -> Self {
        Self { severity: self.severity.min(severity), ..self }
    }
}
