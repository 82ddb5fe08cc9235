//! Detects misspellings of keys that the manager reads. Other unknown keys belong to other tools.

use super::reader::Reader;
use crate::syntax::Node;
use crate::workspace::Misspelling;

/// Every other key that we read holds a map or a list.
const SWITCHES: [&str; 2] = ["linkWorkspacePackages", "enableTransparentWorkspaces"];

impl Reader<'_> {
    pub(super) fn note_misspellings(&mut self, map: &Node, known: &[&'static str]) {
        let has_switches = known.iter().any(|key| SWITCHES.contains(key));
        for member in map.members() {
            if member.node.as_text().is_some() && !has_switches {
                continue;
            }
            let Some(meant) = meant_key(&member.key, known) else { continue };
            // Another tool's `"engine": "godot"` has the wrong shape to be a typo of `engines`.
            let is_switch = SWITCHES.contains(&meant);
            if is_switch || !member.node.members().is_empty() || !member.node.items().is_empty() {
                let written = (*member.key).into();
                let key = Some(member.key_span);
                self.document.misspellings.push(Misspelling { written, key, meant });
            }
        }
    }
}

/// The known word that `written` is a typo of: in its case, its hyphens, its plural or a letter or two.
pub(super) fn meant_key(written: &str, known: &[&'static str]) -> Option<&'static str> {
    // `_dependencies` and `dependencies2` are disabled on purpose.
    if known.contains(&written) || !written.starts_with(is_letter) || !written.ends_with(is_letter)
    {
        return None;
    }
    let similar = known.iter().filter(|word| may_resemble(written, word));
    let scored = similar.filter_map(|&word| Some((typos(&plain(written), &plain(word))?, word)));
    scored.min().map(|(_, meant)| meant)
}

/// A cheap test that nearly every key of every manifest fails.
fn may_resemble(a: &str, b: &str) -> bool {
    if a.len().abs_diff(b.len()) > 3 {
        return false;
    }
    common_length(a.bytes(), b.bytes()) + common_length(a.bytes().rev(), b.bytes().rev()) >= 4
}

fn common_length(a: impl Iterator<Item = u8>, b: impl Iterator<Item = u8>) -> usize {
    a.zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
}

fn plain(key: &str) -> String {
    let letters = key.to_ascii_lowercase().replace(['-', '_', ' '], "");
    letters.replace("ncy", "ncies")
}

/// Two typos count only in a long word that starts correctly: `webDependencies` is not a typo.
fn typos(written: &str, known: &str) -> Option<usize> {
    let limit = if known.len() >= 12 && written.get(..4) == known.get(..4) { 2 } else { 1 };
    Some(strsim::osa_distance(written, known)).filter(|&typos| typos <= limit)
}
