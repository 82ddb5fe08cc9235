//! What the root's files say beyond their dependencies.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use foldhash::HashSet;

use super::Mention;

#[derive(Debug, Default)]
pub struct Settings {
    /// Some file declares members.
    pub is_declared: bool,
    /// The declaration is broken, so the members are whatever manifests lie below the root.
    pub members_are_guessed: bool,
    /// A file that exists only after an install may list more members.
    pub may_have_more_members: bool,
    /// Some member is reached through a symbolic link.
    pub has_linked_members: bool,
    /// The folders that hold members and no other folder, and so need not be listed again.
    pub member_parents: HashSet<PathBuf>,
    /// Whether a plain range links a sibling, where a setting says so.
    pub links_ranges: Option<bool>,
    pub has_yarn_plugins: bool,
    /// A pnpmfile or a config dependency may supply what no file shows.
    pub has_hooks: bool,
    /// The prefixes that name a registry, such as `work` in `work:^1.0.0`.
    pub registry_prefixes: BTreeSet<Box<str>>,
    /// Globs of the git addresses that the project allows.
    pub allowed_git: Vec<Box<str>>,
    pub allows_urls: bool,
    pub is_rush: bool,
    /// Rush's `useWorkspaces`.
    pub rush_uses_workspaces: bool,
    pub is_lerna: bool,
    /// `lerna bootstrap` may be in use.
    pub lerna_may_link: bool,
    /// The switches that bear on the lockfile and that the project sets, by their names in camel case.
    pub switches: BTreeMap<&'static str, bool>,
    /// A setting puts the lockfile somewhere that we do not look.
    pub moves_lockfile: bool,
    pub ignored_optional: BTreeSet<Box<str>>,
}

impl Settings {
    /// pnpm's switches, each with its spelling in .npmrc.
    pub(super) const SWITCHES: [(&str, &str); 6] = [
        ("autoInstallPeers", "auto-install-peers"),
        ("dedupePeers", "dedupe-peers"),
        ("excludeLinksFromLockfile", "exclude-links-from-lockfile"),
        ("injectWorkspacePackages", "inject-workspace-packages"),
        ("legacyPeerDeps", "legacy-peer-deps"),
        ("sharedWorkspaceLockfile", "shared-workspace-lockfile"),
    ];

    pub fn switch(&self, name: &str) -> Option<bool> {
        self.switches.get(name).copied()
    }
}

/// What a root manifest says about the package manager to use.
#[derive(Debug)]
pub struct Toolchain {
    /// The value of `packageManager`.
    pub pinned: Mention,
    /// The alternatives under `devEngines`: each a name, and perhaps a range.
    pub required: Vec<(Mention, Option<Mention>)>,
}
