//! One row for each declared dependency, with the findings that concern it.

use foldhash::HashMap;
use rayon::prelude::*;

use super::float::Float;
use crate::config::{FieldGlob, Glob, Selector, Subject};
use crate::lint::{Hidden, Outcome, Session};
use crate::rules::Finding;
use crate::semver::Version;
use crate::span::Span;
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Files, Workspace};

/// Which rows to keep. A list that is absent keeps all.
#[derive(Debug, Default)]
pub struct Filter {
    pub dependencies: Option<Vec<Glob>>,
    pub packages: Option<Vec<Glob>>,
    pub fields: Option<Vec<FieldGlob>>,
    pub kinds: Option<Vec<String>>,
}

pub struct Inventory<'s> {
    /// Each with the name of its root folder.
    pub workspaces: Vec<(String, &'s Workspace)>,
    pub packages: usize,
    pub rows: Vec<Row<'s>>,
    /// With a filter, only those that concern a row.
    pub findings: Vec<Noted<'s>>,
    pub unread: Vec<&'s Document>,
    pub is_filtered: bool,
    /// Someone asked "who uses this?".
    pub asks_for_uses: bool,
}

pub struct Row<'s> {
    pub dependency: Dependency<'s>,
    /// An index into the inventory's workspaces.
    pub workspace: usize,
    pub float: Float,
    pub locked: Option<Box<Version>>,
    /// Indices into the inventory's findings.
    pub findings: Vec<usize>,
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
        let keeps = |dependency: Dependency| filter.keeps(dependency, files);
        let is_filtered = filter.is_set();
        let shown = outcome.findings.iter().map(|finding| Noted { finding, hidden: None });
        let hidden =
            outcome.hidden.iter().map(|(finding, why)| Noted { finding, hidden: Some(*why) });
        let findings: Vec<Noted> = shown
            .chain(hidden)
            .filter(|it| !is_filtered || concerned(it.finding).any(keeps))
            .collect();
        let mut by_place: HashMap<(usize, Span), Vec<usize>> = HashMap::default();
        for (index, noted) in findings.iter().enumerate() {
            concerned(noted.finding)
                .for_each(|it| by_place.entry(place(it)).or_default().push(index));
        }

        let workspaces: Vec<(String, &Workspace)> = session
            .projects
            .iter()
            .map(|it| (files.name(&it.workspace.root), &it.workspace))
            .collect();
        let rows_of = |workspace: usize, document: &'s Document| {
            let declared = workspaces[workspace].1.dependencies_of(document);
            let by_place = &by_place;
            declared.filter(move |&it| it.field().holds_packages() && keeps(it)).map(
                move |dependency| Row {
                    dependency,
                    workspace,
                    float: Float::of(dependency),
                    locked: dependency.locked_version().map(Box::new),
                    findings: by_place.get(&place(dependency)).cloned().unwrap_or_default(),
                },
            )
        };
        let documents = workspaces.par_iter().enumerate().flat_map(|(index, (_, workspace))| {
            workspace.documents.par_iter().filter(|it| it.is_selected()).map(move |it| (index, it))
        });
        Self {
            rows: documents.flat_map_iter(|(index, document)| rows_of(index, document)).collect(),
            packages: outcome.packages(),
            unread: outcome
                .files
                .iter()
                .copied()
                .filter(|it| it.fatal_defect().is_some())
                .collect(),
            asks_for_uses: filter.dependencies.is_some(),
            workspaces,
            findings,
            is_filtered,
        }
    }

    pub fn findings_of(&self, row: &Row) -> impl Iterator<Item = Noted<'s>> {
        row.findings.iter().map(|&index| self.findings[index])
    }

    /// The package's name, or else its file's.
    pub fn title_of(document: &Document) -> &str {
        document.package_name().unwrap_or(&document.source.name)
    }
}

fn concerned<'f>(finding: &'f Finding) -> impl Iterator<Item = Dependency<'f>> {
    let in_camps = finding.camps.iter().flat_map(|camp| &camp.uses).copied().skip(1);
    finding.dependency.into_iter().chain(in_camps)
}

fn place(dependency: Dependency) -> (usize, Span) {
    (std::ptr::from_ref(dependency.document).addr(), dependency.key_span())
}

impl Filter {
    fn is_set(&self) -> bool {
        self.dependencies.is_some()
            || self.packages.is_some()
            || self.fields.is_some()
            || self.kinds.is_some()
    }

    /// An alias is found by the name of its target too.
    fn keeps(&self, dependency: Dependency, files: &Files) -> bool {
        let selector = Selector::new(&self.packages, &self.fields, &self.dependencies);
        let is_selected = |name: &str| {
            selector.matches(
                &Subject { dependency: Some(name), ..dependency.into() },
                &files.working_directory,
            )
        };
        self.kinds.as_ref().is_none_or(|kinds| kinds.iter().any(|it| it == kind(dependency)))
            && (is_selected(dependency.name())
                || is_selected(dependency.resolved().request.target()))
    }
}

fn kind(dependency: Dependency) -> &'static str {
    if dependency.is_directive() { "directive" } else { dependency.specifier().kind() }
}

impl Row<'_> {
    pub fn kind(&self) -> &'static str {
        kind(self.dependency)
    }

    pub fn line(&self) -> usize {
        self.dependency.document.source.position(self.dependency.key_span().start()).line
    }

    /// `name@specifier` of what is really asked for, and what leads there, unless it is as written.
    pub fn resolution(&self) -> Option<(String, &'static str)> {
        let (dependency, wanted) = (self.dependency, self.dependency.resolved());
        if let Some(sibling) = dependency.linked_sibling() {
            let version =
                sibling.package.version.as_ref().map(|it| format!("@{it}")).unwrap_or_default();
            return Some((format!("{}{version}", Inventory::title_of(sibling)), "sibling"));
        }
        let via = match dependency.form() {
            Form::Catalog(_) if wanted != dependency => "catalog",
            _ if wanted != dependency => "reference",
            Form::Alias(_) => "alias",
            Form::Patch(_) if wanted.specifier().selector.is_some() => "patch",
            _ => return None,
        };
        let versions = wanted
            .range()
            .map(|range| range.text())
            .or(wanted.specifier().tag())
            .unwrap_or(wanted.text());
        Some((
            format!(
                "{}@{}",
                wanted.request.target(),
                if versions.is_empty() { "*" } else { versions }
            ),
            via,
        ))
    }
}

impl<'s> Noted<'s> {
    pub fn status(self) -> &'static str {
        match self.hidden {
            None => "reported",
            Some(Hidden::Ignored(_)) => "ignored",
            Some(Hidden::Baselined) => "baselined",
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
            Some(Hidden::Baselined) => format!("{rule} (baselined)"),
        }
    }
}
