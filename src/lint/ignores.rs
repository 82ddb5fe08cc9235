//! Runs the rules that judge the config's own `ignore` entries.

use super::filter::Filtered;
use super::runner::graded;
use super::session::Session;
use crate::config::Config;
use crate::rules::{Check, Finding, RULES};

impl Session {
    pub(super) fn judge_ignores<'s>(&'s self, filtered: &[Filtered]) -> Vec<Finding<'s>> {
        let with_ignores =
            self.configs.iter().enumerate().filter(|(_, config)| !config.ignores().is_empty());
        let judge = |(index, config): (usize, &'s Config)| {
            let governed: Vec<_> = self
                .projects
                .iter()
                .zip(filtered)
                .filter(|(project, _)| project.config == index)
                .collect();
            let is_sure = self.is_whole[index]
                && governed.iter().all(|(project, _)| project.workspace.is_complete());
            let is_idle = |entry: usize| {
                is_sure
                    && governed.iter().all(|(_, found)| !found.used_ignores.contains(&entry))
                    && self.has_run(config, &config.ignores()[entry].rule)
            };
            if governed.is_empty() { Vec::new() } else { judge_config(config, is_idle) }
        };
        with_ignores.flat_map(judge).collect()
    }
}

fn judge_config(config: &Config, is_idle: impl Fn(usize) -> bool) -> Vec<Finding<'_>> {
    let mut findings = Vec::new();
    for rule in RULES {
        let (Check::Ignore(check), Some(document)) = (rule.check, &config.document) else {
            continue;
        };
        for (index, ignore) in config.ignores().iter().enumerate() {
            findings.extend(
                check(rule, document, ignore, is_idle(index))
                    .and_then(|finding| graded(config, finding)),
            );
        }
    }
    findings
}
