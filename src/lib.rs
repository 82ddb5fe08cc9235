//! The engine of the `rangelint` command. Its public part is npm's version arithmetic:
//! [`Version`], [`Range`] and [`Specifier`].
//!
//! ```
//! use rangelint::Specifier;
//!
//! let specifier = Specifier::parse("npm:lodash@>=4");
//! assert!(specifier.range().is_some_and(|range| !range.is_bounded()));
//! ```

mod config;
mod phrase;
mod rules;
mod semver;
mod span;
mod specifier;
mod syntax;
mod workspace;

pub use semver::{ParseError, Range, Version};
pub use specifier::Specifier;
