//! The package and the versions that a dependency really requests.

use std::borrow::Cow;

use super::overrides::{self, deciding_entry};
use super::{Resolution, definition, links};
use crate::semver::VersionSet;
use crate::specifier::Form;
use crate::workspace::Dependency;

/// Where a dependency leads, if that differs from what is written.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Redirect {
    /// `name@specifier`
    pub target: String,
    /// What leads there, as reports name it: "sibling", "override", "catalog" and so on.
    pub via: &'static str,
}

impl Redirect {
    pub fn of(dependency: Dependency) -> Option<Self> {
        if let Some(sibling) = links::linked_sibling(dependency) {
            let target = match &sibling.package.version {
                Some(version) => format!("{}@{version}", sibling.title()),
                None => sibling.title().to_owned(),
            };
            return Some(Self { target, via: "sibling" });
        }
        let wanted = deciding_entry(dependency);
        let via = match dependency.form() {
            _ if overrides::winner(dependency).is_some() => "override",
            Form::Catalog(_) if wanted != dependency => "catalog",
            _ if wanted != dependency => "reference",
            Form::Alias(_) => "alias",
            Form::Patch(_) if wanted.specifier().selector.is_some() => "patch",
            _ => return None,
        };
        let selector = match wanted.range() {
            Some(range) => range.text(),
            None => wanted.specifier().tag().unwrap_or(wanted.text()),
        };
        let selector = if selector.is_empty() { "*" } else { selector };
        Some(Self { target: format!("{}@{selector}", wanted.request.target()), via })
    }
}

/// The versions that the dependency can bring in: that of a linked sibling, or those of the deciding
/// range.
pub fn versions(dependency: Dependency<'_>) -> Option<Cow<'_, VersionSet>> {
    if let Some(sibling) = links::linked_sibling(dependency) {
        return Some(Cow::Owned(VersionSet::only(sibling.released_version()?)));
    }
    let entry = deciding_entry(dependency);
    let range = entry.range()?;
    if entry.request.target() != definition(dependency).request.target()
        || Resolution::of(entry).is_placeholder()
    {
        return None;
    }
    Some(Cow::Borrowed(range.set()))
}
