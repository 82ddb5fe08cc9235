//! The closing lines: how much was found, what was hidden, and what can be fixed.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::Palette;
use crate::config::Severity;
use crate::lint::{Hidden, Outcome};
use crate::phrase::{counted, listed, listed_briefly, quoted};
use crate::registry::Remarks;
use crate::rules::Safety;
use crate::syntax::{mask, printable};

const MAX_NAMES: usize = 3;

/// The totals of a run, for the last lines of a report and for `summary` in JSON.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Summary {
    pub packages: usize,
    pub errors: usize,
    pub warnings: usize,
    pub infos: usize,
    pub ignored: usize,
    pub baselined: usize,
    /// The findings that the earlier commit has too, and those that only it has.
    pub inherited: usize,
    pub mended: usize,
    /// The earlier commit, as the user named it.
    #[serde(skip)]
    pub since: Option<String>,
    pub stale: usize,
    #[serde(skip)]
    pub stale_matters: bool,
    /// The name of a baseline that should be rewritten in the current format.
    #[serde(skip)]
    pub old_baseline: Option<String>,
    #[serde(skip)]
    pub hides_unchecked_lockfile: bool,
    pub safe_fixes: usize,
    pub unsafe_fixes: usize,
    pub fixed: usize,
    /// The most severe first, and among equals the most frequent.
    pub rules: Vec<RuleCount>,
    /// The folders of projects that only `--all` would lint.
    pub unlinted: Vec<String>,
    pub unasked: Vec<Unasked>,
}

/// A package that the registry could not be asked about in full.
#[derive(Debug, Serialize)]
pub struct Unasked {
    package: String,
    cause: String,
}

impl Unasked {
    pub fn list(remarks: &Remarks) -> Vec<Self> {
        let each = remarks.not_queried.iter().flat_map(|(cause, names)| {
            names
                .iter()
                .map(|name| Self { package: name.to_string(), cause: mask(cause).into_owned() })
        });
        each.collect()
    }

    /// "Not checked online: 2 packages (`a` and `b`)."
    pub fn sentence(all: &[Self]) -> Option<String> {
        let names = listed_briefly(all.iter().map(|unasked| quoted(&unasked.package)), MAX_NAMES);
        (!all.is_empty())
            .then(|| format!("Not checked online: {} ({names}).", counted(all.len(), "package")))
    }
}

#[derive(Debug, Serialize)]
pub struct RuleCount {
    rule: &'static str,
    severity: Severity,
    count: usize,
}

impl Summary {
    pub fn of(outcome: &Outcome) -> Self {
        Self {
            packages: outcome.packages(),
            errors: outcome.count(Severity::Error),
            warnings: outcome.count(Severity::Warning),
            infos: outcome.count(Severity::Info),
            ignored: outcome.count_hidden(|why| matches!(why, Hidden::Ignored(_))),
            baselined: outcome.count_hidden(|why| why == Hidden::Baselined),
            inherited: outcome.count_hidden(|why| why == Hidden::Inherited),
            mended: outcome.fixed_since.unwrap_or(0),
            since: None,
            stale: outcome.stale.count,
            stale_matters: outcome.stale.matters,
            old_baseline: outcome.old_baseline.clone(),
            hides_unchecked_lockfile: outcome.hides_unchecked_lockfile(),
            safe_fixes: outcome.fixable(Safety::Safe),
            unsafe_fixes: outcome.fixable(Safety::Unsafe),
            fixed: 0,
            rules: count_by_rule(outcome),
            unlinted: Vec::new(),
            unasked: Vec::new(),
        }
    }

    /// "Found 1 error and 2 warnings in 5 packages."
    pub(super) fn verdict(&self, palette: Palette) -> String {
        let packages = counted(self.packages, "package");
        let counts = [
            (Severity::Error, self.errors),
            (Severity::Warning, self.warnings),
            (Severity::Info, self.infos),
        ];
        let new = if self.since.is_some() { "new " } else { "" };
        let found = counts.into_iter().filter(|(_, count)| *count > 0).map(|(severity, count)| {
            palette.severity(severity, counted(count, &format!("{new}{severity}"))).to_string()
        });
        match listed(found, "and") {
            _ if self.packages == 0 && self.errors == 0 => {
                "No problems: the named files are excluded, or hold no package.".to_owned()
            }
            nothing if nothing.is_empty() && !self.unasked.is_empty() => {
                format!("Found nothing in {packages}, but the check is incomplete.")
            }
            nothing if nothing.is_empty() && self.hides_unchecked_lockfile => {
                format!("Found nothing new in {packages}, but a lockfile was not fully checked.")
            }
            nothing if nothing.is_empty() => {
                let has_past = self.baselined > 0 || self.since.is_some();
                let none = palette.good(if has_past { "No new problems" } else { "No problems" });
                format!("{none} in {packages}.")
            }
            found => format!("Found {found} in {packages}."),
        }
    }

    pub fn write(&self, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.verdict(palette))?;
        for of_severity in self.rules.chunk_by(|a, b| a.severity == b.severity) {
            let severity = of_severity[0].severity;
            let counts: Vec<String> =
                of_severity.iter().map(|rule| format!("{} {}", rule.count, rule.rule)).collect();
            let lead = palette.severity(severity, format!("{:9}", format!("{severity}s:")));
            writeln!(out, "  {lead} {}", counts.join(", "))?;
        }
        self.remarks().iter().try_for_each(|remark| writeln!(out, "{remark}"))
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let hidden = [(self.baselined, "by the baseline"), (self.ignored, "by `ignore`")];
        let hidden = hidden
            .iter()
            .filter(|tally| tally.0 > 0)
            .map(|(count, by)| format!("{} {by}", counted(*count, "finding")));
        let fixes = [(self.safe_fixes, "--fix"), (self.unsafe_fixes, "--fix --unsafe-fixes")];
        let fixes = fixes
            .iter()
            .filter(|tally| tally.0 > 0)
            .map(|(count, flags)| format!("{count} with `{flags}`"));
        let hidden = listed(hidden, "and");
        let fixes = listed(fixes, "and");
        let remarks = [
            Unasked::sentence(&self.unasked),
            self.since.as_ref().map(|since| {
let inherited = counted(self.inherited, "finding");
let since = quoted(since);
                format!(
                    "Since {}: {inherited} inherited, {} mended.",
                    printable(&since),
                    self.mended
                )
            }),
            (!self.unlinted.is_empty()).then(|| {
                let folders = self.unlinted.iter().map(|folder| printable(folder).into_owned());
                format!(
                    "Not linted: {} with a lockfile, outside the workspace ({}). Use `--all`.",
                    counted(self.unlinted.len(), "project"),
                    listed_briefly(folders, MAX_NAMES)
                )
            }),
            (!hidden.is_empty()).then(|| format!("Hidden: {hidden}.")),
            self.stale_matters.then(|| {
                format!(
                    "Stale: {}, which `--prune-baseline` drops.",
                    counted(self.stale, "baseline entry")
                )
            }),
            self.old_baseline.as_ref().map(|name| {
                format!(
                    "Note: {} has entries of format 1, where one entry can also hide later problems \
                     in a lockfile. Rewrite it with `--prune-baseline`, which accepts nothing new.",
                    printable(name)
                )
            }),
            (!fixes.is_empty()).then(|| {
                format!("Fixable: {fixes}. Run an install afterwards, to update the lockfile.")
            }),
            (self.fixed > 0).then(|| {
                format!(
                    "Applied {}. Run an install to update the lockfile.",
                    counted(self.fixed, "fix")
                )
            }),
        ];
        remarks.into_iter().flatten().collect()
    }
}

fn count_by_rule(outcome: &Outcome) -> Vec<RuleCount> {
    let mut counts: BTreeMap<(&str, Severity), usize> = BTreeMap::new();
    for finding in &outcome.findings {
        *counts.entry((finding.rule.id(), finding.severity)).or_default() += 1;
    }
    let mut rules: Vec<RuleCount> = counts
        .into_iter()
        .map(|((rule, severity), count)| RuleCount { rule, severity, count })
        .collect();
    rules.sort_by_key(|rule| Reverse((rule.severity, rule.count)));
    rules
}
