//! The ways in which package managers read the same text differently.

/// Whose parser reads ranges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    Npm,
    /// pnpm and Yarn 1: npm's, from the time when `1.x.3` still meant `1.x`.
    OlderNpm,
    /// Yarn 2+: nothing that only the loose mode takes.
    Strict,
    /// Bun: a comma is "and", one `|` is "or", a trailing `||` is nothing.
    Bun,
}

#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    pub grammar: Grammar,
    /// `npm:^1.0.0` is a range for the dependency's own name.
    pub npm_prefix_takes_range: bool,
    /// `npm:bar` is the tag `bar`, not the package.
    pub npm_prefix_takes_tag: bool,
    /// `https://host/a.git` is git on any host.
    pub dot_git_is_git: bool,
    /// `git@host:a/b.git` is git on any host.
    pub scp_is_git: bool,
    /// What joins the parts after `#` in a git source.
    pub fragment_separators: &'static [&'static str],
    /// `#commit=…` and `#semver=…` are understood.
    pub fragment_takes_equals: bool,
}

impl Dialect {
    pub const NPM: Self = Self {
        grammar: Grammar::Npm,
        npm_prefix_takes_range: false,
        npm_prefix_takes_tag: false,
        dot_git_is_git: false,
        scp_is_git: false,
        fragment_separators: &["::"],
        fragment_takes_equals: false,
    };

    /// For a project with no known manager: npm's ranges, and any source that some manager takes.
    pub const ANY: Self = Self {
        npm_prefix_takes_range: true,
        dot_git_is_git: true,
        scp_is_git: true,
        fragment_separators: &["::", "&"],
        fragment_takes_equals: true,
        ..Self::NPM
    };
}
