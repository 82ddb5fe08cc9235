//! .yarnrc.yml.

use super::Batch;
use crate::syntax::{Node, Source};
use crate::workspace::{AmendmentKind, Document, Role, Settings};

const KEYS: [&str; 5] = [
    "approvedGitRepositories",
    "catalog",
    "catalogs",
    "enableTransparentWorkspaces",
    "packageExtensions",
];

pub fn read_yarnrc(batch: &mut Batch, source: Source, settings: &mut Settings) -> Document {
    batch.read(
        source,
        Role::Settings,
        |_| true,
        |reader, top| {
            reader.read_catalogs(top);
            let kind = AmendmentKind::Extension;
            if let Some(extensions) = top.member(kind.setting()) {
                reader.read_amendments(extensions, kind, kind.setting(), None);
            }
            reader.note_misspellings(top, &KEYS);
            settings.links_ranges = top.get("enableTransparentWorkspaces").and_then(Node::as_flag);
            settings.has_yarn_plugins =
                top.get("plugins").is_some_and(|node| !node.items().is_empty());
            let approved = top
                .get("approvedGitRepositories")
                .into_iter()
                .flat_map(|node| node.items().iter().chain([node]));
            settings.allowed_git.extend(approved.filter_map(Node::as_str).map(Into::into));
        },
    )
}
