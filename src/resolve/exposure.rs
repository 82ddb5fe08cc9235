//! Who is affected by a dependency, which decides how much its risks matter.

use super::catalogs;
use crate::workspace::{Dependency, Field};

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

    /// A catalog entry has the exposure of its most exposed user.
    pub fn of(dependency: Dependency) -> Self {
        let of_users = catalogs::users(dependency).map(Self::of_own_field).max();
        of_users.unwrap_or_else(|| Self::of_own_field(dependency))
    }

    fn of_own_field(dependency: Dependency) -> Self {
        if dependency.document.is_sample {
            Self::Sample
        } else if dependency.is_shipped() {
            Self::Shipped
        } else if dependency.field() == Field::Dev {
            Self::Tool
        } else {
            Self::Run
        }
    }
}
