//! Typed positions in the lists of a workspace.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                // Memory runs out long before an index outgrows 32 bits.
                debug_assert!(u32::try_from(index).is_ok());
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A document among those of the workspace.
    DocumentId
    /// A lockfile among those of the workspace.
    LockId
    /// A request among those of the workspace.
    RequestId
    /// A distinct dependency name. There are never more names than requests.
    NameId
    /// A section among those of one document.
    SectionId
    /// An entry among those of one document.
    EntryId
}

/// Identifies a [`super::Dependency`] without borrowing the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DependencyId {
    pub document: DocumentId,
    pub entry: EntryId,
}

/// Identifies the key of an override.
#[derive(Clone, Copy, Debug)]
pub struct OverrideId {
    pub document: DocumentId,
    /// The position among the document's overrides.
    pub key: usize,
}
