//! The primitive that every range expands to: one comparison with one full version.

use std::fmt;

use super::intervals::Interval;
use super::version::Version;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Comparator {
    Below(Version),
    AtMost(Version),
    Exactly(Version),
    AtLeast(Version),
    Above(Version),
}

impl Comparator {
    /// Below `release` and all of its prereleases.
    pub fn before(release: &Version) -> Self {
        Self::Below(release.first_prerelease())
    }

    pub fn version(&self) -> &Version {
        let (Self::Below(version)
        | Self::AtMost(version)
        | Self::Exactly(version)
        | Self::AtLeast(version)
        | Self::Above(version)) = self;
        version
    }

    pub fn interval(&self) -> Interval {
        let all = Interval::everything();
        match self {
            Self::Below(version) => Interval { high: Some(version.clone()), ..all },
            Self::AtMost(version) => Interval { high: Some(version.successor()), ..all },
            Self::Exactly(version) => {
                Interval { low: version.clone(), high: Some(version.successor()) }
            }
            Self::AtLeast(version) => Interval { low: version.clone(), ..all },
            Self::Above(version) => Interval { low: version.successor(), ..all },
        }
    }
}

impl fmt::Display for Comparator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operator = match self {
            Self::Below(_) => "<",
            Self::AtMost(_) => "<=",
            Self::Exactly(_) => "",
            Self::AtLeast(_) => ">=",
            Self::Above(_) => ">",
        };
        write!(f, "{operator}{}", self.version())
    }
}
