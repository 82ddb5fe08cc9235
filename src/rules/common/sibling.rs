//! What the rules about a range that misses its sibling share.

use super::styles::allows_style;
use crate::rules::api::{Context, Fix, Safety};
use crate::semver::Style;
use crate::workspace::{Dependency, Document};

/// Words for a sibling's version, such as "is at 1.4.0".
pub fn sibling_version(sibling: &Document) -> String {
    let version = sibling.package.version.as_ref();
    version.map_or("has no version".to_owned(), |version| format!("is at {version}"))
}

/// Moves the range to the sibling's version, keeping its style.
pub fn sibling_range_fix<'w>(
    cx: &Context<'w>,
    dependency: Dependency<'w>,
    sibling: &Document,
) -> Option<Fix<'w>> {
    let version = sibling.released_version()?;
    let style = dependency.range()?.style().filter(|&style| allows_style(cx, dependency, style))?;
    let style = if style.suits(version) { style } else { Style::Exact };
    Fix::range(Safety::Unsafe, dependency, &style.write(version))
}
