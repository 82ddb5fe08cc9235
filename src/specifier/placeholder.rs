//! Text that substitutes for a version until a tool fills it in.

use super::{Form, Specifier};
use crate::semver::Version;

/// What template engines put around a variable.
const DELIMITERS: [(&str, &str); 6] =
    [("<%", "%>"), ("{{", "}}"), ("{%", "%}"), ("${", "}"), ("__", "__"), ("%", "%")];

impl Specifier {
    /// `0.0.0-PLACEHOLDER`, which a release replaces. A real prerelease has digits or lower case.
    pub(crate) fn is_release_placeholder(&self) -> bool {
        self.range().and_then(|range| range.lowest()).is_some_and(is_stamp)
    }

    /// `<a-version>`, `^<%= a %>`, `{{ a }}` and the like.
    pub(crate) fn is_template_placeholder(&self) -> bool {
        match self.form {
            _ if self.is_strict_range() => false,
            // Addresses and paths have uses of their own for `%`, `__` and `${}`.
            Form::Git(_) | Form::Url | Form::Local(_) | Form::Patch(_) => {
                holds_engine_tag(self.text())
            }
            _ => holds_template_tag(self.text()),
        }
    }
}

fn is_stamp(version: &Version) -> bool {
    version.numbers() == (0, 0, 0)
        && version.prerelease.starts_with(|c: char| c.is_ascii_uppercase())
        && version.prerelease.bytes().all(|b| b.is_ascii_uppercase() || b == b'-')
}

/// The tags that can mean nothing else, and so can be looked for in a whole file.
pub fn holds_engine_tag(text: &str) -> bool {
    DELIMITERS[..3].iter().any(|&(open, close)| enclosed(text, open, close).is_some())
}

pub fn holds_template_tag(text: &str) -> bool {
    DELIMITERS.iter().any(|&(open, close)| enclosed(text, open, close).is_some())
        || enclosed(text, "<", ">").is_some_and(is_word)
}

/// Not everything in angle brackets is a placeholder: `<1.0.0 >2` is a range.
fn is_word(inside: &str) -> bool {
    inside.starts_with(|c: char| c.is_ascii_alphabetic()) && !inside.contains('.')
}

fn enclosed<'t>(text: &'t str, open: &str, close: &str) -> Option<&'t str> {
    let (inside, _) = text.split_once(open)?.1.split_once(close)?;
    (!inside.is_empty()).then_some(inside)
}
