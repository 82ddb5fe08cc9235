//! The managers, and what is the same in all their releases.

use super::files::SettingsFile::{self, Bunfig, Npmrc, PnpmWorkspace, Yarnrc, YarnrcYml};
use super::{Globbing, files};

/// In the order of the table's columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Npm,
    Pnpm,
    YarnClassic,
    YarnBerry,
    Bun,
    Deno,
}

#[derive(Debug)]
pub struct Profile {
    /// The name to use in a sentence.
    pub title: &'static str,
    /// The name in `packageManager` and `engines`.
    pub command: &'static str,
    pub(super) commands: Commands,
    /// The names of the manager's lockfiles, in order of precedence.
    pub lockfiles: &'static [&'static str],
    /// The files at the root that it takes settings from.
    pub(super) settings: &'static [SettingsFile],
    /// The files that name its registries. Of their variables, the later take precedence over the
    /// earlier.
    pub registry_settings: &'static [SettingsFile],
    /// The file that holds the manager's catalogs.
    pub(super) catalog_file: &'static str,
    /// The places for a catalog in package.json, in order of precedence; empty for the top level.
    pub catalog_fields: &'static [&'static str],
    /// Of a name in several of these fields, the first is installed.
    pub precedence: [&'static str; 3],
    /// What joins the parts after `#` in a git source, and whether they may be `key=value`.
    pub git_fragment: (&'static [&'static str], bool),
    /// How an override for a child of one parent is written.
    pub child_override: &'static str,
    /// How a project allows git, where the manager requires that.
    pub git_permission: &'static str,
    pub globbing: Globbing,
}

#[derive(Debug)]
pub struct Commands {
    /// The install that fails rather than change the lockfile.
    pub frozen_install: &'static str,
    /// The install that updates the lockfile.
    pub install: &'static str,
    /// The install that also adds the entries that a damaged lockfile lacks, if there is one.
    pub repairing_install: Option<&'static str>,
    /// Locks the packages that are named after it again, at any depth.
    pub update: Option<&'static str>,
    /// How to lock every package again, for a manager that has no other way to update one.
    pub full_update: Option<&'static str>,
}

impl Commands {
    pub(super) const RUSH: Self = Self {
        frozen_install: "rush install",
        install: "rush update",
        repairing_install: Some("rush update --recheck"),
        update: None,
        full_update: Some("run `rush update --full`"),
    };
}

const PROD: &str = "dependencies";
const DEV: &str = "devDependencies";
const OPTIONAL: &str = "optionalDependencies";

impl Tool {
    pub const ALL: [Self; 6] =
        [Self::Npm, Self::Pnpm, Self::YarnClassic, Self::YarnBerry, Self::Bun, Self::Deno];

    pub fn profile(self) -> &'static Profile {
        match self {
            Self::Npm => &Profile::NPM,
            Self::Pnpm => &Profile::PNPM,
            Self::YarnClassic => &Profile::YARN_CLASSIC,
            Self::YarnBerry => &Profile::YARN_BERRY,
            Self::Bun => &Profile::BUN,
            Self::Deno => &Profile::DENO,
        }
    }
}

impl Profile {
    /// An unknown manager behaves like npm, and reads every file that any manager reads.
    pub(super) const UNKNOWN: Self = Self {
        command: "",
        lockfiles: &[],
        settings: &[PnpmWorkspace, YarnrcYml],
        catalog_file: "the workspace's settings",
        catalog_fields: &["workspaces", ""],
        git_fragment: (&["::", "&"], true),
        ..Self::NPM
    };

    const NPM: Self = Self {
        title: "npm",
        command: "npm",
        commands: Commands {
            frozen_install: "npm ci",
            install: "npm install",
            repairing_install: Some("npm install"),
            update: Some("npm update"),
            full_update: None,
        },
        lockfiles: &[files::SHRINKWRAP, files::PACKAGE_LOCK],
        settings: &[Npmrc],
        registry_settings: &[Npmrc],
        catalog_file: "the root package.json",
        catalog_fields: &[],
        precedence: [DEV, OPTIONAL, PROD],
        git_fragment: (&["::"], false),
        child_override: r#"`"parent": { "child": "1.0.0" }`"#,
        git_permission: "set `allow-git=root` in .npmrc",
        globbing: Globbing::NPM,
    };

    const PNPM: Self = Self {
        title: "pnpm",
        command: "pnpm",
        commands: Commands {
            frozen_install: "pnpm install --frozen-lockfile",
            install: "pnpm install",
            repairing_install: Some("pnpm install --fix-lockfile"),
            update: Some("pnpm update --recursive"),
            full_update: None,
        },
        lockfiles: &[files::PNPM_LOCK],
        settings: &[Npmrc, PnpmWorkspace],
        registry_settings: &[Npmrc, PnpmWorkspace],
        catalog_file: files::PNPM_WORKSPACE,
        catalog_fields: &[],
        precedence: [OPTIONAL, PROD, DEV],
        git_fragment: (&["&"], false),
        child_override: "`parent>child`",
        globbing: Globbing::PNPM,
        ..Self::NPM
    };

    const YARN_CLASSIC: Self = Self {
        title: "Yarn 1",
        command: "yarn",
        commands: Commands {
            frozen_install: "yarn install --frozen-lockfile",
            install: "yarn install",
            repairing_install: Some("yarn install"),
            update: None,
            full_update: None,
        },
        lockfiles: &[files::YARN_LOCK],
        settings: &[],
        registry_settings: &[Yarnrc, Npmrc],
        precedence: [OPTIONAL, PROD, DEV],
        git_fragment: (&[], false),
        child_override: "`parent/child`",
        globbing: Globbing::YARN_CLASSIC,
        ..Self::NPM
    };

    const YARN_BERRY: Self = Self {
        title: "Yarn",
        commands: Commands {
            frozen_install: "yarn install --immutable",
            update: Some("yarn up --recursive"),
            ..Self::YARN_CLASSIC.commands
        },
        settings: &[YarnrcYml],
        registry_settings: &[YarnrcYml],
        catalog_file: files::YARNRC_YML,
        precedence: [DEV, OPTIONAL, PROD],
        git_fragment: (&["&"], true),
        git_permission: "add it to `approvedGitRepositories` in .yarnrc.yml",
        globbing: Globbing::YARN_BERRY,
        ..Self::YARN_CLASSIC
    };

    const BUN: Self = Self {
        title: "Bun",
        command: "bun",
        commands: Commands {
            frozen_install: "bun install --frozen-lockfile",
            install: "bun install",
            // Bun discards a damaged lockfile, and so updates every package.
            repairing_install: None,
            update: Some("bun update --recursive"),
            full_update: None,
        },
        lockfiles: &[files::BUN_LOCK, files::BUN_BINARY_LOCK],
        settings: &[Bunfig],
        registry_settings: &[Npmrc, Bunfig],
        catalog_fields: &["workspaces", ""],
        precedence: [OPTIONAL, DEV, PROD],
        git_fragment: (&["::", "&"], true),
        globbing: Globbing::BUN,
        ..Self::NPM
    };

    const DENO: Self = Self {
        title: "Deno",
        command: "deno",
        commands: Commands {
            frozen_install: "deno install --frozen",
            install: "deno install",
            repairing_install: None,
            update: None,
            full_update: Some("delete deno.lock and run `deno install`"),
        },
        lockfiles: &[files::DENO_LOCK],
        settings: &[],
        registry_settings: &[Npmrc],
        catalog_file: "the root's deno.json or package.json",
        catalog_fields: &["", "workspaces"],
        precedence: [PROD, DEV, OPTIONAL],
        globbing: Globbing::DENO,
        ..Self::BUN
    };
}
