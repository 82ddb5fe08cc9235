//! Reads one version, strictly or as npm's loose mode does.

use std::str::FromStr;

use super::error::{ErrorKind, ParseError};
use super::partial::Partial;
use super::version::{MAX_LENGTH, Version};
use super::words;

impl Version {
    /// `1.2.3` and nothing else, which is nearly every version in a lockfile.
    pub(super) fn of_plain_numbers(text: &str) -> Option<Self> {
        let mut parts = text.as_bytes().split(|&byte| byte == b'.');
        let major = plain_number(parts.next()?)?;
        let minor = plain_number(parts.next()?)?;
        let patch = plain_number(parts.next()?)?;
        if parts.next().is_some() {
            return None;
        }
        Some(Self::new(major, minor, patch))
    }

    /// Also accepts what only npm's loose mode does: `=1.2.3`, `01.02.03`, `1.2.3beta`.
    pub(crate) fn parse_loose(text: &str) -> Result<Self, ParseError> {
        Self::of_plain_numbers(text)
            .map_or_else(|| Self::read(text).map(|(version, _)| version), Ok)
    }

    fn read(text: &str) -> Result<(Self, Partial), ParseError> {
        if text.len() > MAX_LENGTH {
            return Err(ParseError(ErrorKind::VersionTooLong));
        }
        let text = words::trim(text).replace(char::is_whitespace, " ");
        let (core, build) = text.split_at(text.find('+').unwrap_or(text.len()));
        let partial = Partial::parse(core)
            .filter(|partial| partial.is_full() && words::build_length(build) == build.len())
            .ok_or(ParseError(ErrorKind::NotAVersion))?;
        let version = partial.lower_bound();
        version.check_limits()?;
        Ok((version, partial))
    }
}

fn plain_number(digits: &[u8]) -> Option<u64> {
    if matches!(digits, [] | [b'0', _, ..])
        || digits.len() >= 10
        || !digits.iter().all(u8::is_ascii_digit)
    {
        return None;
    }
    Some(digits.iter().fold(0, |number, digit| number * 10 + u64::from(digit - b'0')))
}

impl FromStr for Version {
    type Err = ParseError;

    /// Reads strictly, apart from the leading `v` that npm allows.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        if let Some(version) = Self::of_plain_numbers(text) {
            return Ok(version);
        }
        let (version, partial) = Self::read(text)?;
        if partial.is_strict_version() {
            Ok(version)
        } else {
            Err(ParseError(ErrorKind::NotAVersion))
        }
    }
}
