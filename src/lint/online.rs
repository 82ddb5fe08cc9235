//! Queries the registry before the rules run.

use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::plan::{Online, Plan};
use super::session::Session;
use crate::config::{Config, Severity};
use crate::registry::{Advisories, LockedAdvisories, LockedQuery, Query, SettingsRoot, own_names};
use crate::resolve::tree::Tree;
use crate::rules::{Group, rule_by_id};

const RANGE_RULE: &str = "vulnerable-range";
const TREE_RULE: &str = "vulnerable-version";

impl Session {
    /// Fills in each project's answers. The base of a comparison sends no queries of its own.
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
        let mut audits = Vec::new();
        for project in &self.projects {
            let workspace = &project.workspace;
            let root = SettingsRoot {
                files: &self.files,
                folder: &workspace.root,
                manager: workspace.manager,
            };
            let config = self.config_of(project);
            let own = &own[&*workspace.nesting.top];
            let for_ranges = online.advisories(config, RANGE_RULE);
            let for_tree = match online.advisories(config, TREE_RULE) {
                Advisories::Wanted if for_ranges == Advisories::Unwanted => Advisories::Optional,
                need => need,
            };
            let advisories = for_ranges.max(for_tree);
            let mut query = Query { advisories, is_for_base, ..Query::of(workspace, own) };
            let mut audit = LockedAdvisories::default();
            if for_tree != Advisories::Unwanted {
                let trees: Vec<Tree> = Tree::all(workspace).collect();
                audit = online
                    .registries
                    .audit(root, &LockedQuery::new(&trees, own, for_tree, is_for_base));
                for tree in &trees {
                    audit.extend_query(tree, &mut query);
                }
            }
            queries.push((root, query));
            audits.push(audit);
        }
        let answers = online.registries.query(&queries);
        for ((project, answers), audit) in self.projects.iter_mut().zip(answers).zip(audits) {
            project.answers = Some(answers.with_locked(audit));
        }
    }

    /// Whether the rule ran with all the data that it needs.
    pub(super) fn has_run(&self, config: &Config, rule: &str) -> bool {
        if config.is_forced_off(rule) || (rule == "changed-integrity" && self.base.is_none()) {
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
    /// How much the run needs the advisories that `rule` reports.
    fn advisories(&self, config: &Config, rule: &str) -> Advisories {
        let Some(rule) = rule_by_id(rule).filter(|rule| config.may_run(rule.info)) else {
            return if self.shows_advisories { Advisories::Wanted } else { Advisories::Unwanted };
        };
        match config.chosen_severity(rule.info, &[]) {
            Some(Severity::Warning | Severity::Error) => Advisories::Required,
            _ => Advisories::Wanted,
        }
    }
}
