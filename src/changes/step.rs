//! How far a version moved.

use crate::semver::{Style, Version};

/// The riskiest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    Downgrade,
    /// A new major, or a new minor of 0.x.
    Breaking,
    Minor,
    Patch,
}

impl Step {
    /// `None` if the versions are equal.
    pub fn between(old: &Version, new: &Version) -> Option<Self> {
        if new == old {
            None
        } else if new < old {
            Some(Self::Downgrade)
        } else if (new.major, new.minor) == (old.major, old.minor) {
            Some(Self::Patch)
        } else if Style::Caret.around(&old.release()).contains(&new.release()) {
            Some(Self::Minor)
        } else {
            Some(Self::Breaking)
        }
    }
}
