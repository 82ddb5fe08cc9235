//! Parses text to a [`Specifier`]: what a dependency's value requests, and the position of each
//! part.

mod alias;
mod choice;
mod dialect;
mod form;
mod git;
mod local;
mod meaning;
mod misreading;
mod name;
mod parse;
mod placeholder;
mod repair;
mod selector;
mod yarn_patch;

#[cfg(test)]
mod tests;

pub use choice::Choice;
pub use dialect::{Dialect, Grammar};
pub use form::{Form, Git, Registry, SiblingTarget};
pub use local::{Local, LocalProtocol};
pub use misreading::Misreading;
pub use name::{name_fault, split_name};
pub use placeholder::{holds_engine_tag, holds_template_tag};
pub use repair::evident_meaning;
pub use selector::Selector;

use crate::phrase::quoted;
use crate::semver::{Range, Version};
use crate::span::Span;
use crate::syntax::secret_spans;

/// The value of one dependency: a range, a tag, an alias, a path, a git source and so on.
///
/// ```
/// use rangelint::Specifier;
///
/// let alias = Specifier::parse("npm:react@^18.2.0");
/// assert_eq!(alias.kind(), "alias");
/// assert_eq!(alias.range().map(|range| range.to_string()).as_deref(), Some(">=18.2.0 <19.0.0-0"));
/// assert_eq!(Specifier::parse("^latest").kind(), "invalid");
/// ```
#[derive(Clone, Debug)]
pub struct Specifier {
    text: Box<str>,
    pub(crate) form: Form,
    /// The package requested, where the specifier names one: `b` in `npm:b@1`.
    pub(crate) package: Option<Box<str>>,
    /// The range or tag, in any position in the specifier.
    pub(crate) selector: Option<Selector>,
}

impl Specifier {
    /// Reads `text` as npm does, and other managers' protocols as those managers do. Text that
    /// is refused gets the kind `invalid`.
    pub fn parse(text: &str) -> Self {
        Self::parse_in(text, Dialect::NPM)
    }

    pub(crate) fn parse_in(text: &str, dialect: Dialect) -> Self {
        Self::of(text, parse::classify(text, dialect))
    }

    fn of(text: &str, outcome: form::ReadingResult) -> Self {
        let form::Reading { form, package, selector } =
            outcome.unwrap_or_else(|reason| Form::Invalid(reason).into());
        Self { text: text.into(), form, package, selector }
    }

    /// One of `version`, `range`, `tag`, `alias`, `git`, `url`, `directory`, `tarball`,
    /// `workspace`, `catalog`, `jsr`, `patch`, `link`, `portal`, `other-protocol` and `invalid`.
    pub fn kind(&self) -> &'static str {
        match &self.form {
            Form::Plain if self.tag().is_some() => "tag",
            Form::Plain if Version::parse_loose(&self.text).is_ok() => "version",
            Form::Plain => "range",
            Form::Alias(Registry::Npm) => "alias",
            Form::Alias(Registry::Jsr) => "jsr",
            Form::Alias(Registry::Named) | Form::Other => "other-protocol",
            Form::Git(_) => "git",
            Form::Url => "url",
            Form::Local(local) => local.kind(),
            Form::Workspace(_) => "workspace",
            Form::Catalog(_) => "catalog",
            Form::Patch(_) => "patch",
            Form::Invalid(_) => "invalid",
        }
    }

    /// The range, also from inside `npm:`, `jsr:`, `workspace:`, `patch:` or `#semver:`.
    pub fn range(&self) -> Option<&Range> {
        match &self.selector.as_ref()?.choice {
            Choice::Range(range) => Some(range),
            Choice::Tag(_) => None,
        }
    }

    /// The range, unless it was misread or can match nothing, and so has a finding of its own.
    pub(crate) fn sound_range(&self) -> Option<&Range> {
        let is_misread = self.selector.as_ref()?.misreading.is_some();
        self.range().filter(|range| !is_misread && !range.is_empty())
    }

    /// Where the range or tag is in the text; empty if there is none.
    pub(crate) fn selector_span(&self) -> Span {
        self.selector.as_ref().map(|selector| selector.span).unwrap_or_default()
    }

    /// A bare range that every manager accepts, in any field.
    pub(crate) fn is_strict_range(&self) -> bool {
        matches!(self.form, Form::Plain) && self.range().is_some_and(Range::is_strict)
    }

    pub(crate) fn tag(&self) -> Option<&str> {
        match &self.selector.as_ref()?.choice {
            Choice::Tag(tag) => Some(tag),
            Choice::Range(_) => None,
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// A part of it in backticks. A part of a URL no longer shows what is secret, so where there
    /// is a secret the whole is shown, masked.
    pub(crate) fn quote_part(&self, part: &str) -> String {
        let reveals_a_secret = secret_spans(&self.text).iter().any(|secret| {
            let secret = secret.text(&self.text);
            part.contains(secret)
                || secret.contains(['#', '/', ' ', '"', '`', '\\'])
                || secret.contains(part)
        });
        quoted(if reveals_a_secret { &self.text } else { part })
    }

    /// What `prefix:…` means if `prefix` names a registry.
    pub(crate) fn parse_as_named_registry(text: &str, dialect: Dialect) -> Self {
        let rest = parse::split_protocol(text).map_or(text, |(_, rest)| rest);
        Self::of(text, alias::registry(Registry::Named, text, rest, dialect))
    }

    /// `git+https` in `git+https://…`.
    pub(crate) fn protocol(&self) -> Option<&str> {
        parse::split_protocol(&self.text).map(|(protocol, _)| protocol)
    }

    /// The whole specifier with another range in place of its range or tag.
    pub(crate) fn with_range(&self, range: &str) -> Option<String> {
        let selector = self.selector.as_ref().filter(|selector| !selector.is_encoded)?;
        let before = self.text.get(..selector.span.start())?;
        let after = self.text.get(selector.span.end()..)?;
        let needs_at = self.package.is_some() && !before.ends_with('@');
        Some(format!("{before}{}{range}{after}", if needs_at { "@" } else { "" }))
    }
}
