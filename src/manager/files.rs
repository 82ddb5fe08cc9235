//! The names of the files that package managers read.

pub const PACKAGE_JSON: &str = "package.json";
pub const PACKAGE_YAML: &str = "package.yaml";
/// In order of precedence. Only pnpm reads the last two.
pub const MANIFESTS: [&str; 3] = [PACKAGE_JSON, "package.json5", PACKAGE_YAML];
/// In order of precedence.
pub const DENO_MANIFESTS: [&str; 2] = [DENO_JSON, DENO_JSONC];
pub const DENO_JSON: &str = "deno.json";
pub const DENO_JSONC: &str = "deno.jsonc";

pub const NPMRC: &str = ".npmrc";
pub const PNPM_WORKSPACE: &str = "pnpm-workspace.yaml";
/// pnpm refuses to run beside a file of this name.
pub const PNPM_WORKSPACE_YML: &str = "pnpm-workspace.yml";
/// pnpm runs a file that has either name.
pub const PNPMFILES: [&str; 2] = [".pnpmfile.cjs", ".pnpmfile.mjs"];
pub const YARNRC: &str = ".yarnrc";
pub const YARNRC_YML: &str = ".yarnrc.yml";
pub const BUNFIG: &str = "bunfig.toml";

pub const PACKAGE_LOCK: &str = "package-lock.json";
pub const SHRINKWRAP: &str = "npm-shrinkwrap.json";
pub const PNPM_LOCK: &str = "pnpm-lock.yaml";
pub const YARN_LOCK: &str = "yarn.lock";
pub const BUN_LOCK: &str = "bun.lock";
pub const BUN_BINARY_LOCK: &str = "bun.lockb";
pub const DENO_LOCK: &str = "deno.lock";
pub const LOCKFILES: [&str; 7] =
    [PACKAGE_LOCK, SHRINKWRAP, PNPM_LOCK, YARN_LOCK, BUN_LOCK, BUN_BINARY_LOCK, DENO_LOCK];

/// The files from which version managers take the version of Node.js.
pub const NODE_VERSION_FILES: [&str; 2] = [".nvmrc", ".node-version"];

pub const LERNA_JSON: &str = "lerna.json";
pub const RUSH_JSON: &str = "rush.json";
/// Holds `rush`, and a folder below `subspaces` for each subspace. Those hold the two files below.
pub const RUSH_CONFIG_FOLDER: &str = "common/config";
pub const RUSH_PNPM_CONFIG: &str = "pnpm-config.json";
pub const RUSH_COMMON_VERSIONS: &str = "common-versions.json";

/// A file from which a package manager takes settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SettingsFile {
    Npmrc,
    PnpmWorkspace,
    /// Yarn 1
    Yarnrc,
    /// Yarn 2+
    YarnrcYml,
    Bunfig,
}

impl SettingsFile {
    pub const ALL: [Self; 5] =
        [Self::Npmrc, Self::PnpmWorkspace, Self::Yarnrc, Self::YarnrcYml, Self::Bunfig];
    pub fn name(self) -> &'static str {
        match self {
            Self::Npmrc => NPMRC,
            Self::PnpmWorkspace => PNPM_WORKSPACE,
            Self::Yarnrc => YARNRC,
            Self::YarnrcYml => YARNRC_YML,
            Self::Bunfig => BUNFIG,
        }
    }
}
