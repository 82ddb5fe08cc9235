//! What a running rule can see.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use foldhash::HashMap;

use super::{Finding, Rule};
use crate::config::{Config, RuleOptions, Severity, Subject};
use crate::discover::{Suggestion, Suggestions, suggest_siblings};
use crate::frozen::LockReport;
use crate::lockfile::{Lockfile, RecordedHashes};
use crate::manager::Manager;
use crate::registry::{Answers, Published};
use crate::resolve::policy::Protections;
use crate::resolve::{Mismatch, samples};
use crate::span::Span;
use crate::workspace::{Dependency, Document, Lock, Override, Scope, Workspace};

pub struct Context<'w> {
    pub workspace: &'w Workspace,
    /// One for each of the workspace's lockfiles.
    pub reports: &'w [LockReport],
    /// `None` without `--online`.
    pub answers: Option<&'w Answers>,
    /// `None` without `--since`.
    pub earlier_hashes: Option<&'w EarlierHashes>,
    pub config: &'w Config,
    pub rule: &'static Rule,
    pub shared: Arc<SharedResults<'w>>,
}

/// The hashes that each changed lockfile had in the base commit, by the file's path today.
pub type EarlierHashes = HashMap<PathBuf, RecordedHashes>;

/// Results that are computed once per run, by the first rule that needs them.
#[derive(Default)]
pub struct SharedResults<'w> {
    /// The mismatches that no rule has taken yet. Two rules each take their part.
    pub mismatches: Mutex<Option<Vec<Mismatch<'w>>>>,
    suggestions: OnceLock<Suggestions<'w>>,
    protections: OnceLock<Option<Protections<'w>>>,
}

impl<'w> Context<'w> {
    pub fn manager(&self) -> Manager {
        self.workspace.manager
    }

    /// What the registry has under the name that `dependency` requests.
    pub fn published(&self, dependency: Dependency) -> Option<Published<'w>> {
        self.answers?.of(dependency)
    }

    /// The member that was probably intended by a `workspace:` name that no member has.
    pub fn suggest_sibling(&self, unknown: &str) -> Option<&Suggestion<'w>> {
        self.shared.suggestions.get_or_init(|| suggest_siblings(self.workspace)).get(unknown)
    }

    pub fn protections(&self) -> Option<&Protections<'w>> {
        self.shared.protections.get_or_init(|| Protections::of(self.workspace)).as_ref()
    }

    pub fn lock_reports(&self) -> impl Iterator<Item = (&'w Lock, &'w LockReport)> + use<'w> {
        self.workspace.locks.iter().zip(self.reports)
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

    /// A finding in a lockfile. It is less important if only a sample uses the lockfile.
    pub fn report_locked(
        &self,
        lockfile: &'w Document,
        span: Span,
        message: String,
    ) -> Finding<'w> {
        let finding = self.report_in(lockfile, span, message);
        finding.at_most(if lockfile.is_sample { Severity::Info } else { Severity::Warning })
    }

    /// Lowers the severity of a finding about an install that may never run. A sample's lockfile is
    /// often only a copy, but a documentation site is deployed.
    pub fn unless_unused(&self, lock: &Lock, finding: Finding<'w>) -> Finding<'w> {
        let is_unused =
            lock.document.is_sample && !samples::is_documentation(self.workspace, &lock.document);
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
        finding.concerning(Some(&document.section(key.section).name), Some(&key.name))
    }

    /// Marks a finding that says the manager refuses something. A later major version may accept
    /// it.
    pub fn refusal(&self, mut finding: Finding<'w>) -> Finding<'w> {
        finding.is_refusal = true;
        let manager = self.manager();
        let Some(verified) = manager.newer_than_verified() else { return finding };
        finding.message += &format!(
            " (as of {manager} {verified}, the newest release that rangelint knows; \
             your release may differ)"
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

    /// One of this rule's options, as it is set for `subject`.
    pub fn option<'s, Options: RuleOptions, T>(
        &self,
        subject: impl Into<Subject<'s>>,
        pick: fn(&'w Options) -> Option<T>,
    ) -> Option<T> {
        self.config.options(self.rule.id(), &[subject.into()]).find_map(pick)
    }
}
