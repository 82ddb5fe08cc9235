//! The ways in which the same workspace pattern is read differently.

#[derive(Clone, Copy, Debug)]
pub struct Globbing {
    pub negation: Negation,
    /// The characters that make a name a glob; none where every pattern is literal.
    pub wildcards: &'static [char],
    pub has_braces: bool,
    pub brace_ranges: BraceRanges,
    /// `+(a|b)` and the other extglobs.
    pub has_extglobs: bool,
    /// `(a|b)` means `@(a|b)`.
    pub has_bare_groups: bool,
    pub is_case_sensitive: bool,
    /// A backslash separates folders.
    pub takes_backslash: bool,
    /// `/a` is `a`.
    pub takes_leading_slash: bool,
    /// `**` goes through symbolic links.
    pub follows_links: bool,
    /// The folders that no wildcard enters.
    pub skipped_folders: &'static [&'static str],
    /// A skipped folder stays out even when a pattern names it.
    pub skips_even_when_named: bool,
}

/// How `{1..3}` is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BraceRanges {
    /// As `{1,2,3}`.
    Expanded,
    /// As `[1-3]`, which differs once a bound has two digits.
    CharacterClass,
    /// As plain text.
    Ignored,
}

/// What a `!` pattern excludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Negation {
    Nothing,
    Matches,
    /// A `!` pattern removes its matches, unless it also matches the text of a later pattern.
    MatchesUnlessRevoked,
    MatchesAndBelow,
    /// A `!` pattern removes its matches, but never a folder that is listed by name.
    MatchesOfGlobs,
}

impl Globbing {
    pub const LERNA: Self = Self {
        negation: Negation::Matches,
        wildcards: &['*', '?', '['],
        has_braces: true,
        brace_ranges: BraceRanges::Expanded,
        has_extglobs: true,
        has_bare_groups: false,
        is_case_sensitive: true,
        takes_backslash: false,
        takes_leading_slash: false,
        follows_links: true,
        skipped_folders: &["node_modules"],
        skips_even_when_named: false,
    };

    pub const RUSH: Self = Self {
        negation: Negation::Nothing,
        wildcards: &[],
        has_braces: false,
        takes_backslash: true,
        ..Self::LERNA
    };

    pub const PNPM: Self = Self {
        skipped_folders: &["node_modules", "bower_components"],
        skips_even_when_named: true,
        has_bare_groups: true,
        ..Self::LERNA
    };

    pub const DENO: Self = Self {
        negation: Negation::MatchesOfGlobs,
        wildcards: &['*', '?'],
        has_braces: false,
        has_extglobs: false,
        is_case_sensitive: false,
        ..Self::LERNA
    };

    pub(super) const NPM: Self = Self {
        negation: Negation::MatchesUnlessRevoked,
        takes_backslash: true,
        takes_leading_slash: true,
        skips_even_when_named: true,
        ..Self::LERNA
    };

    pub(super) const YARN_CLASSIC: Self = Self { negation: Negation::Nothing, ..Self::LERNA };

    pub(super) const YARN_BERRY: Self =
        Self { negation: Negation::MatchesAndBelow, has_bare_groups: true, ..Self::LERNA };

    pub(super) const BUN: Self = Self {
        negation: Negation::MatchesOfGlobs,
        takes_backslash: true,
        follows_links: false,
        ..Self::LERNA
    };
}
