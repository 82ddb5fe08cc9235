//! The two ways to pick versions.

use crate::semver::Range;

#[derive(Clone, Debug)]
pub enum Choice {
    Range(Range),
    Tag(Box<str>),
}
