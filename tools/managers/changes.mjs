// One workspace, and the ways in which it is changed after it has been locked.

/** @import { Manager } from "./programs.mjs" */

/** @typedef {(probe: any, manager: Manager) => unknown} Step A probe as in probes.mjs, to be altered. */

/** @typedef {(lockfile: string, manager: Manager) => string} Edit */

/**
 * @typedef {object} Change
 * @property {string} name Some are named for the row of the table that they back.
 * @property {string[]} [only] The tools or releases that it makes sense for.
 * @property {Step} [before] What differs from the usual workspace when it is locked.
 * @property {Step} [change] What happens to the workspace afterwards.
 * @property {Step[]} [branches] Two changes that are each installed, and then merged by git.
 * @property {NodeJS.ProcessEnv} [lockedWith] Settings of the install that writes the lockfile.
 * @property {Edit} [edit] What happens to the lockfile.
 * @property {Edit} [deleteEntry] What a user does if the help says to delete an entry.
 * @property {BufferEncoding} [encoding] How the lockfile is saved.
 * @property {string[]} [failsAtOnce] Where the install fails on the lockfile that it has just written.
 * @property {string[]} [unseenBy] Where rangelint cannot determine whether the install fails, and says so.
 */

const CATALOGS = ["pnpm", "yarn-4", "bun", "deno"];
const PATCH =
  "diff --git a/index.js b/index.js\n--- a/index.js\n+++ b/index.js\n@@ -1 +1 @@\n-original\n+patched\n";

const PNPMFILE = "module.exports = { hooks: { readPackage: (manifest) => manifest } };\n";

/** @param {Manager} manager */
export function original(manager) {
  const hasProtocol = manager.isAmong(CATALOGS);
  return {
    name: "original",
    root: { dependencies: { parent: "^1.0.0" }, devDependencies: {} },
    needs: { other: "^1.0.0", alias: "npm:other@~1.0.0", ui: hasProtocol ? "workspace:^" : "^2.0.0" },
    app: {},
    ui: { devDependencies: { other: "^1.0.0" } },
    settings: {},
    files: {},
  };
}

/** @type {Step} */
const useCatalog = (project) => {
  project.catalog = { other: "^1.0.0", top: "^1.0.0" };
  project.ui.devDependencies.other = "catalog:";
};

/** @type {Step} */
const patchLeaf = (project, manager) => {
  project[manager.tool === "pnpm" ? "settings" : "root"].patchedDependencies = { "leaf@1.1.0": "a.patch" };
  project.files["a.patch"] = PATCH;
};

/** @type {Step} */
const overrideBelowParent = (project, { tool }) => {
  const key = { pnpm: "parent>leaf", yarn: "parent/leaf" }[tool];
  project.overrides = key ? { [key]: "2.0.0" } : { parent: { leaf: "2.0.0" } };
};

/**
 * @param {string} version
 * @returns {Step}
 */
const extendOtherWith = (version) => (project, manager) => {
  const holder = project[manager.isAmong(["pnpm", "yarn"]) ? "settings" : "root"];
  holder.packageExtensions = { "other@*": { dependencies: { top: version } } };
};
const extendOther = extendOtherWith("1.0.0");

/**
 * @param {string} path Such as `root.dependencies.parent`.
 * @param {unknown} value
 * @returns {Step}
 */
export const set = (path, value) => (project) => {
  const keys = path.split(".");
  const last = /** @type {string} */ (keys.pop());
  keys.reduce((holder, key) => holder[key], project)[last] = value;
};

/**
 * @param {string} name
 * @param {string | object} content
 * @returns {Step}
 */
export const file = (name, content) => (project) => Object.assign(project.files, { [name]: content });

/**
 * @param {Step} first
 * @param {Step} second
 * @returns {Step}
 */
export const both = (first, second) => (project, manager) => [
  first(project, manager),
  second(project, manager),
];

/** @type {Change[]} */
export const CHANGES = [
  { name: "nothing" },
  {
    name: "kept: a tag, a star and an odd range",
    before: set("needs", { other: "stable", leaf: "*", top: ">= 1.0.0  <2" }),
  },
  {
    name: "kept: a folder",
    before: both(
      set("needs.leaf", "file:./../../lib"),
      file("lib/package.json", { name: "leaf", version: "9.0.0" }),
    ),
  },
  {
    name: "kept: a link",
    only: ["pnpm", "yarn", "bun-1.4"],
    before: both(
      set("needs.leaf", "link:../../lib"),
      file("lib/package.json", { name: "leaf", version: "9.0.0" }),
    ),
  },
  {
    name: "kept: tarballs",
    only: ["npm-10", "pnpm", "yarn", "bun"],
    before: both(
      set("needs", { leaf: "file:./leaf.tgz", kit: "REGISTRYother/-/other-1.0.0.tgz" }),
      file("p/app/leaf.tgz", "TARBALL"),
    ),
  },
  { name: "kept: git", only: ["npm-10", "pnpm", "yarn-1"], before: set("needs.leaf", "GIT") },
  {
    name: "kept: one name in several fields",
    before: set("app", {
      devDependencies: { other: "^1.1.0" },
      optionalDependencies: { other: "1.1.0" },
      peerDependencies: { other: "*" },
    }),
  },
  {
    name: "kept: peers",
    before: set("app", {
      peerDependencies: { top: "^1.0.0", leaf: "^1.0.0" },
      peerDependenciesMeta: { leaf: { optional: true } },
    }),
  },
  { name: "kept: an override by alias", before: set("overrides", { leaf: "npm:other@2.0.0" }) },
  {
    name: "kept: an override by reference",
    only: ["npm", "pnpm", "bun", "deno"],
    before: both(set("root.dependencies.leaf", "2.0.0"), set("overrides", { leaf: "$leaf" })),
  },
  {
    name: "kept: an override from a catalog",
    only: ["pnpm", "bun", "deno"],
    before: both(set("catalog", { leaf: "2.0.0" }), set("overrides", { leaf: "catalog:" })),
  },
  { name: "kept: an override below a parent", before: overrideBelowParent },
  { name: "kept: a removal", only: ["pnpm"], before: set("overrides", { other: "-" }) },
  { name: "kept: a root with no name", before: set("root.name", undefined) },
  { name: "root: a range that still fits", change: set("root.dependencies.parent", "^1.1.0") },
  { name: "root: a range that misses", change: set("root.dependencies.parent", "^2.0.0") },
  { name: "root: a new dependency", change: set("root.devDependencies.top", "^1.0.0") },
  { name: "UnlockedOptionalPasses/in the root", change: set("root.optionalDependencies", { top: "^1.0.0" }) },
  { name: "root: one that is locked for another", change: set("root.dependencies.leaf", "^1.0.0") },
  { name: "root: the last use removed", change: set("root.dependencies", {}) },
  {
    name: "root: moved to dev",
    change: (project) =>
      Object.assign(project.root, { dependencies: {}, devDependencies: project.root.dependencies }),
  },
  { name: "root: renamed", change: set("root.name", "renamed") },
  { name: "member: a range that still fits", change: set("needs.other", "^1.1.0") },
  { name: "member: a range that misses", change: set("needs.other", "^2.0.0") },
  {
    name: "member: moved up to the root's version",
    before: set("root.dependencies.other", "2.0.0"),
    change: set("needs.other", "^2.0.0"),
  },
  {
    name: "member: moved down to the root's version",
    before: both(set("root.dependencies.other", "1.1.0"), set("needs.other", "^2.0.0")),
    change: set("needs.other", "^1.0.0"),
  },
  {
    name: "member: moved up to the sibling's version",
    only: ["npm"],
    before: both(set("needs.top", "^1.0.0"), file("p/top/package.json", { name: "top", version: "3.0.0" })),
    change: set("needs.top", "^3.0.0"),
  },
  {
    name: "member: moved to the version of an alias",
    before: both(set("ui.devDependencies", {}), set("needs.other", "^1.0.0 || ^2.0.0")),
    change: set("needs.other", "~1.0.0"),
  },
  { name: "member: a new dependency", change: set("needs.top", "^1.0.0") },
  { name: "member: one of two uses removed", change: set("ui.devDependencies", {}) },
  { name: "member: a new peer", change: set("ui.peerDependencies", { top: "^1.0.0" }) },
  {
    name: "member: a new optional peer",
    change: set("app", {
      peerDependencies: { top: "^1.0.0" },
      peerDependenciesMeta: { top: { optional: true } },
    }),
  },
  {
    name: "member: a peer beside a dependency",
    change: set("ui.peerDependencies", { other: "^1.0.0 || ^2.0.0" }),
  },
  { name: "member: a new version", change: set("ui.version", "2.6.0") },
  { name: "member: renamed", change: set("app.name", "renamed") },
  { name: "member: added", change: file("p/new/package.json", { name: "new", version: "1.0.0" }) },
  {
    name: "member: an empty one deleted",
    before: file("p/old/package.json", { name: "old", version: "1.0.0" }),
    change: set("files", {}),
  },
  {
    name: "no members: a range that misses",
    before: set("root.workspaces", undefined),
    change: set("root.dependencies.parent", "^2.0.0"),
  },
  {
    name: "no members: an override added",
    before: set("root.workspaces", undefined),
    change: set("overrides", { leaf: "2.0.0" }),
  },
  {
    name: "no members: an override of nothing",
    before: set("root.workspaces", undefined),
    change: set("overrides", { top: "1.0.0" }),
  },
  {
    name: "DeletedMemberPasses",
    before: file("p/old/package.json", { name: "old", version: "1.0.0", dependencies: { top: "^1.0.0" } }),
    change: set("files", {}),
  },
  {
    name: "LeftSiblingPasses",
    before: both(set("needs.ui", "^2.0.0"), set("settings.linkWorkspacePackages", true)),
    change: set("ui.version", "3.0.0"),
  },
  { name: "override: added, and changes a version", change: set("overrides", { leaf: "2.0.0" }) },
  {
    name: "override: added, to the root's version",
    before: set("root.dependencies.leaf", "2.0.0"),
    change: set("overrides", { leaf: "2.0.0" }),
  },
  { name: "UnusedSettingsPass/an override that fits", change: set("overrides", { leaf: "1.1.0" }) },
  { name: "LocksOverrides/one of nothing", change: set("overrides", { top: "1.0.0" }) },
  {
    name: "override: removed",
    before: set("overrides", { leaf: "2.0.0" }),
    change: set("overrides", undefined),
  },
  {
    name: "OverriddenMemberPasses",
    before: set("overrides", { other: "2.0.0" }),
    failsAtOnce: ["npm-10"],
  },
  {
    name: "catalog: an entry changed",
    only: CATALOGS,
    before: useCatalog,
    change: set("catalog.other", "^1.1.0"),
  },
  {
    name: "catalog: an unused entry changed",
    only: CATALOGS,
    before: useCatalog,
    change: set("catalog.top", "^2.0.0"),
  },
  {
    name: "catalog: written out",
    only: CATALOGS,
    before: useCatalog,
    change: set("ui.devDependencies.other", "^1.0.0"),
  },
  { name: "patch: added", only: ["npm-12", "pnpm", "bun"], change: patchLeaf },
  { name: "patch: kept", only: ["npm-12", "pnpm", "bun"], before: patchLeaf },
  {
    name: "patch: edited",
    only: ["npm-12", "pnpm", "bun"],
    before: patchLeaf,
    change: file("a.patch", PATCH.replace("patched", "patched again")),
  },
  { name: "extension: added", only: ["npm-12", "pnpm", "yarn-4"], change: extendOther },
  { name: "extension: kept", only: ["npm-12", "pnpm", "yarn-4", "bun-1.4"], before: extendOther },
  { name: "settings: autoInstallPeers", only: ["pnpm"], change: set("settings.autoInstallPeers", false) },
  { name: "publishConfig.directory", only: ["pnpm"], change: set("ui.publishConfig", { directory: "dist" }) },
  {
    name: "a lockfile a member",
    only: ["pnpm"],
    before: set("settings.sharedWorkspaceLockfile", false),
    change: set("needs.other", "^1.1.0"),
  },
  {
    name: "format 13",
    only: ["pnpm-12"],
    before: set("settings.lockfile", { format: "v13" }),
    change: set("needs.other", "^1.1.0"),
  },
  {
    name: "format 1",
    only: ["npm-10"],
    before: both(file(".npmrc", "lockfile-version=1"), set("root.workspaces", undefined)),
    change: set("root.dependencies.parent", "^2.0.0"),
  },
  {
    name: "format 2",
    only: ["npm"],
    before: file(".npmrc", "lockfile-version=2"),
    change: set("needs.other", "^2.0.0"),
  },
  {
    name: "imports: kept",
    only: ["deno"],
    before: file("deno.json", { imports: { top: "npm:top@^1.0.0" } }),
  },
  {
    name: "imports: changed",
    only: ["deno"],
    before: file("deno.json", { imports: { top: "npm:top@^1.0.0" } }),
    change: file("deno.json", { imports: { top: "npm:top@^1.1.0" } }),
  },
  {
    name: "extension: edited",
    only: ["pnpm", "yarn-4"],
    before: extendOther,
    change: extendOtherWith("2.0.0"),
  },
  {
    name: "extension: removed",
    only: ["npm-12", "pnpm", "yarn-4"],
    before: extendOther,
    change: both(set("settings.packageExtensions", undefined), set("root.packageExtensions", undefined)),
  },
  { name: "override: added below a parent", change: overrideBelowParent, unseenBy: ["bun", "deno"] },
  {
    name: "override: removed below a parent",
    before: overrideBelowParent,
    change: set("overrides", undefined),
    unseenBy: ["bun", "deno"],
  },
  {
    name: "override: below a parent, and a direct range that misses",
    before: both(overrideBelowParent, set("root.dependencies.leaf", "^1.0.0")),
    change: set("root.dependencies.leaf", "^2.0.0"),
  },
  {
    name: "override: of a range, and another range that misses",
    only: ["npm", "pnpm"],
    before: set("overrides", { "parent@2": "2.0.0" }),
    change: set("root.dependencies.parent", "~1.0.0"),
  },
  {
    name: "a removal of a longer name, and a new dependency",
    only: ["pnpm"],
    before: set("overrides", { topmost: "-" }),
    change: set("needs.top", "^1.0.0"),
  },
  {
    name: "one optional dependency ignored, and another added",
    only: ["pnpm-10"],
    before: both(
      set("settings.ignoredOptionalDependencies", ["le*"]),
      set("app.optionalDependencies", { leaf: "1.0.0" }),
    ),
    change: set("app.optionalDependencies.top", "1.0.0"),
  },
  {
    name: "kept: an ignored optional dependency",
    only: ["pnpm"],
    before: both(
      set("settings.ignoredOptionalDependencies", ["le*"]),
      set("app.optionalDependencies", { leaf: "1.0.0" }),
    ),
  },
  { name: "kept: a package that Yarn patches", only: ["yarn-4"], before: set("needs.resolve", "^1.0.0") },
  { name: "kept: JSR", only: ["pnpm", "yarn-4"], before: set("needs.kit", "jsr:@s/leaf@^1.0.0") },
  {
    name: "kept: a patch by protocol",
    only: ["yarn-4"],
    before: both(
      set("overrides", { "leaf@npm:^1.0.0": "patch:leaf@npm%3A1.1.0#~/a.patch" }),
      file("a.patch", PATCH),
    ),
  },
  {
    name: "member: a folder moved",
    before: both(
      set("needs.leaf", "file:../../lib"),
      file("lib/package.json", { name: "leaf", version: "9.0.0" }),
    ),
    change: both(
      set("needs.leaf", "file:../../new"),
      file("new/package.json", { name: "leaf", version: "9.0.0" }),
    ),
  },
  {
    name: "member: a command changed",
    before: set("app.bin", { app: "./old.js" }),
    change: set("app.bin", "./new.js"),
  },
  {
    name: "member: a peer made optional",
    before: set("ui.peerDependencies", { other: "^1.0.0" }),
    change: set("ui.peerDependenciesMeta", { other: { optional: true } }),
  },
  { name: "member: dependenciesMeta", change: set("app.dependenciesMeta", { other: { built: false } }) },
  {
    name: "member: a version that a locked package does not accept",
    before: file("p/leaf/package.json", { name: "leaf", version: "1.5.0" }),
    change: file("p/leaf/package.json", { name: "leaf", version: "3.0.0" }),
    only: ["npm", "yarn-4"],
  },
  {
    name: "root: a dependency made a peer",
    change: both(set("root.dependencies", {}), set("root.peerDependencies", { parent: "^1.0.0" })),
  },
  {
    name: "settings: autoInstallPeers back to its default",
    only: ["pnpm"],
    before: set("settings.autoInstallPeers", false),
    change: set("settings", {}),
  },
  { name: "settings: dedupePeers", only: ["pnpm"], change: set("settings.dedupePeers", true) },
  {
    name: "settings: gitBranchLockfile off",
    only: ["pnpm"],
    change: both(set("settings.gitBranchLockfile", false), set("needs.other", "^2.0.0")),
  },
  {
    name: "settings: compressionLevel",
    only: ["yarn-4"],
    change: set("settings.compressionLevel", "mixed"),
  },
  { name: "kept: a pnpmfile", only: ["pnpm"], before: file(".pnpmfile.cjs", PNPMFILE) },
  { name: "LocksPnpmfile/added", only: ["pnpm"], change: file(".pnpmfile.cjs", PNPMFILE) },
  {
    name: "LocksPnpmfile/edited",
    only: ["pnpm"],
    before: file(".pnpmfile.cjs", PNPMFILE),
    change: file(".pnpmfile.cjs", `${PNPMFILE}// Edited\n`),
  },
  {
    name: "LocksPnpmfile/removed",
    only: ["pnpm"],
    before: file(".pnpmfile.cjs", PNPMFILE),
    change: set("files", {}),
  },
];
