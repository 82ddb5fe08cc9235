//! Takes out the findings that an ignore, the baseline or an earlier commit lets through.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use foldhash::HashSet;
use rayon::prelude::*;

use super::baseline::Baseline;
use super::fold::{fold, take_groups};
use super::identity::Identity;
use super::legacy::former_entry;
use super::merge::merge_at_sources;
use super::outcome::{Hidden, Outcome, Stale};
use super::runner::run;
use super::session::{Project, Session};
use crate::config::{Config, Severity, Subject};
use crate::rules::{Edit, Finding, Safety};
use crate::span::Span;

/// One project's findings, and the entries that were needed to hide some.
#[derive(Default)]
pub(super) struct Filtered<'s> {
    pub shown: Vec<Finding<'s>>,
    pub hidden: Vec<(Finding<'s>, Hidden<'s>)>,
    /// Indices into its config's `ignore`.
    pub used_ignores: HashSet<usize>,
    pub used_entries: HashSet<&'s Identity>,
    /// The used entries that an earlier release wrote differently, each with today's spelling.
    pub outdated_entries: Vec<(&'s Identity, Identity)>,
}

impl Session {
    pub fn lint(&self) -> Outcome<'_> {
        let filtered = self.filter_findings();
        let stale = self.count_stale(&filtered);
        self.outcome(filtered, stale)
    }

    pub(super) fn outcome<'s>(
        &'s self,
        mut filtered: Vec<Filtered<'s>>,
        stale: Stale,
    ) -> Outcome<'s> {
        let mut findings = self.judge_ignores(&filtered);
        let mended = self.base.as_ref().map(|base| {
            let hidden =
                filtered.iter().flat_map(|found| &found.hidden).map(|(finding, _)| finding);
            base.count_mended(
                filtered.iter().flat_map(|found| &found.shown).chain(hidden).chain(&findings),
            )
        });
        let mut hidden = self.take_inherited(&mut findings);
        let old_baseline = self.old_baseline(&filtered);
        for (project, filtered) in self.projects.iter().zip(&mut filtered) {
            filtered.hidden.extend(self.take_inherited(&mut filtered.shown));
            merge_at_sources(&mut filtered.shown);
            fold(&mut filtered.shown);
            let recorded = recorded_values(&filtered.hidden);
            fold_hidden(&mut filtered.hidden);
            filtered
                .shown
                .iter_mut()
                .for_each(|finding| self.complete(project, finding, &recorded));
            findings.append(&mut filtered.shown);
            hidden.append(&mut filtered.hidden);
        }
        let outcome = Outcome::new(findings, hidden, self.selected().collect(), stale, mended);
        Outcome { old_baseline, ..outcome }
    }

    /// The name of a baseline that has the old format, or an old entry that hides several causes.
    fn old_baseline(&self, filtered: &[Filtered]) -> Option<String> {
        for (project, found) in self.projects.iter().zip(filtered) {
            let Some(baseline) = project.baseline.map(|index| &self.baselines.all[index]) else {
                continue;
            };
            let mut replacements = found.outdated_entries.iter();
            if baseline.has_old_format() || replacements.any(|(_, entry)| entry.cause.is_some()) {
                return Some(self.files.name(&baseline.path));
            }
        }
        None
    }

    fn take_inherited<'s>(
        &self,
        findings: &mut Vec<Finding<'s>>,
    ) -> Vec<(Finding<'s>, Hidden<'s>)> {
        let Some(base) = &self.base else { return Vec::new() };
        let mut inherited = base.take_inherited(findings);
        merge_at_sources(&mut inherited);
        inherited.into_iter().map(|finding| (finding, Hidden::Inherited)).collect()
    }

    pub(super) fn filter_findings(&self) -> Vec<Filtered<'_>> {
        self.projects.par_iter().map(|project| self.filter_project(project)).collect()
    }

    fn filter_project<'s>(&'s self, project: &'s Project) -> Filtered<'s> {
        let config = &self.configs[project.config];
        let baseline = project.baseline.map(|index| &self.baselines.all[index]);
        let mut filtered = Filtered::default();
        let mut findings = run(project, config);
        let groups = take_groups(&mut findings);
        let singles = findings.into_iter().map(|finding| (finding, None));
        let mut folded = Vec::new();
        for group in groups {
            // Format 1 recorded only the first finding of a group, and hid the others with it.
            let entry = baseline.and_then(|baseline| entry_for_every_cause(&group[0], baseline));
            folded.extend(group.into_iter().map(|finding| (finding, entry)));
        }
        for (finding, group_entry) in singles.chain(folded) {
            if let Some(reason) = filtered.ignore(&finding, config) {
                filtered.hidden.push((finding, Hidden::Ignored(reason)));
            } else if baseline.is_some_and(|it| filtered.is_recorded(&finding, it, group_entry)) {
                filtered.hidden.push((finding, Hidden::Baselined));
            } else {
                filtered.shown.push(finding);
            }
        }
        filtered
    }

    /// Adds what is only worth working out for a finding that is shown.
    fn complete<'s>(&'s self, project: &'s Project, finding: &mut Finding<'s>, recorded: &Values) {
        let config = &self.configs[project.config];
        finding.advise_a_version(&project.context(config, finding.rule));
        if let Some(fix) = &mut finding.fix {
            let is_editable = |path: &PathBuf| {
                self.editable.as_ref().is_none_or(|editable| editable.contains(path))
            };
            fix.edits.retain(|edit| {
                edit.document.is_selected() && is_editable(&edit.document.source.path)
            });
        }
        let unhides = |edit: &Edit| recorded.contains(&(&*edit.document.source.name, edit.span));
        finding.fix.take_if(|fix| {
            fix.edits.is_empty() || (fix.safety == Safety::Safe && fix.edits.iter().any(unhides))
        });
    }
}

/// Hidden findings are counted and listed as they would be shown.
fn fold_hidden<'s>(hidden: &mut Vec<(Finding<'s>, Hidden<'s>)>) {
    let mut by_reason: Vec<(Hidden, Vec<Finding>)> = Vec::new();
    for (finding, why) in hidden.extract_if(.., |(finding, _)| finding.fold.is_some()) {
        match by_reason.iter_mut().find(|(other, _)| *other == why) {
            Some((_, findings)) => findings.push(finding),
            None => by_reason.push((why, vec![finding])),
        }
    }
    for (why, mut findings) in by_reason {
        fold(&mut findings);
        hidden.extend(findings.into_iter().map(|finding| (finding, why)));
    }
}

/// The entry without a cause for a finding that has causes. It hides all of them.
fn entry_for_every_cause<'s>(finding: &Finding, baseline: &'s Baseline) -> Option<&'s Identity> {
    if finding.causes.is_empty() || baseline.entries.is_empty() {
        return None;
    }
    let identity = Identity::new(finding, &finding.subject, baseline.folder());
    let exact = baseline.entries.get(&identity);
    exact.or_else(|| former_entry(&baseline.entries, &identity, finding.subject.specifier?))
}

/// Specifiers, each by its file's name and its place there.
type Values<'s> = HashSet<(&'s str, Span)>;

/// An old finding is known by its specifier's text, so respelling one would bring it back.
fn recorded_values<'s>(hidden: &[(Finding<'s>, Hidden)]) -> Values<'s> {
    let loud = hidden.iter().filter(|(finding, why)| {
        !matches!(why, Hidden::Ignored(_)) && finding.severity > Severity::Info
    });
    let dependencies = loud.flat_map(|(finding, _)| finding.dependencies());
    dependencies
        .map(|dependency| (&*dependency.document.source.name, dependency.value_span()))
        .collect()
}

impl<'s> Filtered<'s> {
    /// Hides what a baseline in `folder` hides once it has these entries.
    pub fn hide_recorded(&mut self, entries: &BTreeSet<Identity>, folder: &Path) {
        let is_recorded = |finding: &mut Finding| {
            is_covered(finding, |subject| {
                let needed = Identity::entries(finding, subject, folder);
                subject.document.fatal_defect().is_none()
                    && needed.iter().all(|entry| entries.contains(entry))
            })
        };
        let recorded = self.shown.extract_if(.., is_recorded);
        self.hidden.extend(recorded.map(|finding| (finding, Hidden::Baselined)));
    }

    /// The reason why the config lets the finding through.
    fn ignore(&mut self, finding: &Finding<'s>, config: &'s Config) -> Option<&'s str> {
        let (ignores, mut reason) = (config.ignores(), None);
        ignores.first()?;
        let is_ignored = is_covered(finding, |subject| {
            let mut matching =
                config.ignores_for(finding.rule.id(), &finding.selected_by(*subject));
            matching.retain(|&position| !ignores[position].has_expired());
            self.used_ignores.extend(&matching);
            reason =
                reason.or(matching.first().map(|&position| ignores[position].reason.0.as_str()));
            !matching.is_empty()
        });
        reason.filter(|_| is_ignored)
    }

    /// `group_entry` hides every finding that is folded with this one.
    fn is_recorded(
        &mut self,
        finding: &Finding,
        baseline: &'s Baseline,
        group_entry: Option<&'s Identity>,
    ) -> bool {
        if baseline.entries.is_empty() {
            return false;
        }
        if finding.causes.is_empty() {
            return self.has_every_subject(finding, baseline);
        }
        let needed = Identity::entries(finding, &finding.subject, baseline.folder());
        if let Some(old) = group_entry.or_else(|| entry_for_every_cause(finding, baseline)) {
            self.used_entries.insert(old);
            self.outdated_entries.extend(needed.into_iter().map(|entry| (old, entry)));
            return true;
        }
        let found: Vec<_> = needed.iter().filter_map(|entry| baseline.entries.get(entry)).collect();
        self.used_entries.extend(&found);
        found.len() == needed.len()
    }

    fn has_every_subject(&mut self, finding: &Finding, baseline: &'s Baseline) -> bool {
        let mut is_entry = |subject: &Subject| {
            let identity = Identity::new(finding, subject, baseline.folder());
            let entry = baseline.entries.get(&identity).or_else(|| {
                let former = former_entry(&baseline.entries, &identity, subject.specifier?)?;
                self.outdated_entries.push((former, identity));
                Some(former)
            });
            self.used_entries.extend(entry);
            entry.is_some() && subject.document.fatal_defect().is_none()
        };
        is_covered(finding, &mut is_entry)
    }
}

/// A finding with groups is covered when its uncovered uses all lie in one group. So a new use of
/// the common range stays quiet, and a new use of a tolerated odd one does not.
fn is_covered<'s>(finding: &Finding<'s>, mut covers: impl FnMut(&Subject<'s>) -> bool) -> bool {
    if finding.groups.is_empty() {
        return covers(&finding.subject);
    }
    let uncovered = finding
        .groups
        .iter()
        .map(|group| group.uses.iter().filter(|&&dependency| !covers(&dependency.into())).count());
    uncovered.filter(|&count| count > 0).count() <= 1
}
