//! What a project has told its package manager to accept.

use crate::semver::{Range, Version};
use crate::wildcard;

#[derive(Debug, Default)]
pub struct Exemptions {
    /// The patterns of pnpm's `peerDependencyRules.allowAny`.
    pub peers_at_any_version: Vec<Box<str>>,
    /// The entries of pnpm's `peerDependencyRules.allowedVersions`.
    pub peers: Vec<AllowedPeer>,
    /// The ids of the advisories that the manager's own audit ignores.
    pub advisories: Vec<Box<str>>,
}

#[derive(Debug)]
pub struct AllowedPeer {
    /// `None` means every dependent.
    pub dependent: Option<Box<str>>,
    pub peer: Box<str>,
    pub versions: Range,
}

impl Exemptions {
    pub fn allows_peer(&self, dependent: &str, peer: &str, version: &Version) -> bool {
        self.allows_any_version(peer)
            || self.peers.iter().any(|allowed| {
                *allowed.peer == *peer
                    && allowed.dependent.as_deref().is_none_or(|name| name == dependent)
                    && allowed.versions.including_prereleases().contains(version)
            })
    }

    /// The last pattern that matches decides. A list that starts with `!` starts from every name.
    fn allows_any_version(&self, peer: &str) -> bool {
        let patterns = &self.peers_at_any_version;
        let mut is_allowed = patterns.first().is_some_and(|first| first.starts_with('!'));
        for pattern in patterns {
            if wildcard::matches(pattern.trim_start_matches('!'), peer) {
                is_allowed = !pattern.starts_with('!');
            }
        }
        is_allowed
    }
}
