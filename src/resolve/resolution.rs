//! What an install does with the text of an entry. Rules use this, and never check a specifier in
//! isolation.

use super::catalogs::for_every_user;
use super::{links, overrides};
use crate::specifier::Form;
use crate::workspace::{Dependency, Field};

/// The text of a published package also reaches its users, who get no override and no link. So a
/// shipped entry is never `Overridden` or `Linked`. A catalog entry is checked for the packages that
/// use it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    /// Whatever copies the template fills in the text.
    TemplatePlaceholder,
    /// A release fills in the text.
    ReleasePlaceholder,
    /// An override replaces the text, so no install reads it.
    Overridden { by_sibling: bool },
    /// A sibling is linked, so the text never reaches a registry.
    Linked,
    /// The text only refers to a catalog entry, which has a resolution of its own.
    Catalog,
    /// The text limits a version that something else chooses, as a peer or an engine does.
    Constraint,
    /// The text picks what an install downloads.
    Registry,
}

impl Resolution {
    pub fn of(entry: Dependency) -> Self {
        let specifier = entry.specifier();
        if is_template_placeholder(entry) {
            Self::TemplatePlaceholder
        } else if specifier.is_release_placeholder() {
            Self::ReleasePlaceholder
        } else if for_every_user(entry, is_replaced) {
            Self::Overridden { by_sibling: for_every_user(entry, is_linked) }
        } else if for_every_user(entry, stays_local) {
            Self::Linked
        } else if matches!(specifier.form, Form::Catalog(_)) {
            Self::Catalog
        } else if for_every_user(entry, |user| !user.field().installs() || stays_local(user)) {
            Self::Constraint
        } else {
            Self::Registry
        }
    }

    /// Whether a template or an override replaces the text. Unlike `of`, this follows no link.
    pub fn is_never_read(entry: Dependency) -> bool {
        is_template_placeholder(entry) || for_every_user(entry, is_replaced)
    }

    pub fn is_placeholder(self) -> bool {
        matches!(self, Self::TemplatePlaceholder | Self::ReleasePlaceholder)
    }

    /// Whether the entry gets a sibling, directly or through an override.
    pub fn is_linked(self) -> bool {
        matches!(self, Self::Linked | Self::Overridden { by_sibling: true })
    }

    /// Whether the text is ever compared with a registry's versions.
    pub fn meets_registry(self) -> bool {
        matches!(self, Self::Constraint | Self::Registry)
    }
}

/// Whether the entry requests a package to be installed, which a peer or an engine does not.
pub fn is_installed(entry: Dependency) -> bool {
    !for_every_user(entry, |user| !user.field().installs())
}

/// Whether the entry's text is the range of some peer.
pub fn serves_a_peer(entry: Dependency) -> bool {
    !for_every_user(entry, |user| !matches!(user.field(), Field::Peer | Field::ExtensionPeer))
}

fn is_template_placeholder(entry: Dependency) -> bool {
    !entry.workspace.gets_installed()
        && (entry.specifier().is_template_placeholder() || entry.request.has_placeholder_name())
}

fn is_replaced(user: Dependency) -> bool {
    overrides::winner(user).is_some() && !user.is_shipped()
}

fn is_linked(user: Dependency) -> bool {
    !user.is_shipped() && links::linked_sibling(user).is_some()
}

fn stays_local(user: Dependency) -> bool {
    is_replaced(user) || is_linked(user)
}
