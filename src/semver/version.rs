//! One version and SemVer 2.0 precedence.

use std::cmp::Ordering;
use std::fmt;

use super::error::{ErrorKind, ParseError};
use super::identifier::is_numeric;

/// JavaScript's largest exact integer.
const MAX_NUMBER: u64 = (1 << 53) - 1;
pub(super) const MAX_LENGTH: usize = 256;

/// A SemVer 2.0 version, ordered by precedence. Build metadata is accepted and dropped, because
/// no comparison may look at it.
///
/// ```
/// use rangelint::Version;
///
/// let beta: Version = "1.0.0-beta.11".parse()?;
/// assert!(beta > "1.0.0-beta.2".parse()?);
/// assert!(beta < "1.0.0".parse()?);
/// # Ok::<(), rangelint::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Version {
    pub(crate) major: u64,
    pub(crate) minor: u64,
    pub(crate) patch: u64,
    /// Empty for a release. Numeric identifiers have no leading zeros.
    pub(crate) prerelease: Box<str>,
}

impl Version {
    pub(crate) fn new(major: u64, minor: u64, patch: u64) -> Self {
        Self { major, minor, patch, prerelease: Box::default() }
    }

    pub(super) fn check_limits(&self) -> Result<(), ParseError> {
        if self.major.max(self.minor).max(self.patch) > MAX_NUMBER {
            Err(ParseError(ErrorKind::NumberTooLarge))
        } else if self.is_prerelease() && self.to_string().len() > MAX_LENGTH {
            Err(ParseError(ErrorKind::VersionTooLong))
        } else {
            Ok(())
        }
    }

    /// Whether the version has a prerelease part, as `1.0.0-rc.1` has.
    pub fn is_prerelease(&self) -> bool {
        !self.prerelease.is_empty()
    }

    pub(crate) fn numbers(&self) -> (u64, u64, u64) {
        (self.major, self.minor, self.patch)
    }

    /// The same numbers without a prerelease: the lowest release that is not below this version.
    pub(crate) fn release(&self) -> Self {
        Self::new(self.major, self.minor, self.patch)
    }

    pub(crate) fn with_prerelease(&self, prerelease: &str) -> Self {
        Self { prerelease: prerelease.into(), ..self.release() }
    }

    pub(crate) fn next_major(&self) -> Self {
        Self::new(self.major + 1, 0, 0)
    }

    pub(crate) fn next_minor(&self) -> Self {
        Self::new(self.major, self.minor + 1, 0)
    }

    pub(crate) fn next_patch(&self) -> Self {
        Self::new(self.major, self.minor, self.patch + 1)
    }

    /// `-0` sorts before every other version with the same numbers.
    pub(super) fn first_prerelease(&self) -> Self {
        self.with_prerelease("0")
    }

    /// The next version in precedence. It always exists, so every bound can be written as "from,
    /// inclusive" or "up to, exclusive".
    pub(super) fn successor(&self) -> Self {
        if self.is_prerelease() {
            self.with_prerelease(&format!("{}.0", self.prerelease))
        } else {
            self.next_patch().first_prerelease()
        }
    }
}

impl Ord for Version {
    fn cmp(&self, other: &Self) -> Ordering {
        self.numbers().cmp(&other.numbers()).then_with(|| {
            match (self.is_prerelease(), other.is_prerelease()) {
                (true, true) => ranks(&self.prerelease).cmp(ranks(&other.prerelease)),
                (this, that) => that.cmp(&this),
            }
        })
    }
}

/// Numbers come before words, and compare by length first so that no size overflows.
fn ranks(prerelease: &str) -> impl Iterator<Item = (usize, &str)> {
    prerelease.split('.').map(|id| (if is_numeric(id) { id.len() } else { usize::MAX }, id))
}

impl PartialOrd for Version {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.major, self.minor, self.patch)?;
        if self.is_prerelease() { write!(f, "-{}", self.prerelease) } else { Ok(()) }
    }
}
