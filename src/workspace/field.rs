//! The kinds of place that hold specifiers.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Dependencies,
    Dev,
    Optional,
    Peer,
    Override,
    Catalog,
    /// What `packageExtensions` makes another package install.
    Extension,
    /// A peer that `packageExtensions` gives another package.
    ExtensionPeer,
    Engines,
    /// Rush's `allowedAlternativeVersions`, which permits specifiers without using them.
    Alternative,
}

impl Field {
    pub const OF_PACKAGES: [Self; 4] = [Self::Dependencies, Self::Dev, Self::Optional, Self::Peer];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dependencies => "dependencies",
            Self::Dev => "devDependencies",
            Self::Optional => "optionalDependencies",
            Self::Peer => "peerDependencies",
            Self::Override => "overrides",
            Self::Catalog => "catalog",
            Self::Extension | Self::ExtensionPeer => "packageExtensions",
            Self::Engines => "engines",
            Self::Alternative => "allowedAlternativeVersions",
        }
    }

    /// What a package installs for itself.
    pub fn is_direct(self) -> bool {
        matches!(self, Self::Dependencies | Self::Dev | Self::Optional)
    }

    /// Whether an entry makes an install choose a version, which a peer only constrains.
    pub fn installs(self) -> bool {
        self.is_direct() || matches!(self, Self::Override | Self::Catalog | Self::Extension)
    }

    pub fn is_extension(self) -> bool {
        matches!(self, Self::Extension | Self::ExtensionPeer)
    }

    /// The fields that affect the users of a published package.
    pub fn is_public(self) -> bool {
        matches!(self, Self::Dependencies | Self::Optional | Self::Peer)
    }

    /// Whether its entries represent packages that some install brings in.
    pub fn holds_packages(self) -> bool {
        !matches!(self, Self::Engines | Self::Alternative)
    }
}
