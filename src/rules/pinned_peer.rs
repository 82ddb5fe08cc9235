//! An exact version as a peer.

use super::kit::{Check, Context, Finding, quoted};
use crate::semver::Style;
use crate::workspace::{Dependency, Document};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    cx.workspace.peers_of(document).filter_map(|peer| report(cx, peer)).collect()
}

fn report<'w>(cx: &Context<'w>, peer: Dependency<'w>) -> Option<Finding<'w>> {
    let range = peer.resolved().range().filter(|range| range.style() == Some(Style::Exact))?;
    let version = range.set().single().filter(|_| peer.sibling().is_none())?;
    let message = format!(
        "the peer {} is pinned to {version}, so every user must have exactly that",
        quoted(peer.name())
    );
    let finding = cx
        .report(peer, message)
        .label(format!("{} is already a conflict", version.release().next_patch()));
    Some(
        finding
            .note_source(peer)
            .help(format!("write the range that you support, such as `^{version}`")),
    )
}
