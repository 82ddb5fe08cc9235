//! What a running rule can see.

use std::sync::Arc;

use super::{Finding, Mismatches, Rule};
use crate::config::{Config, Options, RuleInfo, Severity, Subject};
use crate::frozen::Report;
use crate::lockfile::Lockfile;
use crate::manager::Manager;
use crate::registry::{Answers, Published};
use crate::semver::Style;
use crate::span::Span;
use crate::workspace::{Dependency, Document, Lock, Override, Scope, Workspace};

/// Every fix that writes a range follows this rule's option.
const RANGE_STYLE: RuleInfo = RuleInfo { id: "range-style", default: Severity::Off, option: None };

pub struct Context<'w> {
    pub workspace: &'w Workspace,
    /// One for each of the workspace's lockfiles.
    pub reports: &'w [Report],
    /// `None` without `--online`.
    pub answers: Option<&'w Answers>,
    pub config: &'w Config,
    pub rule: &'static Rule,
    /// Shared by the rules of one run.
    pub mismatches: Arc<Mismatches<'w>>,
}

impl<'w> Context<'w> {
    pub fn manager(&self) -> Manager {
        self.workspace.manager
    }

    /// What the registry has under the name that `dependency` asks it for.
    pub fn published(&self, dependency: Dependency) -> Option<Published<'w>> {
        self.answers?.of(dependency)
    }

    /// A finding that underlines the dependency's value.
    pub fn report(&self, dependency: Dependency<'w>, message: String) -> Finding<'w> {
        Finding::about(self.rule, dependency, message)
    }

    /// A finding about something other than a dependency.
    pub fn report_in(&self, document: &'w Document, span: Span, message: String) -> Finding<'w> {
        Finding::new(self.rule, document.into(), span, message)
    }

    /// The lockfiles that could be read, and that are not excluded.
    pub fn lockfiles(&self) -> impl Iterator<Item = (&'w Document, Lockfile<'w>)> + use<'w> {
        let locks =
            self.workspace.locks.iter().filter(|lock| lock.document.scope != Scope::Excluded);
        locks.filter_map(|lock| Some((&lock.document, lock.lockfile()?)))
    }

    /// A finding in a lockfile. One that only a sample is installed by matters little.
    pub fn report_locked(
        &self,
        lockfile: &'w Document,
        span: Span,
        message: String,
    ) -> Finding<'w> {
        let finding = self.report_in(lockfile, span, message);
        finding.at_most(if lockfile.is_sample { Severity::Info } else { Severity::Warning })
    }

    /// Lowers a finding about an install that nobody may ever run. A sample's lockfile is often just
    /// copied along, but a documentation site gets deployed.
    pub fn unless_unused(&self, lock: &Lock, finding: Finding<'w>) -> Finding<'w> {
        let is_unused = lock.document.is_sample && !self.workspace.is_documentation(&lock.document);
        if is_unused { finding.advisory() } else { finding }
    }

    /// A finding that underlines the key of an override.
    pub fn report_override(
        &self,
        document: &'w Document,
        key: &'w Override,
        message: String,
    ) -> Finding<'w> {
        let finding = self.report_in(document, key.key, message).detail(&*key.path);
        finding.concerning(Some(&key.section(document).name), Some(&key.name))
    }

    /// Marks a claim that the manager refuses something, which a later major may well take.
    pub fn refusal(&self, mut finding: Finding<'w>) -> Finding<'w> {
        finding.is_refusal = true;
        let manager = self.manager();
        let Some(verified) = manager.newer_than_verified() else { return finding };
        finding.message += &format!(
            " (as of {manager} {verified}, the newest that rangelint knows; yours may differ)"
        );
        finding.at_most(Severity::Warning)
    }

    /// For rules that compare dependencies: a test of whether one takes part.
    pub fn participation(&self) -> impl Fn(Dependency) -> bool + Sync {
        let varies = self.config.varies(self.rule.info);
        move |dependency| {
            dependency.document.scope != Scope::Excluded
                && (!varies
                    || self.config.severity(self.rule.info, &[dependency.into()]) != Severity::Off)
        }
    }

    /// This rule's option, as it is set for `dependency`.
    pub fn option<T>(
        &self,
        dependency: Dependency,
        pick: fn(&'w Options) -> Option<T>,
    ) -> Option<T> {
        self.config.settings(self.rule.id(), &[dependency.into()]).find_map(pick)
    }

    /// The styles that `dependency` may have, the preferred one first; `None` if any will do.
    pub fn allowed_styles(&self, dependency: Dependency) -> Option<&'w [Style]> {
        let subject = [Subject::from(dependency)];
        let mut settings = self.config.settings(RANGE_STYLE.id, &subject);
        let allowed =
            settings.find_map(|options| options.allow.as_deref()).unwrap_or(&[Style::Caret]);
        let is_judged = dependency.is_installed()
            && self.config.severity(RANGE_STYLE, &subject) != Severity::Off;
        is_judged.then_some(allowed)
    }

    pub fn allows(&self, dependency: Dependency, style: Style) -> bool {
        self.allowed_styles(dependency).is_none_or(|allowed| allowed.contains(&style))
    }
}
