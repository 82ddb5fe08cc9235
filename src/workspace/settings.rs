//! What the root's files say beyond their dependencies.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::Exemptions;
use crate::files::paths;
use crate::manager::Manager;
use crate::semver::{Range, Version};

#[derive(Debug, Default)]
pub struct Settings {
    /// What the package manager was detected from.
    pub evidence: Evidence,
    /// Some file declares members.
    pub is_declared: bool,
    /// The declaration is broken, so the members are whatever manifests are below the root.
    pub members_are_guessed: bool,
    /// A file that exists only after an install may list more members.
    pub may_have_more_members: bool,
    /// Some member is reached through a symbolic link.
    pub has_linked_members: bool,
    /// The folders that hold members and no other folder, and so need not be listed again.
    pub member_parents: HashSet<PathBuf>,
    /// Whether a plain range links a sibling, where a setting says so.
    pub links_ranges: Option<bool>,
    /// The prefixes that name a registry, such as `work` in `work:^1.0.0`.
    pub registry_prefixes: BTreeSet<Box<str>>,
    /// Globs of the git addresses that the project allows.
    pub allowed_git: Vec<Box<str>>,
    pub allows_urls: bool,
    /// Some lockfile is at the root, whichever manager it is for.
    pub has_lockfile_at_root: bool,
    /// `None` unless the workspace is a Rush monorepo.
    pub rush: Option<RushSettings>,
    pub is_lerna: bool,
    /// `lerna bootstrap` may be in use.
    pub lerna_may_link: bool,
    /// The switches that the project sets in a file that its manager reads.
    pub switches: BTreeMap<Switch, bool>,
    /// The switches in .npmrc, whether or not this release of the manager reads them there.
    pub npmrc_switches: BTreeMap<Switch, bool>,
    pub pnpm: PnpmSettings,
    pub yarn: YarnSettings,
    pub exemptions: Exemptions,
    pub node_pins: Vec<NodePin>,
    /// The manager that the root manifest names, if only another manager has a lockfile.
    pub pin_without_lockfile: Option<Manager>,
}

/// The version of Node.js that a version manager selects in the project.
#[derive(Debug)]
pub struct NodePin {
    /// The file or the field, as a sentence names it.
    pub place: &'static str,
    pub written: Box<str>,
    pub versions: Range,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Evidence {
    #[default]
    None,
    /// `packageManager` or `devEngines`
    Manifest,
    /// The lockfile and the settings files at the root.
    Files,
    RushJson,
    LernaJson,
    /// The project has a deno.json and no other manifest.
    OnlyDenoJson,
}

/// A boolean setting that affects the lockfile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Switch {
    AutoInstallPeers,
    DedupePeers,
    ExcludeLinksFromLockfile,
    Force,
    GitBranchLockfile,
    IgnorePnpmfile,
    InjectWorkspacePackages,
    LegacyPeerDeps,
    SharedWorkspaceLockfile,
    StrictPeerDeps,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RushSettings {
    /// `useWorkspaces`
    pub uses_workspaces: bool,
}

#[derive(Debug, Default)]
pub struct PnpmSettings {
    /// The pnpmfiles that pnpm runs.
    pub pnpmfiles: Vec<PathBuf>,
    /// A config dependency may supply hooks and settings that no file shows.
    pub has_config_dependencies: bool,
    /// The folder of the lockfile, if `lockfileDir` moves it away from the root.
    pub lockfile_dir: Option<Box<str>>,
    /// The name of a lockfile that `gitBranchLockfile` may put in place of the usual one.
    pub branch_lockfile: Option<Box<str>>,
    /// The patterns of `ignoredOptionalDependencies`.
    pub ignored_optional: Option<Vec<Box<str>>>,
    pub peers_suffix_max_length: Option<Box<str>>,
}

#[derive(Debug, Default)]
pub struct YarnSettings {
    /// The files of the plugins that are not Yarn's own.
    pub third_party_plugins: Vec<PathBuf>,
    /// The release that `yarnPath` names. Yarn runs it, whatever `packageManager` says.
    pub release: Option<Version>,
    pub compression_level: Option<Box<str>>,
    /// A setting that changes how dependencies resolve, and that rangelint does not follow.
    pub unsupported_setting: Option<&'static str>,
}

impl Switch {
    /// Each switch, with its name in pnpm-workspace.yaml and its name in .npmrc.
    pub const ALL: [(Self, &str, &str); 10] = [
        (Self::AutoInstallPeers, "autoInstallPeers", "auto-install-peers"),
        (Self::DedupePeers, "dedupePeers", "dedupe-peers"),
        (Self::ExcludeLinksFromLockfile, "excludeLinksFromLockfile", "exclude-links-from-lockfile"),
        (Self::Force, "force", "force"),
        (Self::GitBranchLockfile, "gitBranchLockfile", "git-branch-lockfile"),
        (Self::IgnorePnpmfile, "ignorePnpmfile", "ignore-pnpmfile"),
        (Self::InjectWorkspacePackages, "injectWorkspacePackages", "inject-workspace-packages"),
        (Self::LegacyPeerDeps, "legacyPeerDeps", "legacy-peer-deps"),
        (Self::SharedWorkspaceLockfile, "sharedWorkspaceLockfile", "shared-workspace-lockfile"),
        (Self::StrictPeerDeps, "strictPeerDeps", "strict-peer-deps"),
    ];

    /// The name in pnpm-workspace.yaml and in pnpm-lock.yaml.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

impl PnpmSettings {
    pub fn set_lockfile_dir(&mut self, root: &Path, value: Option<&str>) {
        if let Some(folder) = value {
            let is_moved = paths::resolve(root, folder) != root;
            self.lockfile_dir = if is_moved { Some(folder.into()) } else { None };
        }
    }

    /// Does nothing if `values` names no file.
    pub fn set_pnpmfiles<'v>(&mut self, root: &Path, values: impl IntoIterator<Item = &'v str>) {
        let names = values.into_iter().filter(|name| !name.is_empty());
        let files: Vec<PathBuf> = names.map(|name| paths::resolve(root, name)).collect();
        if !files.is_empty() {
            self.pnpmfiles = files;
        }
    }
}

impl Settings {
    pub fn rush_uses_workspaces(&self) -> bool {
        self.rush.is_some_and(|rush| rush.uses_workspaces)
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        self.switches.get(&switch) == Some(&true)
    }

    /// Whether one lockfile covers the root and all members.
    pub fn has_shared_lockfile(&self) -> bool {
        self.switches.get(&Switch::SharedWorkspaceLockfile) != Some(&false)
    }

    /// Whether a pnpmfile or a config dependency may supply what no file shows.
    pub fn has_hooks(&self) -> bool {
        !self.pnpm.pnpmfiles.is_empty() || self.pnpm.has_config_dependencies
    }

    pub fn has_yarn_plugins(&self) -> bool {
        !self.yarn.third_party_plugins.is_empty()
    }
}
