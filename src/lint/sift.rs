//! Takes out the findings that an ignore or the baseline lets through.

use foldhash::HashSet;
use rayon::prelude::*;

use super::identity::Identity;
use super::outcome::{Hidden, Outcome};
use super::runner::{graded, run};
use super::session::{Project, Session};
use crate::config::{Config, Ignore, Subject};
use crate::rules::{Check, Context, Finding, RULES};

/// One project's findings, and the entries that were needed to hide some.
#[derive(Default)]
pub(super) struct Sifted<'s> {
    pub shown: Vec<Finding<'s>>,
    pub hidden: Vec<(Finding<'s>, Hidden<'s>)>,
    /// Indices into its config's `ignore`.
    used_ignores: HashSet<usize>,
    pub used_entries: HashSet<&'s Identity>,
}

impl Session {
    pub fn lint(&self) -> Outcome<'_> {
        let mut sifted = self.sift();
        let stale = (0..self.baselines.all.len())
            .map(|index| self.stale_entries(index, &sifted).len())
            .sum();
        let mut findings = self.judge_ignores(&sifted);
        let mut hidden = Vec::new();
        for (project, sifted) in self.projects.iter().zip(&mut sifted) {
            sifted.shown.iter_mut().for_each(|finding| self.complete(project, finding));
            findings.append(&mut sifted.shown);
            hidden.append(&mut sifted.hidden);
        }
        Outcome::new(findings, hidden, self.selected().collect(), stale)
    }

    pub(super) fn sift(&self) -> Vec<Sifted<'_>> {
        self.projects.par_iter().map(|project| self.sift_project(project)).collect()
    }

    fn sift_project<'s>(&'s self, project: &'s Project) -> Sifted<'s> {
        let config = &self.configs[project.config];
        let baseline = project
            .baseline
            .map(|index| &self.baselines.all[index])
            .filter(|it| !it.entries.is_empty());
        let in_force: Vec<(usize, &Ignore)> =
            config.ignores().iter().enumerate().filter(|(_, it)| !it.has_expired()).collect();
        let mut sifted = Sifted::default();
        for finding in run(&project.workspace, config) {
            let mut reason = None;
            let is_ignored = !in_force.is_empty()
                && is_covered(&finding, |subject| {
                    let own = in_force.iter().filter(|(_, it)| {
                        it.rule == finding.rule.id() && config.covers(it, subject)
                    });
                    own.map(|&(index, ignore)| {
                        sifted.used_ignores.insert(index);
                        reason.get_or_insert(ignore.reason.0.as_str());
                    })
                    .count()
                        > 0
                });
            let is_baselined = !is_ignored
                && baseline.is_some_and(|baseline| {
                    is_covered(&finding, |subject| {
                        let entry = baseline.entries.get(&Identity::new(
                            &finding,
                            subject,
                            baseline.folder(),
                        ));
                        sifted.used_entries.extend(entry);
                        entry.is_some() && subject.document.fatal_defect().is_none()
                    })
                });
            match reason.filter(|_| is_ignored) {
                Some(reason) => sifted.hidden.push((finding, Hidden::Ignored(reason))),
                None if is_baselined => sifted.hidden.push((finding, Hidden::Baselined)),
                None => sifted.shown.push(finding),
            }
        }
        sifted
    }

    /// Adds what is only worth working out for a finding that is shown.
    fn complete<'s>(&'s self, project: &'s Project, finding: &mut Finding<'s>) {
        let config = &self.configs[project.config];
        finding.consult_lockfile(&Context {
            workspace: &project.workspace,
            config,
            rule: finding.rule,
        });
        if let Some(fix) = &mut finding.fix {
            fix.edits.retain(|edit| edit.document.is_selected());
        }
        finding.fix.take_if(|fix| fix.edits.is_empty());
    }

    fn judge_ignores(&self, sifted: &[Sifted]) -> Vec<Finding<'_>> {
        let with_ignores =
            self.configs.iter().enumerate().filter(|(_, it)| !it.ignores().is_empty());
        let judge = |(index, config)| {
            let governed: Vec<_> =
                self.projects.iter().zip(sifted).filter(|(it, _)| it.config == index).collect();
            let is_sure =
                self.is_whole[index] && governed.iter().all(|(it, _)| it.workspace.is_complete());
            let is_idle = |entry: usize| {
                is_sure && governed.iter().all(|(_, it)| !it.used_ignores.contains(&entry))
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
            let is_idle = is_idle(index) && !config.is_forced_off(&ignore.rule);
            findings
                .extend(check(rule, document, ignore, is_idle).and_then(|it| graded(config, it)));
        }
    }
    findings
}

/// A finding with camps is covered once the uses that are not all lie in one camp. So a new use
/// of the common range stays quiet, and a new use of a tolerated odd one does not.
fn is_covered(finding: &Finding, mut covers: impl FnMut(&Subject) -> bool) -> bool {
    if finding.camps.is_empty() {
        return covers(&finding.subject);
    }
    let uncovered = finding
        .camps
        .iter()
        .map(|camp| camp.uses.iter().filter(|&&it| !covers(&it.into())).count());
    uncovered.filter(|&count| count > 0).count() <= 1
}
