//! Runs the rules that check the config's own `ignore` entries.

use super::filter::Filtered;
use super::runner::graded;
use super::session::Session;
use crate::rules::{Check, Finding, RULES};

impl Session {
    pub(super) fn check_ignores<'s>(&'s self, filtered: &[Filtered]) -> Vec<Finding<'s>> {
        let mut findings = Vec::new();
        for (index, config) in self.configs.iter().enumerate() {
            let Some(document) = &config.document else {
                continue;
            };
            let Some(unused) = self.unused_ignores(index, filtered) else {
                continue;
            };
            for rule in RULES {
                let Check::Ignore(check) = rule.check else {
                    continue;
                };
                for (ignore, &is_unused) in config.ignores().iter().zip(&unused) {
                    let finding = check(rule, document, ignore, is_unused);
                    findings.extend(finding.and_then(|finding| graded(config, finding)));
                }
            }
        }
        findings
    }

    /// For each ignore of a config, whether it is known to match nothing. `None` if the config has
    /// no ignores, or governs no project of this run.
    fn unused_ignores(&self, index: usize, filtered: &[Filtered]) -> Option<Vec<bool>> {
        let config = &self.configs[index];
        if config.ignores().is_empty() {
            return None;
        }
        let governed: Vec<_> = self
            .projects
            .iter()
            .zip(filtered)
            .filter(|(project, _)| project.config == index)
            .collect();
        if governed.is_empty() {
            return None;
        }
        let has_seen_all = self.is_whole[index]
            && governed.iter().all(|(project, _)| project.workspace.is_complete());
        let mut unused = Vec::new();
        for (position, ignore) in config.ignores().iter().enumerate() {
            let is_used = governed.iter().any(|(_, found)| found.used_ignores.contains(&position));
            unused.push(has_seen_all && !is_used && self.has_run(config, &ignore.rule));
        }
        Some(unused)
    }
}
