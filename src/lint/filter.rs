//! Removes the findings that an ignore, the baseline or an earlier commit hides.

use std::path::Path;

use foldhash::HashSet;
use rayon::prelude::*;

use super::baseline::{Baseline, BaselineUse, Identity, entry_for_every_cause, is_covered};
use super::fold::{fold, take_groups};
use super::merge::merge_at_sources;
use super::outcome::{Hidden, Outcome, Stale};
use super::overlap::drop_overlaps;
use super::runner;
use super::session::{Project, Session};
use crate::config::{Config, Severity};
use crate::rules::{Finding, Safety, advise_a_version};
use crate::span::Span;

type HiddenFindings<'s> = Vec<(Finding<'s>, Hidden<'s>)>;

/// Specifiers, each by its file's name and its span there.
type SpecifierSpans<'s> = HashSet<(&'s str, Span)>;

/// One project's findings, and the entries that were needed to hide some.
#[derive(Default)]
pub(super) struct Filtered<'s> {
    pub shown: Vec<Finding<'s>>,
    pub hidden: HiddenFindings<'s>,
    /// Positions in the `ignore` list of the project's config.
    pub used_ignores: HashSet<usize>,
    pub baseline: BaselineUse<'s>,
}

impl Session {
    pub fn lint(&self) -> Outcome<'_> {
        let filtered = self.filter_findings();
        let stale = self.count_stale(&filtered);
        self.outcome(filtered, stale)
    }

    pub(super) fn filter_findings(&self) -> Vec<Filtered<'_>> {
        self.projects.par_iter().map(|project| self.filter_project(project)).collect()
    }

    fn filter_project<'s>(&'s self, project: &'s Project) -> Filtered<'s> {
        let config = self.config_of(project);
        let baseline = self.baseline_of(project);
        let mut findings = runner::run(self, project);
        let groups = take_groups(&mut findings);
        let mut filtered = Filtered::default();
        for finding in findings {
            filtered.add(finding, config, baseline, None);
        }
        for group in groups {
            // Format 1 recorded only the first finding of a group, and hid the others with it.
            let entry = baseline.and_then(|baseline| entry_for_every_cause(&group[0], baseline));
            for finding in group {
                filtered.add(finding, config, baseline, entry);
            }
        }
        filtered
    }

    pub(super) fn outcome<'s>(&'s self, filtered: Vec<Filtered<'s>>, stale: Stale) -> Outcome<'s> {
        let mut findings = self.check_ignores(&filtered);
        let fixed_since = self.count_fixed_since(&filtered, &findings);
        let old_baseline = self.old_baseline(&filtered);
        let mut hidden = self.take_inherited(&mut findings);
        for (project, mut filtered) in self.projects.iter().zip(filtered) {
            drop_overlaps(&mut filtered.shown, &filtered.hidden);
            filtered.hidden.extend(self.take_inherited(&mut filtered.shown));
            merge_at_sources(&mut filtered.shown);
            fold(&mut filtered.shown);
            let recorded = recorded_specifiers(&filtered.hidden);
            fold_hidden(&mut filtered.hidden);
            for finding in &mut filtered.shown {
                self.complete(project, finding, &recorded);
            }
            findings.append(&mut filtered.shown);
            hidden.append(&mut filtered.hidden);
        }
        let files = self.selected().collect();
        Outcome { findings, hidden, files, stale, fixed_since, old_baseline }.sorted()
    }

    fn count_fixed_since<'s>(
        &self,
        filtered: &'s [Filtered<'s>],
        of_configs: &'s [Finding<'s>],
    ) -> Option<usize> {
        let base = self.base.as_ref()?;
        let shown = filtered.iter().flat_map(|project| &project.shown);
        let hidden =
            filtered.iter().flat_map(|project| &project.hidden).map(|(finding, _)| finding);
        Some(base.count_fixed(shown.chain(hidden).chain(of_configs)))
    }

    /// The name of a baseline that has the old format, or an old entry that hides several causes.
    fn old_baseline(&self, filtered: &[Filtered]) -> Option<String> {
        for (project, found) in self.projects.iter().zip(filtered) {
            let Some(baseline) = self.baseline_of(project) else {
                continue;
            };
            if baseline.has_old_format()
                || found.baseline.outdated.iter().any(|(_, entry)| entry.cause.is_some())
            {
                return Some(self.files.name(&baseline.path));
            }
        }
        None
    }

    fn take_inherited<'s>(&self, findings: &mut Vec<Finding<'s>>) -> HiddenFindings<'s> {
        let Some(base) = &self.base else {
            return Vec::new();
        };
        let mut inherited = base.take_inherited(findings);
        merge_at_sources(&mut inherited);
        inherited.into_iter().map(|finding| (finding, Hidden::Inherited)).collect()
    }

    /// Adds the details that are computed only for a visible finding, and drops a fix that must not
    /// be applied.
    fn complete<'s>(
        &'s self,
        project: &'s Project,
        finding: &mut Finding<'s>,
        recorded: &SpecifierSpans,
    ) {
        advise_a_version(&self.context(project, finding.rule), finding);
        let Some(fix) = &mut finding.fix else {
            return;
        };
        fix.edits.retain(|edit| {
            edit.document.is_selected() && self.is_editable(&edit.document.source.path)
        });
        let revives_a_finding = fix.safety == Safety::Safe
            && fix
                .edits
                .iter()
                .any(|edit| recorded.contains(&(&*edit.document.source.name, edit.span)));
        if fix.edits.is_empty() || revives_a_finding {
            finding.fix = None;
        }
    }

    fn is_editable(&self, path: &Path) -> bool {
        self.editable.as_ref().is_none_or(|editable| editable.contains(path))
    }
}

impl<'s> Filtered<'s> {
    fn add(
        &mut self,
        finding: Finding<'s>,
        config: &'s Config,
        baseline: Option<&'s Baseline>,
        group_entry: Option<&'s Identity>,
    ) {
        if let Some(reason) = self.reason_to_ignore(&finding, config) {
            self.hidden.push((finding, Hidden::Ignored(reason)));
        } else if baseline
            .is_some_and(|baseline| self.baseline.hides(baseline, &finding, group_entry))
        {
            self.hidden.push((finding, Hidden::Baselined));
        } else {
            self.shown.push(finding);
        }
    }

    fn reason_to_ignore(&mut self, finding: &Finding<'s>, config: &'s Config) -> Option<&'s str> {
        let ignores = config.ignores();
        if ignores.is_empty() {
            return None;
        }
        let mut first_match = None;
        let is_ignored = is_covered(finding, |subject| {
            let mut matching =
                config.ignores_for(finding.rule.id(), &finding.selected_by(*subject));
            matching.retain(|&position| !ignores[position].has_expired());
            self.used_ignores.extend(&matching);
            first_match = first_match.or(matching.first().copied());
            !matching.is_empty()
        });
        if is_ignored { Some(&ignores[first_match?].reason.0) } else { None }
    }
}

/// Hidden findings are counted and listed as they would be shown.
fn fold_hidden(hidden: &mut HiddenFindings) {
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

/// An old finding is recognised by its specifier's text, so changing that text would bring it back.
fn recorded_specifiers<'s>(hidden: &[(Finding<'s>, Hidden)]) -> SpecifierSpans<'s> {
    let mut spans = SpecifierSpans::default();
    for (finding, why) in hidden {
        if matches!(why, Hidden::Ignored(_)) || finding.severity <= Severity::Info {
            continue;
        }
        for dependency in finding.dependencies() {
            spans.insert((&dependency.document.source.name, dependency.value_span()));
        }
    }
    spans
}
