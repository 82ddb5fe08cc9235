//! A rule: its id, its page and its check.

use super::{Context, Finding};
use crate::config::{Ignore, RuleInfo, Severity};
use crate::resolve::Exposure;
use crate::workspace::{Dependency, Document, Request};

#[derive(Debug)]
pub struct Rule {
    pub info: RuleInfo,
    pub group: Group,
    /// For anything less exposed than this, the default severity is at most an info.
    pub matters_from: Exposure,
    pub fixes: Fixes,
    /// Markdown: a title, a one-line summary, and sections.
    pub page: &'static str,
    pub check: Check,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Specifier,
    Workspace,
    Lockfile,
    Install,
    /// These rules run only with `--online`.
    Registry,
    Policy,
}

/// The kinds of fix that a rule offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixes {
    None,
    Safe,
    Unsafe,
    /// It depends on the case.
    Both,
}

/// The quick test of a rule, which needs only a name and a specifier. It runs once for each
/// distinct pair, and the full check sees only the uses of the pairs that it selects.
pub type Suspects = fn(&Request) -> bool;

pub type DependencyCheck = for<'w> fn(&Context<'w>, Dependency<'w>) -> Option<Finding<'w>>;

/// What a rule looks at.
#[derive(Clone, Copy, Debug)]
pub enum Check {
    /// What one specifier means. Of all the verdicts on it, only one is reported.
    Verdict(Suspects, DependencyCheck),
    /// A verdict that also applies to `engines`.
    Syntax(Suspects, DependencyCheck),
    /// One dependency, for a cause that is reported in addition to any verdict.
    Dependency(Suspects, DependencyCheck),
    Document(for<'w> fn(&Context<'w>, &'w Document) -> Vec<Finding<'w>>),
    Workspace(for<'w> fn(&Context<'w>) -> Vec<Finding<'w>>),
    /// An entry of `ignore` in the given config file, and whether it is known to match nothing.
    Ignore(for<'w> fn(&'static Rule, &'w Document, &'w Ignore, bool) -> Option<Finding<'w>>),
    /// Several of the above.
    Several(&'static [Check]),
}

impl Rule {
    pub fn id(&self) -> &'static str {
        self.info.id
    }

    /// The highest default severity for a finding with this exposure.
    pub fn upper_bound_for(&self, exposure: Option<Exposure>) -> Severity {
        let matters = exposure.is_none_or(|exposure| exposure >= self.matters_from);
        if matters { Severity::Error } else { Severity::Info }
    }

    pub fn checks(&self) -> &[Check] {
        match &self.check {
            Check::Several(checks) => checks,
            single => std::slice::from_ref(single),
        }
    }

    /// The line below the page's title.
    pub fn summary(&self) -> &'static str {
        self.page.lines().skip(1).find(|line| !line.is_empty()).unwrap_or_default()
    }
}

impl Fixes {
    /// As the list of rules shows it.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "-",
            Self::Safe => "safe",
            Self::Unsafe => "unsafe",
            Self::Both => "both",
        }
    }
}

impl Group {
    pub const ALL: [Self; 6] = [
        Self::Specifier,
        Self::Workspace,
        Self::Lockfile,
        Self::Install,
        Self::Registry,
        Self::Policy,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Specifier => "Specifiers",
            Self::Workspace => "Workspaces",
            Self::Lockfile => "Lockfiles",
            Self::Install => "Install protections",
            Self::Registry => "Registry (needs --online)",
            Self::Policy => "Policy",
        }
    }
}
