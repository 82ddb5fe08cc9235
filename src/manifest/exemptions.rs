//! The peer conflicts and the advisories that a project has told its manager to accept.

use crate::specifier::split_name;
use crate::syntax::Node;
use crate::workspace::{AllowedPeer, Exemptions};

/// Reads pnpm-workspace.yaml, or the `pnpm` field of package.json.
pub(super) fn read_pnpm_exemptions(settings: &Node, exemptions: &mut Exemptions) {
    if let Some(rules) = settings.get("peerDependencyRules") {
        read_peer_rules(rules, exemptions);
    }
    for (group, key) in [("audit", "ignore"), ("auditConfig", "ignoreGhsas")] {
        if let Some(group) = settings.get(group) {
            exemptions.advisories.extend(group.scalars_at(key).map(Box::from));
        }
    }
}

pub(super) fn read_peer_rules(rules: &Node, exemptions: &mut Exemptions) {
    exemptions.peers_at_any_version.extend(rules.scalars_at("allowAny").map(Box::from));
    for entry in rules.members_at("allowedVersions") {
        let Some(Ok(versions)) = entry.node.as_text().map(str::parse) else {
            continue;
        };
        // `pnpm peers check` disregards a version after the dependent's name.
        let (dependent, peer) = match entry.key.rsplit_once('>') {
            Some((dependent, peer)) => (Some(split_name(dependent.trim()).0.into()), peer),
            None => (None, &*entry.key),
        };
        exemptions.peers.push(AllowedPeer { dependent, peer: peer.trim().into(), versions });
    }
}
