//! Runs the rules that judge the config's own `ignore` entries.

use super::filter::Filtered;
use super::runner::graded;
use super::session::Session;
use crate::config::Config;
use crate::rules::{Check, Finding, RULES};

impl Session {
    pub(super) fn judge_ignores<'s>(&'s self, filtered: &[Filtered]) -> Vec<Finding<'s>> {
        let with_ignores =
            self.configs.iter().enumerate().filter(|(_, it)| !it.ignores().is_empty());
        let judge = |(index, config): (usize, &'s Config)| {
            let governed: Vec<_> =
                self.projects.iter().zip(filtered).filter(|(it, _)| it.config == index).collect();
            let is_sure =
                self.is_whole[index] && governed.iter().all(|(it, _)| it.workspace.is_complete());
            let is_idle = |entry: usize| {
                is_sure
                    && governed.iter().all(|(_, it)| !it.used_ignores.contains(&entry))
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
                check(rule, document, ignore, is_idle(index)).and_then(|it| graded(config, it)),
            );
        }
    }
    findings
}
