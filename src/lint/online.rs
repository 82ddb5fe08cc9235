//! Queries the registry before the rules run.

use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::plan::{Online, Plan};
use super::session::Session;
use crate::config::{Config, Severity};
use crate::registry::{Advisories, Query, SettingsRoot, own_names};
use crate::rules::{Group, rule_by_id};

const ADVISORY_RULE: &str = "vulnerable-range";

impl Session {
    /// Fills in each project's answers. The base of a comparison gets only what is already known.
    pub(super) fn query_registry(&mut self, plan: &Plan, is_for_base: bool) {
        let Some(online) = &plan.online else {
            return;
        };
        // A project beside a workspace may depend on that workspace's members.
        let mut own: HashMap<&Path, HashSet<&str>> = HashMap::default();
        for workspace in self.workspaces() {
            own.entry(&workspace.nesting.top).or_default().extend(own_names(workspace));
        }
        let mut queries = Vec::new();
        for project in &self.projects {
            let workspace = &project.workspace;
            let root = SettingsRoot {
                files: &self.files,
                folder: &workspace.root,
                manager: workspace.manager,
            };
            let advisories = online.advisories(self.config_of(project));
            let names = Query::of(workspace, &own[&*workspace.nesting.top]);
            queries.push((root, Query { advisories, is_for_base, ..names }));
        }
        let answers = online.registries.query(&queries);
        for (project, answers) in self.projects.iter_mut().zip(answers) {
            project.answers = Some(answers);
        }
    }

    /// Whether the rule would have made a finding, if there were one to make.
    pub(super) fn has_run(&self, config: &Config, rule: &str) -> bool {
        if config.is_forced_off(rule) {
            return false;
        }
        let is_online = rule_by_id(rule).is_some_and(|rule| rule.group == Group::Registry);
        !is_online
            || self
                .projects
                .iter()
                .all(|project| project.answers.as_ref().is_some_and(|answers| answers.is_complete))
    }
}

impl Online {
    fn advisories(&self, config: &Config) -> Advisories {
        let Some(rule) = rule_by_id(ADVISORY_RULE).filter(|rule| config.may_run(rule.info)) else {
            return if self.shows_advisories { Advisories::Wanted } else { Advisories::Unwanted };
        };
        match config.chosen_severity(rule.info, &[]) {
            Some(Severity::Warning | Severity::Error) => Advisories::Required,
            _ => Advisories::Wanted,
        }
    }
}
