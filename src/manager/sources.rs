//! The source of each `read` row of the support table. The manual links to them.
//!
//! A source is a manual, source code or an issue of the manager that the row was written for, or a
//! test in this repository that covers the row together with other behaviour.

const HOSTED_GIT: &str = "https://github.com/npm/hosted-git-info/blob/main/lib/hosts.js";
const NPM_MANIFEST: &str = "https://docs.npmjs.com/cli/configuring-npm/package-json";
const NPM_LOCKFILE: &str = "https://docs.npmjs.com/cli/configuring-npm/package-lock-json";
const NPM_SHRINKWRAP: &str = "https://docs.npmjs.com/cli/v11/configuring-npm/npm-shrinkwrap-json";
const NPM_SORTING: &str =
    "https://github.com/npm/package-json/blob/main/lib/update-dependencies.js";
const NPM_WORKSPACES: &str = "https://github.com/npm/map-workspaces/blob/main/lib/index.js";
const PNPM_BARE_WORKSPACE: &str = "https://github.com/pnpm/pnpm/pull/10436";
const PNPM_HOOKS: &str = "https://github.com/pnpm/pnpm/releases/tag/v10.8.0";
const PNPM_SETTINGS: &str = "https://pnpm.io/settings";
const YARN_EXEC: &str =
    "https://github.com/yarnpkg/berry/blob/master/packages/plugin-exec/README.md";
const YARN_GIT: &str =
    "https://github.com/yarnpkg/berry/blob/master/packages/plugin-git/sources/gitUtils.ts";
const YARN_MANIFEST: &str =
    "https://github.com/yarnpkg/berry/blob/master/packages/yarnpkg-core/sources/Manifest.ts";
const YARN_PACK: &str =
    "https://github.com/yarnpkg/berry/blob/master/packages/plugin-pack/sources/index.ts";
const YARN_PROJECT: &str =
    "https://github.com/yarnpkg/berry/blob/master/packages/yarnpkg-core/sources/Project.ts";
const BUN_SCRIPTS: &str = "https://github.com/oven-sh/bun/blob/main/docs/pm/lifecycle.mdx";
const LOCKFILE_TESTS: &str = "../tools/managers/changes.mjs";
const POLICY_TESTS: &str = "../tools/managers/policy.test.mjs";
const TREE_TESTS: &str = "../tools/managers/tree.test.mjs";
const FIX_TESTS: &str = "../tools/managers/fixes.test.mjs";

/// Pairs of a row's name and its source. A path is relative to docs/.
pub(super) const SOURCES: &[(&str, &str)] = &[
    ("GitlabShorthand", HOSTED_GIT),
    ("GistShorthand", HOSTED_GIT),
    ("SourcehutShorthand", HOSTED_GIT),
    ("GitOnAnyHost", YARN_GIT),
    ("ExecProtocol", YARN_EXEC),
    ("RuntimeProtocol", "https://pnpm.io/cli/runtime"),
    ("AddedProtocols", "https://pnpm.io/pnpmfile"),
    ("EmptySpecifier", NPM_MANIFEST),
    ("NpmRangeParser", NPM_MANIFEST),
    ("EmptyWorkspaceFileListsAll", "https://github.com/pnpm/pnpm/pull/8969"),
    ("BraceRanges", NPM_WORKSPACES),
    ("SettingsInWorkspaceFile", PNPM_SETTINGS),
    ("UpdatesTransitive", TREE_TESTS),
    ("InstallAppliesOverride", TREE_TESTS),
    ("Shrinkwrap", NPM_SHRINKWRAP),
    ("LocksDeclaredText", FIX_TESTS),
    ("ReferencesWithinPeers", "https://github.com/pnpm/pnpm/issues/7578"),
    ("RewritesOddPeers", YARN_MANIFEST),
    ("OtherManifests", "https://pnpm.io/package_json"),
    ("CollatedOrder", NPM_SORTING),
    ("IgnoresNewerSwitches", LOCKFILE_TESTS),
    ("HooksChangeSettings", PNPM_HOOKS),
    ("InstallsPeersByDefault", NPM_MANIFEST),
    ("LockfileFormat3", NPM_LOCKFILE),
    ("LockfileFormat4", YARN_PROJECT),
    ("LockfileFormat5", YARN_PROJECT),
    ("LockfileFormat9", YARN_PROJECT),
    ("LockfileFormat10", YARN_PROJECT),
    ("DayOldByDefault", POLICY_TESTS),
    ("PacksBareWorkspace", PNPM_BARE_WORKSPACE),
    ("PacksCaretStarAsVersion", PNPM_BARE_WORKSPACE),
    ("PacksVersionlessSibling", YARN_PACK),
    ("SkipsUnlistedScripts", POLICY_TESTS),
    ("FailsOnUnlistedScripts", POLICY_TESTS),
    ("BuiltInApprovals", BUN_SCRIPTS),
    ("StrictNeedsNoList", POLICY_TESTS),
    ("RefusesUnknownSetting", POLICY_TESTS),
    ("RefusesUnknownChoice", POLICY_TESTS),
];
