//! The closing lines: how much was found, what was hidden, and what can be fixed.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io;

use serde::Serialize;

use super::{Output, Palette, say};
use crate::config::Severity;
use crate::lint::{Hidden, Outcome};
use crate::phrase::{counted, listed, listed_briefly, quoted};
use crate::registry::Remarks;
use crate::rules::Safety;
use crate::syntax::{Printable, compose, printable};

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
    /// What a run with `--fix` did.
    #[serde(skip)]
    pub fix_remarks: Vec<String>,
    /// The most severe first, and among equals the most frequent.
    pub rules: Vec<RuleCount>,
    /// The folders of projects that only `--all` would lint.
    pub unlinted: Vec<String>,
    pub unasked: Vec<NotQueried>,
}

/// A package that the registry could not be queried about in full.
#[derive(Debug, Serialize)]
pub struct NotQueried {
    package: String,
    cause: String,
}

impl NotQueried {
    pub fn list(remarks: &Remarks) -> Vec<Self> {
        let mut all = Vec::new();
        for (cause, names) in &remarks.not_queried {
            for name in names {
                all.push(Self { package: name.to_string(), cause: cause.to_string() });
            }
        }
        all
    }

    /// "Not checked online: 2 packages (`a` and `b`)."
    pub fn sentence(all: &[Self]) -> Option<String> {
        if all.is_empty() {
            return None;
        }
        let names = listed_briefly(all.iter().map(|unasked| quoted(&unasked.package)), MAX_NAMES);
        Some(format!("Not checked online: {} ({names}).", counted(all.len(), "package")))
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
            fix_remarks: Vec::new(),
            rules: count_by_rule(outcome),
            unlinted: Vec::new(),
            unasked: Vec::new(),
        }
    }

    /// "Found 1 error and 2 warnings in 5 packages."
    pub(super) fn verdict(&self, palette: Palette) -> Printable {
        if self.packages == 0 && self.errors == 0 {
            return Printable::of("Nothing to lint: no package.json was selected.");
        }
        let packages = printable(&counted(self.packages, "package"));
        let found = self.found(palette);
        if !found.is_empty() {
            compose!("Found {found} in {packages}.", found, packages)
        } else if !self.unasked.is_empty() {
            compose!("Found nothing in {packages}, but the check is incomplete.", packages)
        } else if self.hides_unchecked_lockfile {
            compose!(
                "Found nothing new in {packages}, but a lockfile was not fully checked.",
                packages,
            )
        } else {
            let has_past = self.baselined > 0 || self.since.is_some();
            let none = palette.good(if has_past { "No new problems" } else { "No problems" });
            compose!("{none} in {packages}.", none, packages)
        }
    }

    /// "1 error and 2 warnings"
    fn found(&self, palette: Palette) -> Printable {
        let counts = [
            (Severity::Error, self.errors),
            (Severity::Warning, self.warnings),
            (Severity::Info, self.infos),
        ];
        let new = if self.since.is_some() { "new " } else { "" };
        let mut found = Vec::new();
        for (severity, count) in counts {
            if count > 0 {
                let text = printable(&counted(count, &format!("{new}{severity}")));
                found.push(Printable::of(palette.severity(severity, text)));
            }
        }
        Printable::listed(found)
    }

    pub fn write(&self, palette: Palette, out: &mut Output) -> io::Result<()> {
        out.line(self.verdict(palette))?;
        for of_severity in self.rules.chunk_by(|a, b| a.severity == b.severity) {
            let severity = of_severity[0].severity;
            let counts: Vec<String> =
                of_severity.iter().map(|rule| format!("{} {}", rule.count, rule.rule)).collect();
            let title = compose!("{severity}s:", severity);
            say!(
                out,
                "  {title} {counts}",
                title = palette.severity(severity, compose!("{title:9}", title)),
                counts = printable(&counts.join(", ")),
            )?;
        }
        for remark in self.remarks() {
            out.line(printable(&remark))?;
        }
        Ok(())
    }

    pub(super) fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::from_iter(NotQueried::sentence(&self.unasked));
        if let Some(since) = &self.since {
            let since = quoted(since);
            let inherited = counted(self.inherited, "existing finding");
            remarks.push(format!(
                "Compared with {since}: {inherited} not shown, {} fixed.",
                self.mended
            ));
        }
        if !self.unlinted.is_empty() {
            let projects = counted(self.unlinted.len(), "project");
            let folders = listed_briefly(self.unlinted.iter().cloned(), MAX_NAMES);
            remarks.push(format!(
                "Not linted: {projects} with a lockfile, outside the workspace ({folders}). \
                 Use `--all`."
            ));
        }
        remarks.extend(self.hidden_remark());
        if self.stale_matters {
            let entries = counted(self.stale, "baseline entry");
            remarks.push(format!("Stale: {entries}, which `--prune-baseline` removes."));
        }
        if let Some(name) = &self.old_baseline {
            remarks.push(format!(
                "Note: {name} is in format 1, where one entry can also hide later problems in a \
                 lockfile. Upgrade it with `--prune-baseline`, which does not accept any new finding."
            ));
        }
        remarks.extend(self.fixable_remark());
        remarks.extend(self.fix_remarks.iter().cloned());
        remarks
    }

    fn hidden_remark(&self) -> Option<String> {
        let mut parts = Vec::new();
        if self.baselined > 0 {
            parts.push(format!("{} in the baseline", counted(self.baselined, "finding")));
        }
        if self.ignored > 0 {
            parts.push(format!("{} matched by `ignore`", counted(self.ignored, "finding")));
        }
        if parts.is_empty() {
            return None;
        }
        Some(format!("Hidden: {}.", listed(parts, "and")))
    }

    fn fixable_remark(&self) -> Option<String> {
        let mut parts = Vec::new();
        if self.safe_fixes > 0 {
            parts.push(format!("{} with `--fix`", self.safe_fixes));
        }
        if self.unsafe_fixes > 0 {
            parts.push(format!("{} with `--fix --unsafe-fixes`", self.unsafe_fixes));
        }
        if parts.is_empty() {
            return None;
        }
        let fixes = listed(parts, "and");
        Some(format!("Fixable: {fixes}."))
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
