//! An installed range that shares no version with a peer range it has to meet.

mod members;

use crate::phrase::quoted;
use crate::resolve::{self, Resolution, links};
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::Form;
use crate::workspace::{Dependency, Document};

pub const CHECK: Check =
    Check::Several(&[Check::Document(check), Check::Workspace(members::check)]);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let workspace = cx.workspace;
    let own = workspace.peers_of(document).filter_map(|peer| mismatch(cx, document, peer, None));
    let direct = workspace.dependencies_of(document).filter(|dependency| {
        dependency.request.sibling_risks.sibling_with_peers && dependency.field().is_direct()
    });
    let of_siblings = direct.flat_map(|user| {
        let sibling = links::sibling(user).filter(|file| !std::ptr::eq(*file, document));
        let peers = sibling.into_iter().flat_map(|sibling| workspace.peers_of(sibling));
        peers.filter_map(move |peer| mismatch(cx, document, peer, Some(user)))
    });
    // One range may miss many peers, and is still one problem.
    let mut findings: Vec<Finding> = own.chain(of_siblings).collect();
    findings.sort_by_key(|finding| finding.span);
    findings.dedup_by(|next, kept| {
        next.span == kept.span && {
            kept.notes.append(&mut next.notes);
            true
        }
    });
    findings
}

/// `through` is the dependency on the sibling that has the peer.
fn mismatch<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    peer: Dependency<'w>,
    through: Option<Dependency<'w>>,
) -> Option<Finding<'w>> {
    let installed = peer.installed_by(document)?;
    let is_another_package = resolve::definition(installed).request.target()
        != resolve::definition(peer).request.target();
    let ours = resolve::versions(installed).filter(|set| !set.is_empty() && !is_another_package)?;
    let theirs = resolve::definition(peer)
        .range()
        .filter(|range| !range.is_empty() && !matches!(peer.form(), Form::Workspace(_)))?;
    if Resolution::of(resolve::definition(peer)).is_placeholder() {
        return None;
    }
    if ours.intersects(theirs.set())
        || through.is_some_and(|dependency| links::linked_sibling(dependency).is_none())
    {
        return None;
    }
    let whose = through.map_or("this package's own peer range".to_owned(), |dependency| {
        format!("the peer range of {}", quoted(dependency.name()))
    });
    let name = quoted(installed.name());
    let wanted = quoted(theirs.text());
    let finding = cx
        .report(
            installed,
            format!("no version of {name} that can be installed satisfies {whose}, {wanted}"),
        )
        .label(ours.describe())
        .note(
            peer.document,
            peer.value_span(),
            format!("the peer range: {}", theirs.set().describe()),
        );
    Some(
        finding
            .caused_by(resolve::deciding_entry(installed))
            .help("install a version within the peer range, or widen the peer range to cover it"),
    )
}
