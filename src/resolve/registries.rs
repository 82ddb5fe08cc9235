//! The hosts that a project's own files name.

use std::collections::BTreeSet;

use crate::manager::SettingsFile;
use crate::manager::files::RUSH_CONFIG_FOLDER;
use crate::manifest::parse_settings;
use crate::syntax::Node;
use crate::url;
use crate::workspace::Workspace;

/// The hosts in the settings files of any manager, from the workspace's root up to the repository's.
/// This reads those files, so it is only called for a host that is in doubt.
pub fn hosts_in_settings(workspace: &Workspace) -> BTreeSet<String> {
    let above =
        workspace.root.ancestors().filter(|folder| folder.starts_with(&workspace.nesting.top));
    let of_rush = workspace.nesting.top.join(RUSH_CONFIG_FOLDER).join("rush");
    let mut hosts = BTreeSet::new();
    for folder in above.chain([&*workspace.root, &*of_rush]) {
        for file in SettingsFile::ALL {
            if let Some(text) = workspace.files.read_text(&folder.join(file.name()))
                && let Ok(Some(top)) = parse_settings(file, &text)
            {
                add_hosts(&top, &mut hosts);
            }
        }
    }
    hosts
}

/// A registry's address can be a value, or a key as in `//host/:_authToken`.
fn add_hosts(node: &Node, hosts: &mut BTreeSet<String>) {
    hosts.extend(node.as_str().and_then(host_in));
    for member in node.members() {
        hosts.extend(host_in(&member.key));
        add_hosts(&member.node, hosts);
    }
}

/// The address may also be the default of a variable, as in `${REGISTRY:-https://host}`.
fn host_in(text: &str) -> Option<String> {
    let address = &text[text.find("//")?..];
    Some(url::canonical_host(url::UrlParts::of(address).authority.trim_end_matches('}')))
}
