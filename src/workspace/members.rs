//! The list that declares the members of a workspace.

use super::Mention;
use crate::span::Span;

/// `workspaces`, `packages` or Rush's `projects`.
#[derive(Debug)]
pub struct MemberList {
    pub key: Span,
    pub patterns: Vec<Mention>,
    /// The value is not a list.
    pub is_broken: bool,
    /// The patterns that have no effect, or the key if the whole list has none.
    pub unmatched: Vec<(Mention, UnmatchedReason)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnmatchedReason {
    MatchesNothing,
    /// The pattern names one folder, which holds no package.
    MissingFolder,
    NegationIgnored,
    /// pnpm reads its own file instead of this list.
    ListIgnored,
    /// The list is in a member.
    ListInMember,
}

impl MemberList {
    pub fn new(key: Span, patterns: Vec<Mention>) -> Self {
        Self { key, patterns, is_broken: false, unmatched: Vec::new() }
    }
}
