//! The table's answers, in the form that the specifier parser takes.

use super::{Feature, Manager};
use crate::specifier::{Dialect, Grammar};

impl Manager {
    /// A range is parsed as npm parses it, unless the manager is known to differ. A source is
    /// accepted if the manager may accept it.
    pub fn dialect(self) -> Dialect {
        let (fragment_separators, fragment_takes_equals) = self.profile().git_fragment;
        Dialect {
            grammar: Grammar {
                is_strict: self.lacks(Feature::LooseRanges),
                takes_number_after_wildcard: self.has_by_default(Feature::NumberAfterWildcard),
                comma_means_and: self.has(Feature::CommaMeansAnd),
                bar_means_or: self.has(Feature::BarMeansOr),
                drops_trailing_or: self.has(Feature::DropsTrailingOr),
                takes_lone_caret: self.has(Feature::LoneCaret),
                has_revisions: !self.lacks(Feature::Revisions),
            },
            npm_prefix_takes_range: !self.lacks(Feature::RangeAfterNpmPrefix),
            npm_prefix_takes_tag: self.has(Feature::TagAfterNpmPrefix),
            takes_git_on_any_host: !self.lacks(Feature::GitOnAnyHost),
            fragment_separators,
            fragment_takes_equals,
        }
    }
}
