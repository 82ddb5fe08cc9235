//! Which package manager a project uses, and what is known of its version.

use std::fmt;

use crate::semver::Range;
use crate::specifier::{Dialect, Grammar};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Npm,
    Pnpm,
    YarnClassic,
    YarnBerry,
    Bun,
    Deno,
    /// No evidence, or evidence that disagrees. Only what holds for all is reported.
    Unknown,
}

/// A major and a minor version.
pub type Release = (u64, u64);

const LATEST: Release = (u64::MAX, u64::MAX);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Manager {
    pub tool: Tool,
    oldest: Release,
    newest: Release,
}

impl Manager {
    pub(super) fn any_version(tool: Tool) -> Self {
        Self { tool, oldest: (0, 0), newest: LATEST }
    }

    /// The manager at some version within `versions`.
    pub(super) fn within(tool: Tool, versions: &Range) -> Self {
        let oldest = versions.lowest().map_or((0, 0), |lowest| (lowest.major, lowest.minor));
        let newest = match versions.set().releases().last() {
            None => oldest,
            Some(last) => match last.high.as_ref().map(|high| high.numbers()) {
                None => LATEST,
                Some((major, 0, 0)) => (major.saturating_sub(1), u64::MAX),
                Some((major, minor, 0)) => (major, minor - 1),
                Some((major, minor, _)) => (major, minor),
            },
        };
        Self { tool, oldest, newest }
    }

    /// True only when it is certain.
    pub fn is_before(&self, tool: Tool, release: Release) -> bool {
        self.tool == tool && self.newest < release
    }

    /// True only when it is certain.
    pub fn is_since(&self, tool: Tool, release: Release) -> bool {
        self.tool == tool && self.oldest >= release
    }

    pub fn is_yarn(&self) -> bool {
        matches!(self.tool, Tool::YarnClassic | Tool::YarnBerry)
    }

    pub fn dialect(&self) -> Dialect {
        match self.tool {
            Tool::Npm => Dialect::NPM,
            Tool::Pnpm => Dialect {
                grammar: Grammar::OlderNpm,
                npm_prefix_takes_range: !self.is_before(Tool::Pnpm, (11, 22)),
                fragment_separators: &["&"],
                fragment_takes_equals: false,
                ..Dialect::ANY
            },
            Tool::YarnClassic => Dialect {
                grammar: Grammar::OlderNpm,
                npm_prefix_takes_range: false,
                fragment_separators: &[],
                fragment_takes_equals: false,
                ..Dialect::ANY
            },
            Tool::YarnBerry => Dialect {
                grammar: Grammar::Strict,
                npm_prefix_takes_tag: true,
                fragment_separators: &["&"],
                ..Dialect::ANY
            },
            Tool::Bun => Dialect { grammar: Grammar::Bun, ..Dialect::ANY },
            Tool::Deno => Dialect { npm_prefix_takes_range: false, ..Dialect::ANY },
            Tool::Unknown => Dialect::ANY,
        }
    }
}

/// The name to use in a sentence. Where the manager is unknown, npm is the referee.
impl fmt::Display for Manager {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.tool {
            Tool::Npm | Tool::Unknown => "npm",
            Tool::Pnpm => "pnpm",
            Tool::YarnClassic => "Yarn 1",
            Tool::YarnBerry => "Yarn",
            Tool::Bun => "Bun",
            Tool::Deno => "Deno",
        })
    }
}
