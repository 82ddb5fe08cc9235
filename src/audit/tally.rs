//! Plain counts of findings. Nothing is weighted or scored.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::float::Float;
use super::inventory::{Inventory, Noted};
use crate::config::Severity;
use crate::lint::Hidden;
use crate::workspace::Document;

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Counts {
    pub errors: usize,
    pub warnings: usize,
    pub infos: usize,
    pub ignored: usize,
    pub baselined: usize,
}

impl Counts {
    fn add(&mut self, noted: &Noted) {
        *match (noted.hidden, noted.finding.severity) {
            (Some(Hidden::Ignored(_)), _) => &mut self.ignored,
            (Some(Hidden::Baselined | Hidden::Inherited), _) => &mut self.baselined,
            (None, Severity::Error) => &mut self.errors,
            (None, Severity::Warning) => &mut self.warnings,
            (None, _) => &mut self.infos,
        } += 1;
    }

    pub fn hidden(self) -> usize {
        self.ignored + self.baselined
    }

    pub fn total(self) -> usize {
        self.errors + self.warnings + self.infos + self.hidden()
    }

    /// The highest severity that is reported, or `Info` if everything is hidden.
    pub fn worst(self) -> Severity {
        if self.errors > 0 {
            Severity::Error
        } else if self.warnings > 0 {
            Severity::Warning
        } else {
            Severity::Info
        }
    }

    pub fn reported(self) -> [(Severity, usize); 3] {
        [
            (Severity::Error, self.errors),
            (Severity::Warning, self.warnings),
            (Severity::Info, self.infos),
        ]
    }

    /// Most errors first, then most warnings, and so on.
    fn rank(self) -> Reverse<[usize; 4]> {
        Reverse([self.errors, self.warnings, self.hidden(), self.infos])
    }
}

impl<'s> Inventory<'s> {
    pub fn totals(&self) -> Counts {
        let mut counts = Counts::default();
        self.findings.iter().for_each(|noted| counts.add(noted));
        counts
    }

    pub fn by_float(&self) -> [(Float, usize); 8] {
        Float::ALL.map(|float| (float, self.rows.iter().filter(|row| row.float == float).count()))
    }

    pub fn by_rule(&self) -> Vec<(&'static str, Counts)> {
        let mut rules: BTreeMap<&str, Counts> = BTreeMap::new();
        self.findings
            .iter()
            .for_each(|noted| rules.entry(noted.finding.rule.id()).or_default().add(noted));
        let mut ranked = Vec::from_iter(rules);
        ranked.sort_by_key(|(_, counts)| counts.rank());
        ranked
    }

    /// The files that have errors or warnings.
    pub fn riskiest(&self) -> Vec<(&'s Document, Counts)> {
        let mut files: BTreeMap<&str, (&Document, Counts)> = BTreeMap::new();
        for noted in self.findings.iter().filter(|noted| noted.finding.severity > Severity::Info) {
            let document = noted.finding.document();
            files
                .entry(&document.source.name)
                .or_insert((document, Counts::default()))
                .1
                .add(noted);
        }
        let mut ranked: Vec<_> = files.into_values().collect();
        ranked.sort_by_key(|(_, counts)| counts.rank());
        ranked
    }
}
