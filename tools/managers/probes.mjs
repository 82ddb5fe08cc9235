// Tiny workspaces that a real manager and rangelint both check, each named for a row of the table.
// Every one has the members p/app and p/ui (2.5.0). The registry has ui too, up to 2.0.0.

/**
 * @typedef {object} Probe
 * @property {string} name The row that it backs, then perhaps a slash and a variant.
 * @property {string[]} [only] The tools, or releases such as `pnpm-12`, that it makes sense for.
 * @property {Record<string, string>} [needs] The dependencies of p/app.
 * @property {object} [root] More fields of the root's manifest.
 * @property {object} [app] More fields of p/app's manifest.
 * @property {object} [ui] More fields of p/ui's manifest.
 * @property {object} [overrides] Written wherever the manager reads overrides.
 * @property {object} [catalog] Written wherever the manager reads catalogs.
 * @property {object} [settings] More of pnpm-workspace.yaml or .yarnrc.yml.
 * @property {Record<string, string | object | null>} [files] More files; null leaves one out.
 * @property {string} [from] The package that has the watched dependency, if not p/app.
 * @property {string} [watch] The dependency that is compared, if not the first of `needs`.
 * @property {Effect} [effect] What shows that the manager took it as intended.
 */

/**
 * @typedef {object} Effect
 * @property {string} on A path through the installed packages, such as `parent/leaf`.
 * @property {string | null} is Its version, with `+patched` if it is; null if it is gone.
 */

const CATALOGS = ["pnpm", "yarn", "bun", "deno"];
/** The other two take no `git+file:`, which is the only git that needs no server. */
const GIT_FROM_DISK = ["npm", "pnpm", "yarn", "bun-1.4", "deno"];
const PATCH =
  "diff --git a/index.js b/index.js\n--- a/index.js\n+++ b/index.js\n@@ -1 +1 @@\n-original\n+patched\n";
const LEAF = { leaf: "~1.0.0" };
const LINKING = { linkWorkspacePackages: true };
const DEEP = { needs: { top: "1.0.0" }, effect: { on: "top/parent/leaf", is: "2.0.0" } };
const FOLDER = { "lib/package.json": { name: "leaf", version: "9.0.0" } };

/**
 * @param {string} name
 * @param {string} specifier
 * @param {Partial<Probe>} [more]
 * @returns {Probe}
 */
const ui = (name, specifier, more) => ({ name, needs: { ui: specifier }, ...more });

/**
 * @param {string} name
 * @param {string} specifier
 * @param {Partial<Probe>} [more]
 * @returns {Probe}
 */
const leaf = (name, specifier, more) => ({ name, needs: { leaf: specifier }, ...more });

/**
 * @param {string} name
 * @param {object} overrides
 * @param {Partial<Probe>} [more]
 * @returns {Probe}
 */
const override = (name, overrides, more) => ({ name, needs: LEAF, overrides, ...more });

/**
 * An override of what `parent` needs, where only the install shows whether the key was understood.
 * @param {string} name
 * @param {object} overrides
 * @param {Partial<Probe>} [more]
 * @returns {Probe}
 */
const below = (name, overrides, more) => ({
  name,
  needs: { parent: "1.0.0" },
  overrides,
  effect: { on: "parent/leaf", is: "2.0.0" },
  ...more,
});

/**
 * @param {string} name
 * @param {Partial<Probe>} more
 * @returns {Probe}
 */
const patch = (name, more) => ({
  name,
  needs: LEAF,
  files: { "a.patch": PATCH },
  effect: { on: "leaf", is: "1.0.0+patched" },
  ...more,
});

/**
 * @param {string} name
 * @param {Partial<Probe>} more
 * @returns {Probe}
 */
const extension = (name, more) => ({
  name,
  needs: { other: "1.0.0" },
  effect: { on: "other/leaf", is: "1.0.0" },
  ...more,
});

/** @param {string} key */
const patches = (key) => ({ patchedDependencies: { [key]: "a.patch" } });

/** @param {string} key */
const extensions = (key) => ({ packageExtensions: { [key]: { dependencies: LEAF } } });

/** @type {Probe[]} */
export const PROBES = [
  ui("WorkspaceProtocol", "workspace:*"),
  ui("WorkspaceProtocol/unknown member", "workspace:*", { ui: { name: "renamed" } }),
  ui("BareWorkspace", "workspace:"),
  { name: "WorkspaceAlias", needs: { kit: "workspace:ui@*" } },
  ui("WorkspacePathFromPackage", "workspace:../ui"),
  ui("WorkspacePathFromRoot", "workspace:p/ui"),
  leaf("WorkspacePathToAnyFolder", "workspace:../../lib", { files: FOLDER }),
  ui("WorkspaceTags", "workspace:latest"),
  ui("WorkspaceRangeMayMiss", "workspace:^1.0.0"),
  ui("WorkspaceRangeMayMiss/without a version", "workspace:^1.0.0", { ui: { version: undefined } }),
  leaf("LinkProtocol", "link:../../lib", { files: FOLDER }),
  leaf("PortalProtocol", "portal:../../lib", { files: FOLDER }),
  leaf("BarePath", "../../lib", { files: FOLDER }),
  leaf("BarePathFromRoot", "./lib", { files: FOLDER }),
  leaf("Tarballs/local", "file:leaf.tgz", { files: { "p/app/leaf.tgz": "TARBALL" } }),
  leaf("UrlsByDefault", "OTHER_HOST/leaf/-/leaf-1.0.0.tgz?a"),
  leaf("UrlsByDefault/allowed", "OTHER_HOST/leaf/-/leaf-1.0.0.tgz?a", {
    only: ["npm"],
    files: { ".npmrc": "allow-remote=all\n" },
  }),
  leaf("UrlsByDefault/the registry's own", "REGISTRYleaf/-/leaf-1.0.0.tgz", { only: ["npm"] }),
  leaf("GitByDefault", "GIT", { only: GIT_FROM_DISK }),
  leaf("Git/allowed", "GIT", { files: { ".npmrc": "allow-git=all\n" }, only: ["npm", "deno"] }),
  leaf("Git/allowed for the root", "GIT", { files: { ".npmrc": "allow-git=root\n" }, only: ["npm"] }),
  leaf("PatchProtocol", "patch:leaf@npm%3A1.0.0#./a.patch", {
    files: { "p/app/a.patch": PATCH },
    effect: { on: "leaf", is: "1.0.0+patched" },
  }),
  { name: "JsrProtocol", needs: { "@s/leaf": "jsr:^1.0.0" }, only: ["npm", "pnpm", "yarn", "bun"] },
  leaf("NamedRegistries", "work:^1.0.0", {
    settings: { namedRegistries: { work: "REGISTRY" } },
    only: ["pnpm"],
  }),
  leaf("NamedRegistries/by prefix", "work:^1.0.0", {
    settings: { registries: { REGISTRY: { prefix: "work" } } },
    only: ["pnpm-11", "pnpm-12"],
  }),
  leaf("NamedRegistries/unknown", "work:^1.0.0"),
  leaf("RangeAfterNpmPrefix", "npm:^1.0.0"),
  leaf("TagAfterNpmPrefix", "npm:stable", { only: ["yarn-4"] }),
  leaf("LooseRanges", ">=1.0.0 && <2.0.0"),
  leaf("NumberAfterWildcard", "1.x.0"),
  leaf("CommaMeansAnd", "<1.1.0, >=1.0.0", { effect: { on: "leaf", is: "1.0.0" } }),
  leaf("BarMeansOr", "1.0.0 | 1.1.0"),
  leaf("DropsTrailingOr", "~1.0.0 ||", { effect: { on: "leaf", is: "1.0.0" } }),
  leaf("LoneCaret", "^"),

  ui("LinksRanges", "^2.0.0"),
  ui("LinksRanges/missed", "^1.0.0"),
  ui("LinksRanges/switched on", "^2.0.0", { settings: LINKING, only: ["pnpm"] }),
  ui("LinksRanges/switched off", "^2.0.0", {
    settings: { enableTransparentWorkspaces: false },
    files: { "bunfig.toml": "[install]\nlinkWorkspacePackages = false\n" },
    only: ["yarn-4", "bun"],
  }),
  ui("LinkingInNpmrc", "^2.0.0", { files: { ".npmrc": "link-workspace-packages=true\n" }, only: ["pnpm"] }),
  ui("StarLinksPrerelease", "*", { ui: { version: "3.0.0-rc.1" }, settings: LINKING }),
  ui("StarLinksVersionless", "*", {
    ui: { version: undefined },
    settings: { ...LINKING, preferWorkspacePackages: true },
  }),
  ui("RangeLinksPrerelease", "^2.0.0", { ui: { version: "2.5.0-rc.1" }, settings: LINKING }),
  ui("RangeLinksPrerelease/workspace", "workspace:^2.0.0", { ui: { version: "2.5.0-rc.1" } }),
  ui("TagLinks", "latest", { settings: LINKING }),
  { name: "AliasLinks", needs: { kit: "npm:ui@^2.0.0" }, settings: LINKING },
  {
    name: "RootLinksAnyRange",
    root: { dependencies: { ui: "^1.0.0" } },
    from: ".",
    watch: "ui",
    settings: LINKING,
  },
  {
    name: "RootIsSibling",
    needs: { other: "^2.0.0" },
    root: { name: "other", version: "2.5.0" },
    settings: LINKING,
  },
  ui("NamelessMemberByFolder", "^2.0.0", { ui: { name: undefined }, settings: LINKING }),
  { name: "NamelessMembers", ui: { name: undefined } },
  { name: "SharedMemberNames", ui: { name: "app" } },
  ui("VersionlessMembers", "workspace:*", { ui: { version: undefined }, only: CATALOGS }),
  {
    name: "VersionlessMembers/installed",
    needs: LEAF,
    app: { version: undefined },
    only: ["npm", ...CATALOGS.filter((name) => name !== "yarn")],
  },
  { name: "WorkspacesWithoutPackages", root: { workspaces: { nohoist: [] } }, only: ["npm", "yarn", "bun"] },
  ui("NestedWorkspaces", "^2.0.0", {
    root: { workspaces: ["p/app"] },
    app: { workspaces: ["../ui"] },
    settings: { ...LINKING, packages: ["p/app"] },
  }),
  {
    name: "MissingMemberFolder",
    root: { workspaces: ["p/app", "p/gone"] },
    settings: { packages: ["p/app", "p/gone"] },
  },
  {
    name: "WorkspacesField",
    root: { workspaces: ["p/*"], dependencies: { ui: "workspace:*" } },
    files: { "pnpm-workspace.yaml": null },
    from: ".",
    watch: "ui",
    only: ["pnpm"],
  },
  ui("WorkspacesField/only Lerna lists it", "^2.0.0", {
    root: { workspaces: ["p/app"] },
    settings: { ...LINKING, packages: ["p/app"] },
    files: { "lerna.json": { version: "1.0.0", packages: ["p/*"] } },
  }),

  leaf("Catalogs", "catalog:", { catalog: LEAF }),
  leaf("Catalogs/missing entry", "catalog:", { catalog: { other: "1.0.0" }, only: CATALOGS }),
  leaf("DefaultCatalogByName", "catalog:default", { catalog: LEAF, only: CATALOGS }),
  {
    name: "CatalogWithoutWorkspaces",
    root: { workspaces: undefined, dependencies: { leaf: "catalog:" } },
    catalog: LEAF,
    only: CATALOGS,
  },
  {
    name: "CatalogWithoutWorkspaces/empty list",
    root: { workspaces: [], dependencies: { leaf: "catalog:" } },
    catalog: LEAF,
    only: ["bun"],
  },
  leaf("TwoDefaultCatalogs", "catalog:", {
    catalog: LEAF,
    root: { catalogs: { default: { other: "1.0.0" } } },
    settings: { catalogs: { default: { other: "1.0.0" } } },
    only: ["pnpm", "yarn-4", "bun"],
  }),
  ui("WorkspaceInCatalog", "catalog:", { catalog: { ui: "workspace:*" }, only: CATALOGS }),
  leaf("CatalogInCatalog", "catalog:", {
    catalog: { leaf: "catalog:old" },
    settings: { catalogs: { old: LEAF } },
    only: ["pnpm"],
  }),
  leaf("PathInCatalog", "catalog:", { catalog: { leaf: "file:lib" }, files: FOLDER, only: ["pnpm"] }),
  leaf("NumberInCatalog", "catalog:", { catalog: { leaf: 1.1 }, only: CATALOGS }),
  leaf("GroupedSettings", "catalog:", {
    settings: { catalog: { mode: "strict", entries: LEAF } },
    only: ["pnpm"],
  }),
  override("GroupedSettings/overrides", { unused: "warn", rules: { leaf: "2.0.0" } }, { only: ["pnpm"] }),
  leaf("IncludedSettings", "catalog:", {
    settings: { include: { "./a/b.yaml": ["catalog"] } },
    files: { "a/b.yaml": { catalog: LEAF } },
    only: ["pnpm"],
  }),
  ui("IncludedSettings/members", "workspace:*", {
    settings: { packages: undefined, include: { "./a/b.yaml": "*" } },
    files: { "a/b.yaml": { packages: ["../p/*"] } },
    only: ["pnpm-12"],
  }),
  leaf("IncludedSettings/missing file", "1.0.0", {
    settings: { include: { "./b.yaml": "*" } },
    only: ["pnpm-12"],
  }),
  leaf("IncludedSettings/nested", "catalog:", {
    settings: { include: { "./b.yaml": "*" } },
    files: { "b.yaml": { include: { "./c.yaml": "*" } }, "c.yaml": { catalog: LEAF } },
    only: ["pnpm-12"],
  }),

  { name: "OverridesField", needs: LEAF, root: { overrides: { leaf: "2.0.0" } } },
  { name: "ResolutionsField", needs: LEAF, root: { resolutions: { leaf: "2.0.0" } } },
  { name: "PnpmField", needs: LEAF, root: { pnpm: { overrides: { leaf: "2.0.0" } } } },
  below("UnknownKeyIsIgnored", { "parent>leaf": "2.0.0", "a/b/c>d": "1.0.0" }, { effect: undefined }),
  below("UnknownKeyIsIgnored/no valid name", { _leaf: "2.0.0" }, { effect: undefined }),
  below("NestedOverrides", { parent: { leaf: "2.0.0" } }),
  override("MemberAsParent/nested", { app: { leaf: "2.0.0" } }),
  below("DeepOverrides", { top: { parent: { leaf: "2.0.0" } } }, { only: ["npm", "bun", "deno"], ...DEEP }),
  below("DeepOverrides/path", { "**/top/parent/leaf": "2.0.0" }, { only: ["yarn", "bun"], ...DEEP }),
  below("DeepOverrides/arrows", { "top>parent>leaf": "2.0.0" }, { only: ["pnpm", "bun"], ...DEEP }),
  below("ArrowKeys", { "parent>leaf": "2.0.0" }),
  override("MemberAsParent/arrow", { "app>leaf": "2.0.0" }, { only: ["pnpm", "bun"] }),
  below(
    "PathKeys",
    { "parent/leaf": "2.0.0" },
    { root: { dependencies: { parent: "1.0.0" } }, needs: undefined, from: "." },
  ),
  override("MemberAsParent/path", { "app/leaf": "2.0.0" }, { only: ["yarn", "bun"] }),
  override("AnyParentKeys", { "**/leaf": "2.0.0" }),
  override("VersionedKeys", { "leaf@~1.0.0": "2.0.0" }),
  override("KeysSelectByOverlap", { "leaf@^1.0.0": "2.0.0" }),
  override("KeysSelectTags", { "leaf@^2.0.0": "1.0.0" }, { needs: { leaf: "latest" } }),
  override(
    "KeysSeeCatalogs",
    { "leaf@^1.0.0": "2.0.0" },
    { needs: { leaf: "catalog:" }, catalog: LEAF, only: CATALOGS },
  ),
  override("GroupKeys", { "leaf:prod": "2.0.0" }),
  override("GroupKeys/another group", { "leaf:optional": "2.0.0" }, { only: ["pnpm"] }),
  override(
    "GroupKeys/dev",
    { "leaf:prod": "2.0.0" },
    { needs: undefined, app: { devDependencies: LEAF }, watch: "leaf", only: ["pnpm-12"] },
  ),
  override("WildcardKeys", { "le*": "2.0.0" }),
  below("WildcardKeys/parent", { "par*>leaf": "2.0.0" }, { only: ["pnpm"] }),
  override("ConvergenceKeys", { "leaf@": "1.0.0" }, { only: ["pnpm"] }),
  override("ConvergenceKeys/range", { "leaf@": "^1.0.0" }, { only: ["pnpm"] }),
  override("OddValueDropsOverrides", { other: "file:other", leaf: "2.0.0" }, { only: ["npm", "deno"] }),
  override("OddValueDropsOverrides/reference", { other: "$gone", leaf: "2.0.0" }, { only: ["deno"] }),
  override("CommentKeys", { "//": "why not", leaf: "2.0.0" }),
  below("RemovalOverride", { leaf: "-" }, { effect: { on: "parent/leaf", is: null } }),
  override("RemovalIsIgnored", { leaf: "-" }, { only: ["yarn", "bun"] }),
  override("StarOverride", { leaf: "*" }),
  override("OverridesAliases", { leaf: "2.0.0" }, { needs: { leaf: "npm:leaf@~1.0.0" } }),
  override("References", { leaf: "$leaf" }, { root: { dependencies: { leaf: "2.0.0" } } }),
  override("ReferenceToMember", { leaf: "$leaf" }),
  override("ReferenceToPeer", { leaf: "$leaf" }, { root: { peerDependencies: { leaf: "2.0.0" } } }),
  override("DanglingReference", { leaf: "$gone" }),
  override("OverridesRoot", { leaf: "2.0.0" }, { root: { dependencies: LEAF }, from: "." }),
  override(
    "OverridesRoot/by a parent's range",
    { "parent@1.0.0": { leaf: "2.0.0" } },
    { root: { dependencies: { parent: "^1.0.0" } }, only: ["npm"] },
  ),
  override(
    "OverridesLoneRoot",
    { leaf: "2.0.0" },
    { root: { workspaces: undefined, dependencies: LEAF }, from: ".", only: ["yarn", "bun", "deno"] },
  ),

  { name: "ResolvesPeers", app: { peerDependencies: { ui: "workspace:*" } } },
  { name: "TagAsPeer", app: { peerDependencies: { leaf: "latest" } } },
  { name: "ProtocolAsPeer", app: { peerDependencies: { leaf: "npm:other@^1.0.0" } } },
  { name: "RelaxedJson", files: { "p/ui/package.json": '{"name":"ui","version":"1.0.0", /* why */}' } },
  { name: "EmptyManifest", files: { "p/ui/package.json": "" }, only: ["npm", "pnpm", "yarn", "deno"] },
  {
    name: "FirstDuplicateWins",
    files: {
      "p/app/package.json": '{"name":"app","version":"1.0.0","dependencies":{"leaf":"1.0.0","leaf":"2.0.0"}}',
    },
    watch: "leaf",
    only: ["npm", "pnpm", "yarn", "bun-1.4", "deno"],
  },
  { name: "CommentDependencies", needs: { ...LEAF, "//": "why not" } },
  { name: "NumberAsSpecifier", app: { dependencies: { leaf: 1.1 } }, watch: "leaf" },
  { name: "AnyNameForPaths", needs: { _kit: "file:../ui" } },
  {
    name: "ComparatorsInImports",
    files: { "deno.json": { imports: { leaf: "npm:leaf@>=1" } } },
    from: ".",
    watch: "leaf",
    only: ["deno"],
  },
  {
    name: "ComparatorsInImports/caret",
    files: { "deno.json": { imports: { "leaf/": "npm:/leaf@^1.0.0/" } } },
    from: ".",
    watch: "leaf",
    only: ["deno"],
  },

  patch("PatchesField", { root: patches("leaf@1.0.0") }),
  patch("PatchesField/stale key", { root: patches("leaf@1.1.0"), only: ["npm-12", "bun"] }),
  patch("PatchesField/missing file", { root: patches("leaf@1.0.0"), files: {}, only: ["npm-12", "bun"] }),
  patch("PatchesByRange", { root: patches("leaf@^1.0.0"), only: ["npm-12", "bun"] }),
  patch("PatchesByRange/name alone", { root: patches("leaf"), only: ["npm-12", "bun"] }),
  patch("PatchesByRange/workspace file", { settings: patches("leaf@^1.0.0"), only: ["pnpm"] }),
  patch("PnpmField/patches", { root: { pnpm: patches("leaf@1.0.0") } }),
  patch("PnpmField/displaces patches", {
    root: { pnpm: { patchedDependencies: {} } },
    settings: patches("leaf@1.0.0"),
    only: ["pnpm"],
  }),
  extension("ExtensionsField", { root: extensions("other@1.0.0") }),
  extension("ExtensionsField/stale key", { root: extensions("other@2"), only: ["npm-12", "bun-1.4"] }),
  extension("PnpmField/extensions", { root: { pnpm: extensions("other@1") } }),
  extension("PnpmField/displaces extensions", {
    root: { pnpm: { packageExtensions: { top: {} } } },
    settings: extensions("other@1"),
    only: ["pnpm-10"],
  }),
  extension("ExtensionsByName", { settings: extensions("other"), only: ["pnpm", "yarn-4"] }),
  extension("ExtensionsByName/manifest", { root: extensions("other"), only: ["npm-12", "bun-1.4"] }),
  { name: "UnmetEnginesOfMembers", app: { engines: { pnpm: "^9", yarn: "^3", npm: "^8" } } },
];
