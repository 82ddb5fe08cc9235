//! The peers of members that make `npm install` fail. npm resolves them all in one node_modules.

use std::collections::BTreeMap;

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve::{self, Link, links, overrides};
use crate::rules::api::{Context, Finding};
use crate::rules::common::sibling_version;
use crate::semver::Range;
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Field, Role, Switch};

pub(super) fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let settings = &cx.workspace.settings;
    if !cx.manager().has(Feature::MemberPeersMustAgree)
        || settings.is_on(Switch::LegacyPeerDeps)
        || settings.is_on(Switch::Force)
    {
        return Vec::new();
    }
    let takes_part = cx.participation();
    let mut findings = Vec::new();
    let mut by_name: BTreeMap<&str, Vec<(Dependency, &Range)>> = BTreeMap::new();
    for member in cx.workspace.members().iter().filter(|member| !member.package.is_lerna_only) {
        for peer in
            cx.workspace.peers_of(member).filter(|&peer| takes_part(peer) && is_resolved(peer))
        {
            let Some(range) = peer.specifier().sound_range() else {
                continue;
            };
            match links::outcome(peer) {
                Some((Link::Missed, sibling)) if sibling.role == Role::Member => {
                    findings.push(report_sibling(cx, peer, sibling));
                }
                None if !peer.is_optional_peer() => {
                    by_name.entry(peer.name()).or_default().push((peer, range))
                }
                _ => {}
            }
        }
    }
    findings.extend(by_name.values().filter_map(|peers| report_disjoint(cx, peers)));
    findings
}

/// npm uses a member's own dependency, or an override, in place of the peer range.
fn is_resolved(peer: Dependency) -> bool {
    peer.field() == Field::Peer
        && matches!(peer.form(), Form::Plain)
        && !resolve::Resolution::of(peer).is_placeholder()
        && peer.installed_by(peer.document).is_none()
        && overrides::of_peer(peer).next().is_none()
}

fn report_sibling<'w>(
    cx: &Context<'w>,
    peer: Dependency<'w>,
    sibling: &'w Document,
) -> Finding<'w> {
    let message = format!(
        "the sibling {} {}, outside the peer range {}, so `npm install` fails",
        quoted(peer.name()),
        sibling_version(sibling),
        quoted(peer.text())
    );
    cx.report(peer, message)
        .label("npm cannot put another version beside the sibling")
        .note(sibling, sibling.identity_span(), "the sibling")
        .help("change the peer range so that it includes the sibling's version")
}

/// The range with the highest lower bound is compared with the others. If two ranges without holes
/// share no version, one of them also misses that one.
fn report_disjoint<'w>(
    cx: &Context<'w>,
    peers: &[(Dependency<'w>, &Range)],
) -> Option<Finding<'w>> {
    let &(newest, newest_range) = peers.iter().max_by_key(|(_, range)| range.lowest())?;
    let &(peer, _) = peers.iter().find(|(_, range)| !range.intersects(newest_range))?;
    let message = format!(
        "the members' peer ranges for {} share no version, so `npm install` fails: {} and {}",
        quoted(peer.name()),
        quoted(peer.text()),
        quoted(newest.text())
    );
    let finding = cx
        .report(peer, message)
        .label("npm installs one version for the peers of all members")
        .note(newest.document, newest.value_span(), "the other peer range")
        .help("widen one range so that they overlap, or add the package to this member's devDependencies");
    Some(finding)
}
