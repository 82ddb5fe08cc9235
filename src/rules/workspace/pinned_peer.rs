//! An exact version as a peer.

use crate::phrase::quoted;
use crate::resolve::{self, Resolution, links};
use crate::rules::api::{Check, Context, Finding};
use crate::semver::{Style, Version};
use crate::workspace::{Dependency, Document};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    cx.workspace.peers_of(document).filter_map(|peer| report(cx, peer)).collect()
}

fn report<'w>(cx: &Context<'w>, peer: Dependency<'w>) -> Option<Finding<'w>> {
    let entry = resolve::definition(peer);
    let range = entry.range().filter(|range| range.style() == Some(Style::Exact))?;
    let version = range.set().single()?;
    if !peer.is_shipped() || Resolution::of(entry).is_placeholder() {
        return None;
    }
    if links::sibling(peer).is_some() || is_released_together(peer, version) {
        return None;
    }
    let message = format!(
        "the peer {} is pinned to {version}, so every user must install exactly that version",
        quoted(peer.name())
    );
    let style = if Style::Caret.suits(&version.release()) { Style::Caret } else { Style::Tilde };
    let help = format!(
        "write the range that you support, such as `{}`; \
         if the package is never published, add `\"private\": true`",
        style.write(version)
    );
    let finding = cx
        .report(peer, message)
        .label(format!("even {} causes a conflict", version.release().next_patch()));
    Some(finding.help(help).caused_by(entry))
}

/// `@s/a` at 2.1.0 with the peer `@s/b` at 2.1.0: one release sets both.
fn is_released_together(peer: Dependency, version: &Version) -> bool {
    let own_scope = peer.document.package_name().and_then(|name| name.split_inclusive('/').next());
    peer.document.package.version.as_ref() == Some(version)
        && own_scope.is_some_and(|scope| scope.ends_with('/') && peer.name().starts_with(scope))
}
