//! Lerna linked its packages itself until version 7. Since then only the package manager does.

use crate::manager::Manager;
use crate::manifest::peek;
use crate::semver::Range;
use crate::syntax::Node;
use crate::workspace::{Document, Field};

const FIRST_MAJOR_WITHOUT_BOOTSTRAP: u64 = 7;

/// Whether the root's files leave it possible that `lerna bootstrap` is in use.
pub(super) fn may_link(root_documents: &[Document], manager: Manager) -> bool {
    let files: Vec<Node> = root_documents.iter().filter_map(|file| peek(&file.source)).collect();
    if files.iter().any(|file| range_of(file, "@lerna/legacy-package-management").is_some()) {
        return true;
    }
    match files.iter().find_map(lowest_lerna_major) {
        Some(major) => major < FIRST_MAJOR_WITHOUT_BOOTSTRAP,
        None => manager.tool.is_none() || files.iter().any(uses_bootstrap),
    }
}

fn range_of<'n>(manifest: &'n Node, name: &str) -> Option<&'n str> {
    Field::OF_PACKAGES.iter().find_map(|field| manifest.get(field.name())?.get(name)?.as_str())
}

fn lowest_lerna_major(manifest: &Node) -> Option<u64> {
    let range: Range = range_of(manifest, "lerna")?.parse().ok()?;
    Some(range.lowest()?.major)
}

/// Whether lerna.json configures the command, or a script of package.json runs it.
fn uses_bootstrap(file: &Node) -> bool {
    if file.get("command").is_some_and(|commands| commands.get("bootstrap").is_some()) {
        return true;
    }
    let scripts = file.members_at("scripts");
    let scripts = scripts.iter().filter_map(|script| script.node.as_str());
    scripts.flat_map(|script| script.split(['&', '|', ';'])).any(runs_bootstrap)
}

fn runs_bootstrap(command: &str) -> bool {
    let mut words = command.split_whitespace().filter(|word| !word.starts_with('-'));
    words.any(|word| word.split('@').next() == Some("lerna")) && words.next() == Some("bootstrap")
}
