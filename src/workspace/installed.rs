//! What is really installed: the entry that decides a dependency's version, and whether a given
//! entry decides anything. Rules ask here, and never judge a specifier alone.

use std::borrow::Cow;

use super::{Dependency, Field};
use crate::semver::VersionSet;
use crate::specifier::Form;

impl<'w> Dependency<'w> {
    /// The entry whose text this workspace's install goes by: an override, a catalog's, or itself.
    pub fn deciding_entry(self) -> Self {
        self.overridden_by().unwrap_or(self).resolved()
    }

    /// `name@specifier` of what is really asked for, and what leads there, unless it is as written.
    pub fn resolution(self) -> Option<(String, &'static str)> {
        let wanted = self.deciding_entry();
        if let Some(sibling) = self.linked_sibling() {
            let version = sibling
                .package
                .version
                .as_ref()
                .map(|version| format!("@{version}"))
                .unwrap_or_default();
            return Some((format!("{}{version}", sibling.title()), "sibling"));
        }
        let via = match self.form() {
            _ if self.overridden_by().is_some() => "override",
            Form::Catalog(_) if wanted != self => "catalog",
            _ if wanted != self => "reference",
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

    /// Whether no install ever reads its text: an override replaces it, and nobody ships it.
    pub fn is_replaced(self) -> bool {
        self.for_every_user(|user| user.overridden_by().is_some() && !user.is_shipped())
    }

    /// Whether its range never meets a registry: it is linked, and nobody ships it.
    pub fn stays_in_workspace(self) -> bool {
        self.for_every_user(|user| !user.is_shipped() && user.linked_sibling().is_some())
    }

    /// Whether it asks for a package to be installed, as a peer or an engine does not.
    pub fn is_installed(self) -> bool {
        !self.for_every_user(|user| !user.field().installs())
    }

    /// Whether its text is ever put to a registry, here or by those who install the package.
    pub fn meets_registry(self) -> bool {
        !self.is_placeholder()
            && !self.for_every_user(|user| user.is_replaced() || user.stays_in_workspace())
    }

    /// Whether its text picks the version that some install takes from a registry.
    pub fn decides_version(self) -> bool {
        !self.is_placeholder()
            && !self.for_every_user(|user| !user.field().installs() || !user.meets_registry())
    }

    /// Whether it takes in the sibling that it is linked to, so that a release tool keeps it current.
    pub fn tracks_sibling(self) -> bool {
        self.for_every_user(|user| {
            let version =
                user.linked_sibling().and_then(|document| document.package.version.as_ref());
            self.range().zip(version).is_some_and(|(range, version)| range.contains(version))
        })
    }

    /// Whether its text is the range of some peer.
    pub fn serves_a_peer(self) -> bool {
        !self.for_every_user(|user| !matches!(user.field(), Field::Peer | Field::ExtensionPeer))
    }

    /// Whether something else fills it in: a release, or whatever copies a template.
    pub fn is_placeholder(self) -> bool {
        self.specifier().is_release_placeholder() || self.is_template_placeholder()
    }

    pub fn is_template_placeholder(self) -> bool {
        !self.workspace.gets_installed()
            && (self.specifier().is_template_placeholder() || self.request.has_placeholder_name())
    }

    /// The versions that it can bring in: a linked sibling's one, or those of the deciding range.
    pub fn versions(self) -> Option<Cow<'w, VersionSet>> {
        if let Some(sibling) = self.linked_sibling() {
            return sibling.released_version().map(VersionSet::only).map(Cow::Owned);
        }
        let entry = self.deciding_entry();
        let is_same_package = entry.request.target() == self.resolved().request.target();
        let range = entry.range().filter(|_| is_same_package && !entry.is_placeholder())?;
        Some(Cow::Borrowed(range.set()))
    }

    /// A catalog entry is judged by those that refer to it, and any other entry by itself.
    fn for_every_user(self, holds: impl Fn(Self) -> bool) -> bool {
        let mut users = self
            .catalog_users()
            .filter(|dependency| dependency.field() != Field::Catalog)
            .peekable();
        if users.peek().is_some() { users.all(holds) } else { holds(self) }
    }
}
