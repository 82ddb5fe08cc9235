//! Every declared dependency, and the findings that concern each.

use std::cmp::Reverse;

use foldhash::HashMap;
use rayon::prelude::*;

use super::filter::Filter;
use super::freshness::Freshness;
use super::locked::{LockedRow, locked_rows};
use super::protections::ProtectionsJson;
use super::row::Row;
use crate::files::Files;
use crate::lint::{Hidden, Outcome, Session};
use crate::lockfile::Duplicated;
use crate::registry::Answers;
use crate::report::NotQueried;
use crate::resolve::locked;
use crate::resolve::policy::Protections;
use crate::rules::Finding;
use crate::span::Span;
use crate::workspace::{Document, Workspace};

pub struct Inventory<'s> {
    /// Each workspace, with the name of its root folder.
    pub workspaces: Vec<(String, &'s Workspace)>,
    pub packages: usize,
    pub rows: Vec<Row<'s>>,
    /// Under a filter, only the findings that concern a remaining row.
    pub findings: Vec<Noted<'s>>,
    pub unread: Vec<&'s Document>,
    /// The packages that are locked at several versions, those with the most versions first.
    pub duplicated: Vec<(&'s Document, Duplicated<'s>)>,
    /// Every locked package, direct or transitive.
    pub locked: Vec<LockedRow<'s>>,
    /// One for each workspace whose package manager is known.
    pub protections: Vec<ProtectionsJson<'s>>,
    /// The registry's data for each workspace. Empty without `--online`.
    pub answers: Vec<&'s Answers>,
    pub unasked: Vec<NotQueried>,
    pub is_filtered: bool,
    /// The user selected a dependency, so the screen lists uses in place of totals.
    pub requests_uses: bool,
}

/// A finding, and why `check` would not show it.
#[derive(Clone, Copy)]
pub struct Noted<'s> {
    pub finding: &'s Finding<'s>,
    pub hidden: Option<Hidden<'s>>,
}

impl<'s> Inventory<'s> {
    pub fn new(
        files: &Files,
        session: &'s Session,
        outcome: &'s Outcome<'s>,
        filter: &Filter,
    ) -> Self {
        let is_filtered = filter.is_set();
        let shown = outcome.findings.iter().map(|finding| Noted { finding, hidden: None });
        let hidden =
            outcome.hidden.iter().map(|(finding, why)| Noted { finding, hidden: Some(*why) });
        let mut findings: Vec<Noted> = shown.chain(hidden).collect();
        if is_filtered {
            findings.retain(|noted| {
                noted.finding.dependencies().any(|entry| filter.keeps(entry, files))
            });
        }
        let mut marks: HashMap<usize, Vec<(Span, usize)>> = HashMap::default();
        for (index, noted) in findings.iter().enumerate() {
            for dependency in noted.finding.dependencies() {
                marks
                    .entry(address(dependency.document))
                    .or_default()
                    .push((dependency.key_span(), index));
            }
        }

        for of_document in marks.values_mut() {
            of_document.sort_unstable();
        }

        let workspaces: Vec<(String, &Workspace)> = session
            .projects
            .iter()
            .map(|project| (files.name(&project.workspace.root), &project.workspace))
            .collect();

        let documents = workspaces.par_iter().enumerate().flat_map(|(index, (_, workspace))| {
            workspace
                .documents
                .par_iter()
                .filter(|document| document.is_selected())
                .map(move |document| (index, document))
        });
        let rows = documents.flat_map_iter(|(index, document)| {
            let own = marks.get(&address(document)).map_or(&[][..], Vec::as_slice);
            let declared = workspaces[index].1.dependencies_of(document);
            declared
                .filter(|&entry| entry.field().holds_packages() && filter.keeps(entry, files))
                .map(move |entry| Row::new(entry, index, own))
        });
        Self {
            rows: rows.collect(),
            packages: outcome.packages(),
            unread: outcome
                .files
                .iter()
                .copied()
                .filter(|document| document.fatal_defect().is_some())
                .collect(),
            duplicated: duplicated(session, filter),
            protections: workspaces
                .iter()
                .filter_map(|(root, workspace)| {
                    Some(ProtectionsJson::new(root.clone(), Protections::of(workspace)?))
                })
                .collect(),
            locked: session
                .projects
                .par_iter()
                .flat_map_iter(|project| locked_rows(project, filter))
                .collect(),
            answers: session
                .projects
                .iter()
                .filter_map(|project| project.answers.as_ref())
                .collect(),
            unasked: Vec::new(),
            requests_uses: filter.dependencies.is_some(),
            workspaces,
            findings,
            is_filtered,
        }
    }

    pub fn is_online(&self) -> bool {
        !self.answers.is_empty()
    }

    pub fn freshness(&self, row: &Row<'s>) -> Option<Freshness<'s>> {
        Freshness::of(row, self.answers.get(row.workspace)?)
    }

    pub fn findings_of(&self, row: &Row) -> impl Iterator<Item = Noted<'s>> {
        row.findings.iter().map(|&index| self.findings[index])
    }
}

/// The packages that are locked at several versions. Only a filter by name applies, since a locked
/// package has no field and no one user.
fn duplicated<'s>(session: &'s Session, filter: &Filter) -> Vec<(&'s Document, Duplicated<'s>)> {
    let mut all = Vec::new();
    for workspace in session.workspaces() {
        for lock in workspace.locks.iter().filter(|lock| lock.document.is_selected()) {
            let found = locked::duplicated(workspace, lock, |name| match &filter.dependencies {
                Some(globs) => globs.takes_name(name),
                None => !filter.is_set(),
            });
            all.extend(found.into_iter().map(|duplicated| (&lock.document, duplicated)));
        }
    }
    all.sort_by_cached_key(|(_, duplicated)| {
        (duplicated.follows_its_parent(), Reverse(duplicated.copies.len()))
    });
    all
}

fn address(document: &Document) -> usize {
    std::ptr::from_ref(document).addr()
}

impl<'s> Noted<'s> {
    pub fn status(self) -> &'static str {
        match self.hidden {
            None => "reported",
            Some(Hidden::Ignored(_)) => "ignored",
            Some(Hidden::Baselined | Hidden::Inherited) => "baselined",
        }
    }

    pub fn reason(self) -> Option<&'s str> {
        if let Some(Hidden::Ignored(reason)) = self.hidden { Some(reason) } else { None }
    }

    /// `dist-tag`, or `dist-tag (ignored: we test nightlies)`.
    pub fn brief(self) -> String {
        let rule = self.finding.rule.id();
        match self.hidden {
            None => rule.to_owned(),
            Some(Hidden::Ignored(reason)) => format!("{rule} (ignored: {reason})"),
            Some(Hidden::Baselined | Hidden::Inherited) => format!("{rule} (baselined)"),
        }
    }
}
