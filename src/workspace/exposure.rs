//! Who is exposed to a dependency, and so how much a surprise in it matters.

use super::{Dependency, Field};

/// Who gets a dependency, from the least exposed to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exposure {
    /// Anything in an example, a template, a test project and the like.
    Sample,
    /// One of the devDependencies.
    Tool,
    /// What any other package needs, and overrides.
    Run,
    /// What a published package passes on to its users.
    Shipped,
}

impl Exposure {
    pub const ALL: [Self; 4] = [Self::Shipped, Self::Run, Self::Tool, Self::Sample];

    pub fn name(self) -> &'static str {
        match self {
            Self::Sample => "sample",
            Self::Tool => "tool",
            Self::Run => "run",
            Self::Shipped => "shipped",
        }
    }
}

impl Dependency<'_> {
    /// A catalog entry has that of its most exposed user.
    pub fn exposure(self) -> Exposure {
        let of_users = self.catalog_users().map(Self::own_exposure).max();
        of_users.unwrap_or_else(|| self.own_exposure())
    }

    fn own_exposure(self) -> Exposure {
        match self.field() {
            _ if self.document.is_sample => Exposure::Sample,
            _ if self.is_shipped() => Exposure::Shipped,
            Field::Dev => Exposure::Tool,
            _ => Exposure::Run,
        }
    }

    /// Whether this very entry reaches those who install the package from a registry.
    pub fn is_shipped(self) -> bool {
        self.field().is_public() && self.document.is_published()
    }
}
