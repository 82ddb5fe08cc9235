//! The engine of the `rangelint` command. Its public API is npm's version arithmetic: [`Version`],
//! [`Range`] and [`Specifier`].
//!
//! ```
//! use rangelint::Specifier;
//!
//! let specifier = Specifier::parse("npm:lodash@>=4");
//! assert!(specifier.range().is_some_and(|range| !range.is_bounded()));
//! ```

mod atomic;
mod audit;
mod changes;
mod cli;
mod config;
mod discover;
mod files;
mod fix;
mod frozen;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod glob_index;
mod lint;
mod lockfile;
mod manager;
mod manifest;
mod phrase;
mod registry;
mod report;
mod resolve;
mod rules;
mod semver;
mod server;
mod span;
mod specifier;
mod syntax;
mod url;
mod why;
mod wildcard;
mod workspace;

/// The binary's entry point. It is not part of the library's API.
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use semver::{ParseError, Range, Version};
pub use specifier::Specifier;
