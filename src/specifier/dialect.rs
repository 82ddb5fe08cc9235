//! The ways in which package managers read the same text differently.

/// How a manager's range parser differs from npm's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grammar {
    /// Rejects what only npm's loose mode accepts.
    pub is_strict: bool,
    /// `1.x.3` means `1.x`.
    pub takes_number_after_wildcard: bool,
    pub comma_means_and: bool,
    pub bar_means_or: bool,
    pub drops_trailing_or: bool,
    /// `^` means `*`.
    pub takes_lone_caret: bool,
    /// `+r1` picks a revision, so it is more than build metadata.
    pub has_revisions: bool,
}

impl Grammar {
    pub const NPM: Self = Self {
        is_strict: false,
        takes_number_after_wildcard: false,
        comma_means_and: false,
        bar_means_or: false,
        drops_trailing_or: false,
        takes_lone_caret: false,
        has_revisions: false,
    };

    pub const STRICT: Self = Self { is_strict: true, ..Self::NPM };
}

#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    pub grammar: Grammar,
    /// `npm:^1.0.0` is a range for the dependency's own name.
    pub npm_prefix_takes_range: bool,
    /// `npm:bar` is the tag `bar`, not the package.
    pub npm_prefix_takes_tag: bool,
    /// `https://host/a.git` and `git@host:a/b.git` are git, whatever the host.
    pub takes_git_on_any_host: bool,
    /// What joins the parts after `#` in a git source.
    pub fragment_separators: &'static [&'static str],
    /// `#commit=…` and `#semver=…` are understood.
    pub fragment_takes_equals: bool,
}

impl Dialect {
    pub const NPM: Self = Self {
        grammar: Grammar::NPM,
        npm_prefix_takes_range: false,
        npm_prefix_takes_tag: false,
        takes_git_on_any_host: false,
        fragment_separators: &["::"],
        fragment_takes_equals: false,
    };
}
