//! The version of Node.js that a project pins for development.

use crate::semver::Range;
use crate::syntax::{Node, Source};
use crate::workspace::NodePin;

/// The names that nvm and fnm accept after `lts/`.
const LTS_MAJORS: [(&str, &str); 11] = [
    ("argon", "4"),
    ("boron", "6"),
    ("carbon", "8"),
    ("dubnium", "10"),
    ("erbium", "12"),
    ("fermium", "14"),
    ("gallium", "16"),
    ("hydrogen", "18"),
    ("iron", "20"),
    ("jod", "22"),
    ("krypton", "24"),
];

/// Reads .nvmrc or .node-version. An alias that moves, such as `lts/*`, pins nothing.
pub fn read_node_version_file(source: &Source, file: &'static str) -> Option<NodePin> {
    let mut lines = source.text.lines().map(|line| line.split('#').next().unwrap_or(line).trim());
    let written = lines.find(|line| !line.is_empty() && !line.contains('='))?;
    let versions = match written.to_ascii_lowercase().strip_prefix("lts/") {
        Some(name) => LTS_MAJORS.iter().find(|(known, _)| *known == name)?.1.parse().ok()?,
        None => versions_in(written)?,
    };
    Some(NodePin { place: file, written: written.into(), versions })
}

pub(super) fn read_volta(manifest: &Node) -> Option<NodePin> {
    let written = manifest.get("volta")?.text_at("node")?;
    Some(NodePin {
        place: "`volta.node`",
        written: written.into(),
        versions: versions_in(written)?,
    })
}

/// `20` represents every version of that major.
fn versions_in(written: &str) -> Option<Range> {
    let digits = written.strip_prefix('v').unwrap_or(written);
    if !digits.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    digits.parse().ok()
}
