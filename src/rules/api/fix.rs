//! Edits that fix a finding.

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve::{self, overrides};
use crate::semver::{Range, Style};
use crate::span::Span;
use crate::specifier::{Form, Specifier};
use crate::syntax::scalar;
use crate::workspace::{Dependency, Document, Field, Role};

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
    /// Replaces the range or tag, in any position in the specifier.
    pub fn range(safety: Safety, dependency: Dependency<'w>, range: &str) -> Option<Self> {
        Self::specifier(safety, dependency, &dependency.specifier().with_range(range)?)
    }

    /// Replaces the specifier. `None` where that would harm a peer, or something relies on the text.
    pub fn specifier(safety: Safety, dependency: Dependency<'w>, text: &str) -> Option<Self> {
        if is_selected_by_text(dependency, text)
            || (dependency.is_import() && is_beyond_imports(text))
        {
            return None;
        }
        let edits = [dependency].into_iter().chain(twins(dependency)).map(|dependency| {
            let source = &dependency.document.source;
            let literal = scalar::write_like(
                dependency.value_span().text(&source.text),
                text,
                source.language(),
            );
            (!dependency.is_shared() && !harms_a_peer(dependency, text)).then_some(Edit {
                document: dependency.document,
                span: dependency.value_span(),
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

/// Deno's `imports` accept one version, caret or tilde, and no comparison or list.
pub fn is_beyond_imports(specifier: &str) -> bool {
    specifier.contains(['<', '>', '=', '|', ' '])
}

/// A peer's range is a promise to users. No fix removes a version from it or makes it exact.
fn harms_a_peer(dependency: Dependency, text: &str) -> bool {
    if !resolve::serves_a_peer(dependency) {
        return false;
    }
    let Some(old) = dependency.range() else {
        return !matches!(dependency.form(), Form::Invalid(_));
    };
    let new = Specifier::parse_in(text, dependency.workspace.manager.dialect());
    new.range().is_none_or(|new| !old.is_subset_of(new) || (is_pin(new) && !is_pin(old)))
}

fn is_pin(range: &Range) -> bool {
    range.style() == Some(Style::Exact)
}

/// Yarn's resolutions and Rush's alternative versions name a specifier by its exact text, so
/// changing to or from such a text changes more than it seems to.
fn is_selected_by_text(dependency: Dependency, new_text: &str) -> bool {
    dependency.is_allowed_alternative()
        || (dependency.field() != Field::Override
            && [dependency.text(), new_text]
                .iter()
                .any(|text| overrides::selects_text(dependency, text)))
}

/// npm fails unless a root's dependency and its override have the same text, so they change as one.
fn twins(dependency: Dependency) -> impl Iterator<Item = Dependency> {
    let is_npm_root = !dependency.workspace.manager.has(Feature::OverridesRoot)
        && dependency.document.role == Role::Root;
    let has_override = is_npm_root
        && is_tied(dependency, dependency)
        && dependency.namesakes().any(|other| {
            is_tied(dependency, other) && other.section().name == Field::Override.name()
        });
    dependency
        .namesakes()
        .filter(move |other| has_override && *other != dependency && is_tied(dependency, *other))
}

fn is_tied(dependency: Dependency, other: Dependency) -> bool {
    other.text() == dependency.text()
        && other.field().holds_packages()
        && !other.field().is_extension()
        && other.override_key().is_none_or(|key| !key.is_nested)
}
