//! Asks the registry before the rules run.

use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::plan::{Online, Plan};
use super::session::Session;
use crate::config::{Config, Severity};
use crate::registry::{Advisories, Asker, Questions, own_names};
use crate::rules::{Group, RULES};

const ADVISORY_RULE: &str = "vulnerable-range";

impl Session {
    /// Fills in each project's answers. For the base of a comparison, only what is already known is
    /// used.
    pub(super) fn ask_registry(&mut self, plan: &Plan, is_for_base: bool) {
        let Some(online) = &plan.online else { return };
        // A project beside a workspace may well name that workspace's members.
        let mut own: HashMap<&Path, HashSet<&str>> = HashMap::default();
        for workspace in self.workspaces() {
            own.entry(&workspace.nesting.top).or_default().extend(own_names(workspace));
        }
        let questions = self.projects.iter().map(|project| {
            let workspace = &project.workspace;
            let asker =
                Asker { files: &self.files, root: &workspace.root, manager: workspace.manager };
            let advisories = online.advisories(&self.configs[project.config]);
            let names = Questions::of(workspace, &own[&*workspace.nesting.top]);
            (asker, Questions { advisories, is_for_base, ..names })
        });
        let answers = online.registry.ask(&questions.collect::<Vec<_>>());
        self.projects
            .iter_mut()
            .zip(answers)
            .for_each(|(project, answers)| project.answers = Some(answers));
    }

    /// Whether a finding of the rule would have been made, if there were one.
    pub(super) fn has_run(&self, config: &Config, rule: &str) -> bool {
        let is_online =
            || RULES.iter().any(|other| other.group == Group::Registry && other.id() == rule);
        let is_answered = || {
            let mut answers = self.projects.iter().map(|project| project.answers.as_ref());
            answers.all(|answers| answers.is_some_and(|answers| answers.is_complete))
        };
        !config.is_forced_off(rule) && (!is_online() || is_answered())
    }
}

impl Online {
    fn advisories(&self, config: &Config) -> Advisories {
        let rule = RULES.iter().find(|rule| rule.id() == ADVISORY_RULE).map(|rule| rule.info);
        match rule
            .filter(|&rule| config.may_run(rule))
            .map(|rule| config.chosen_severity(rule, &[]))
        {
            Some(Some(Severity::Warning | Severity::Error)) => Advisories::Required,
            None if !self.shows_advisories => Advisories::Unwanted,
            _ => Advisories::Wanted,
        }
    }
}
