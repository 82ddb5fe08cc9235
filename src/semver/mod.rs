//! Versions, and ranges as exact sets of versions, read the way npm reads them.
//!
//! Text becomes words (`words`), words become terms (`partial`, `term`), terms expand to
//! comparators (`comparator`), and comparators become a `VersionSet` (`intervals`, `set`).

mod alternative;
mod comparator;
mod describe;
mod error;
mod identifier;
mod intervals;
mod partial;
mod range;
mod set;
mod simplify;
mod style;
mod term;
mod version;
mod version_text;
mod words;

#[cfg(test)]
mod tests;

pub use alternative::Alternative;
pub use error::ParseError;
pub use range::Range;
pub use set::VersionSet;
pub use style::Style;
pub use version::Version;
pub use words::trim;
