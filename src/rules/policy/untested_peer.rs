//! A required peer that the package does not install for its own development.

use crate::phrase::quoted;
use crate::resolve;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Dependency, Document};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    if !document.is_complete() {
        return Vec::new();
    }
    cx.workspace
        .peers_of(document)
        .filter(|peer| {
            !peer.is_optional_peer()
                && peer.installed_by(document).is_none()
                && !is_installed_by_root(*peer)
        })
        .map(|peer| report(cx, peer))
        .collect()
}

/// Node.js finds the root's dependencies from any member below it.
fn is_installed_by_root(peer: Dependency) -> bool {
    let Some(installed) = peer.workspace.root_manifest().and_then(|root| peer.installed_by(root))
    else {
        return false;
    };
    match (resolve::versions(installed), resolve::versions(peer)) {
        (Some(ours), Some(wanted)) => ours.intersects(&wanted),
        _ => true,
    }
}

fn report<'w>(cx: &Context<'w>, peer: Dependency<'w>) -> Finding<'w> {
    cx.report(peer, format!("the peer {} is not installed for development", quoted(peer.name())))
        .at(peer.key_span())
        .label("tests use whichever version another package installs")
        .help("add it to devDependencies, or mark it optional in peerDependenciesMeta")
}
