//! Why a text is not a version or a range.

/// The text is not a [`Version`](crate::Version) or a [`Range`](crate::Range).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(pub(super) ErrorKind);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum ErrorKind {
    #[error("a version is three numbers with an optional prerelease, such as 1.2.3 or 1.2.3-rc.1")]
    NotAVersion,
    #[error("no part of it is a version or a comparison")]
    NothingReadable,
    #[error("a number in it is above npm's limit of 9007199254740991")]
    NumberTooLarge,
    #[error("a version in it is longer than npm's limit of 256 characters")]
    VersionTooLong,
}

impl ParseError {
    /// Whether the text has the right shape and fails only on one of npm's size limits.
    pub(crate) fn is_over_limit(&self) -> bool {
        matches!(self.0, ErrorKind::NumberTooLarge | ErrorKind::VersionTooLong)
    }
}
