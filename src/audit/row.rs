//! One declared dependency, as the audit shows it.

use super::float::Float;
use crate::semver::Version;
use crate::span::Span;
use crate::specifier::Form;
use crate::workspace::Dependency;

pub struct Row<'s> {
    pub dependency: Dependency<'s>,
    /// An index into the inventory's workspaces.
    pub workspace: usize,
    pub float: Float,
    pub locked: Option<Box<Version>>,
    /// Indices into the inventory's findings.
    pub findings: Box<[usize]>,
}

pub(super) fn kind(dependency: Dependency) -> &'static str {
    if dependency.is_directive() { "directive" } else { dependency.specifier().kind() }
}

impl<'s> Row<'s> {
    /// `marks` pairs keys in its file with the findings that concern them, and is sorted.
    pub fn new(dependency: Dependency<'s>, workspace: usize, marks: &[(Span, usize)]) -> Self {
        let key = dependency.key_span();
        let own = marks[marks.partition_point(|mark| mark.0 < key)..]
            .iter()
            .take_while(|mark| mark.0 == key);
        Self {
            dependency,
            workspace,
            float: Float::of(dependency),
            locked: dependency.locked_version().map(Box::new),
            findings: own.map(|mark| mark.1).collect(),
        }
    }

    pub fn kind(&self) -> &'static str {
        kind(self.dependency)
    }

    pub fn line(&self) -> usize {
        self.dependency.document.source.position(self.dependency.key_span().start()).line
    }

    /// `name@specifier` of what is really asked for, and what leads there, unless it is as written.
    pub fn resolution(&self) -> Option<(String, &'static str)> {
        let (dependency, wanted) = (self.dependency, self.dependency.deciding_entry());
        if let Some(sibling) = dependency.linked_sibling() {
            let version =
                sibling.package.version.as_ref().map(|it| format!("@{it}")).unwrap_or_default();
            return Some((format!("{}{version}", sibling.title()), "sibling"));
        }
        let via = match dependency.form() {
            _ if dependency.overridden_by().is_some() => "override",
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
