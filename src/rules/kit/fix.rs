//! Edits that mend a finding.

use super::quoted;
use crate::span::Span;
use crate::syntax::scalar;
use crate::workspace::{Dependency, Document, Field, Role, Tool};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Safety {
    /// The same versions match before and after.
    Safe,
    Unsafe,
}

#[derive(Debug)]
pub struct Fix<'w> {
    pub safety: Safety,
    pub description: String,
    pub edits: Vec<Edit<'w>>,
}

#[derive(Debug)]
pub struct Edit<'w> {
    pub document: &'w Document,
    pub span: Span,
    pub text: String,
}

impl Safety {
    pub fn name(self) -> &'static str {
        if self == Self::Safe { "safe" } else { "unsafe" }
    }
}

impl<'w> Fix<'w> {
    /// Replaces the range or tag, wherever in the specifier it stands.
    pub fn range(safety: Safety, dependency: Dependency<'w>, range: &str) -> Option<Self> {
        Self::specifier(safety, dependency, &dependency.specifier().with_range(range)?)
    }

    /// Replaces the specifier. `None` where something else relies on its present text.
    pub fn specifier(safety: Safety, dependency: Dependency<'w>, text: &str) -> Option<Self> {
        if is_selected_by_text(dependency) {
            return None;
        }
        let edits = [dependency].into_iter().chain(twins(dependency)).map(|it| {
            let source = &it.document.source;
            let literal =
                scalar::write_like(it.value_span().text(&source.text), text, source.format());
            (!it.is_shared()).then_some(Edit {
                document: it.document,
                span: it.value_span(),
                text: literal,
            })
        });
        Some(Self {
            safety,
            description: format!("write {}", quoted(text)),
            edits: edits.collect::<Option<_>>()?,
        })
    }

    pub fn edit(
        safety: Safety,
        description: &str,
        document: &'w Document,
        span: Span,
        text: String,
    ) -> Self {
        Self {
            safety,
            description: description.to_owned(),
            edits: vec![Edit { document, span, text }],
        }
    }
}

/// Yarn's resolutions and Rush's alternative versions name a specifier by its exact text.
fn is_selected_by_text(dependency: Dependency) -> bool {
    let is_berry = matches!(dependency.workspace.manager.tool, Tool::YarnBerry | Tool::Unknown);
    let mut overrides = dependency.workspace.overrides_of(dependency.request.name_id);
    let selects = |it: Dependency| {
        let selector = it.override_key().and_then(|key| key.selector.as_deref());
        selector.is_some_and(|text| {
            text.trim_start_matches("npm:") == dependency.text().trim_start_matches("npm:")
        })
    };
    dependency.is_allowed_alternative()
        || (is_berry && dependency.field() != Field::Override && overrides.any(selects))
}

/// npm fails unless a root's dependency and its override have the same text, so they change as one.
fn twins(dependency: Dependency) -> impl Iterator<Item = Dependency> {
    let is_npm_root = matches!(dependency.workspace.manager.tool, Tool::Npm | Tool::Unknown)
        && dependency.document.role == Role::Root;
    let is_tied = move |it: &Dependency| {
        it.text() == dependency.text()
            && it.field().holds_packages()
            && it.override_key().is_none_or(|key| !key.is_nested)
    };
    let has_override = is_npm_root
        && is_tied(&dependency)
        && dependency
            .namesakes()
            .filter(is_tied)
            .any(|it| it.section().name == Field::Override.name());
    dependency.namesakes().filter(move |it| has_override && *it != dependency && is_tied(it))
}
