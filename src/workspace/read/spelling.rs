//! Keys that are nearly one that the manager reads. A key that is merely unknown is someone else's.

use super::reader::Reader;
use crate::syntax::{Member, Node};
use crate::workspace::Misspelling;

/// Every other key that we read holds a map or a list.
const SWITCHES: [&str; 2] = ["linkWorkspacePackages", "enableTransparentWorkspaces"];

impl Reader<'_> {
    pub(super) fn note_misspellings(&mut self, map: &Node, known: &[&'static str]) {
        let may_be_setting = |member: &&Member| {
            member.node.as_text().is_none() || known.iter().any(|key| SWITCHES.contains(key))
        };
        for member in map.members().iter().filter(may_be_setting) {
            let Some(meant) = meant_key(&member.key, known) else { continue };
            // Another tool's `"engine": "godot"` has the wrong shape to be a typo of `engines`.
            let is_switch = SWITCHES.contains(&meant);
            if is_switch || !member.node.members().is_empty() || !member.node.items().is_empty() {
                let (written, key) = ((*member.key).into(), Some(member.key_span));
                self.document.misspellings.push(Misspelling { written, key, meant });
            }
        }
    }
}

/// The known word that `written` is a typo of: in its case, its hyphens, its plural or a letter or two.
pub(super) fn meant_key(written: &str, known: &[&'static str]) -> Option<&'static str> {
    // `_dependencies` and `dependencies2` are put aside on purpose.
    let is_word = |c: char| c.is_ascii_alphabetic();
    if known.contains(&written) || !written.starts_with(is_word) || !written.ends_with(is_word) {
        return None;
    }
    let similar = known.iter().filter(|word| may_resemble(written, word));
    let scored = similar.filter_map(|&word| Some((typos(&plain(written), &plain(word))?, word)));
    scored.min().map(|(_, meant)| meant)
}

/// A cheap test that nearly every key of every manifest fails.
fn may_resemble(a: &str, b: &str) -> bool {
    let is_same = |(a, b): &(u8, u8)| a.eq_ignore_ascii_case(b);
    a.len().abs_diff(b.len()) <= 3
        && a.bytes().zip(b.bytes()).take_while(is_same).count()
            + a.bytes().rev().zip(b.bytes().rev()).take_while(is_same).count()
            >= 4
}

fn plain(key: &str) -> String {
    let letters = key.to_ascii_lowercase().replace(['-', '_', ' '], "");
    letters.replace("ncy", "ncies")
}

/// Two count only in a long word that starts right: `webDependencies` is no typo.
fn typos(written: &str, known: &str) -> Option<usize> {
    let most = if known.len() >= 12 && written.get(..4) == known.get(..4) { 2 } else { 1 };
    Some(strsim::osa_distance(written, known)).filter(|&typos| typos <= most)
}
