// The ways in which a lockfile goes wrong inside: clean merges, bots, editors and conflicting peers.
import { both, file, set } from "./changes.mjs";

/** @import { Change, Edit } from "./changes.mjs" */
/** @import { Manager } from "./programs.mjs" */

/**
 * Matches the entries of one package. pnpm has two: one under `packages`, one under `snapshots`.
 * @param {string} name
 * @param {Manager} manager
 * @returns {RegExp}
 */
function entries(name, { tool }) {
  /** @type {Record<string, string>} */
  const patterns = {
    npm: `^    "node_modules/${name}": \\{\\n(?:      .*\\n)*    \\},\\n`,
    pnpm: `^  ${name}@\\d.*\\n(?:    .*\\n)*\\n?`,
    yarn: `^"?${name}@.*:\\n(?:  .*\\n)+\\n?`,
    bun: `^    "${name}": \\[.*\\n\\n?`,
    deno: `^    "${name}@\\d.*\\{\\n(?:      .*\\n)*    \\},\\n`,
  };
  return new RegExp(patterns[tool], "gm");
}

/**
 * @param {string} name
 * @param {(entry: string) => string} rewrite
 * @returns {Edit}
 */
const editEntry = (name, rewrite) => (text, manager) => text.replace(entries(name, manager), rewrite);

/**
 * @param {string} name
 * @returns {Edit}
 */
const remove = (name) => editEntry(name, () => "");

/**
 * @param {string} name
 * @param {(prefix: string, digest: string) => string} rewrite
 * @returns {Pick<Change, "edit" | "deleteEntry">}
 */
const editHash = (name, rewrite) => ({
  edit: editEntry(name, (entry) =>
    entry.replace(/(sha512-|10c0\/)([\w+/=]+)/, (_, prefix, digest) => rewrite(prefix, digest)),
  ),
  deleteEntry: remove(name),
});

/**
 * @param {RegExp | string} pattern
 * @param {string} replacement
 * @returns {Edit}
 */
const replace = (pattern, replacement) => (text) => text.replace(pattern, replacement);

/** @param {string} entry */
const withoutVersion = (entry) => entry.replace(/^ *"?version.*\n/m, "");

const withCompiler = set("root.dependencies.compiler", "1.0.0");
const BUT_YARN_4 = ["npm", "pnpm", "yarn-1", "bun", "deno"];

/** @type {Change[]} */
const DAMAGED_ENTRIES = [
  { name: "damage: a direct dependency deleted", edit: remove("parent"), before: set("needs.top", "2.0.0") },
  { name: "damage: a transitive dependency deleted", edit: remove("leaf") },
  {
    name: "damage: deleted under packages only",
    only: ["pnpm"],
    edit: (text, manager) => text.replace(new RegExp(entries("leaf", manager).source, "m"), ""),
  },
  {
    name: "damage: a peer suffix with no snapshot",
    only: ["pnpm"],
    before: both(set("needs.plugin", "1.0.0"), set("needs.host", "1.1.0")),
    edit: replace("version: 1.0.0(host@1.1.0)", "version: 1.0.0(host@1.0.0)"),
  },
  {
    name: "damage: cut off before the snapshots",
    only: ["pnpm"],
    edit: (text) => text.slice(0, text.indexOf("\nsnapshots:")),
  },
  {
    name: "PrunedOptionalPasses",
    only: ["npm", "pnpm", "yarn", "bun-1.4", "deno"],
    before: withCompiler,
    edit: remove("compiler-android"),
  },
  {
    name: "MissingPeerPasses",
    only: ["npm", "bun", "deno"],
    before: set("root.dependencies.plugin", "1.0.0"),
    edit: remove("host"),
  },
  { name: "AcceptsDuplicateEntries", edit: editEntry("leaf", (entry) => entry + entry) },
  {
    name: "LeftoverEntryPasses",
    // The copy keeps its URL, so that its hash stays right.
    edit: editEntry("leaf", (entry) => entry.replace(/leaf(?!\/-|-\d)/g, "host") + entry),
  },
  {
    name: "damage: a range left in a key",
    only: ["yarn"],
    edit: replace(/^("?)(leaf@(?:npm:)?)\^1\.0\.0/m, "$1$2^1.0.0, $2^1.1.0"),
  },
  {
    name: "damage: two entries for one version",
    only: ["yarn"],
    before: set("needs.leaf", "^1.1.0"),
    edit: editEntry(
      "leaf",
      (entry) => entry.replace(/, [^"\n]*(?="?:)/, "") + entry.replace(/leaf[^,]*, /, ""),
    ),
  },
  {
    name: "damage: the descriptor of Yarn's own patch deleted",
    only: ["yarn-4"],
    before: set("needs.resolve", "^1.0.0"),
    edit: replace(/^"resolve@patch:.*\n(?: {2}.*\n)+\n/m, ""),
  },
  {
    name: "damage: a direct entry with no version",
    only: ["npm", "yarn-1"],
    edit: editEntry("parent", withoutVersion),
    deleteEntry: remove("parent"),
  },
  {
    name: "damage: a transitive entry with no version",
    only: ["npm", "yarn-1"],
    edit: editEntry("leaf", withoutVersion),
    deleteEntry: remove("leaf"),
  },
  {
    name: "damage: a malformed version",
    only: ["npm"],
    edit: editEntry("leaf", (entry) => entry.replace('"1.1.0"', '"1.1"')),
    deleteEntry: remove("leaf"),
  },
  { name: "AcceptsCorruptHash", ...editHash("leaf", (prefix, digest) => prefix + digest.slice(1)) },
  {
    name: "AcceptsUnpaddedHash",
    only: BUT_YARN_4,
    ...editHash("leaf", (prefix, digest) => prefix + digest.slice(0, -1)),
  },
  { name: "AcceptsUnknownHash", only: BUT_YARN_4, ...editHash("leaf", () => "x") },
  {
    name: "SkipsCorruptOptional",
    only: BUT_YARN_4,
    before: withCompiler,
    ...editHash("compiler-linux", (prefix, digest) => prefix + digest.slice(1)),
  },
  {
    name: "AcceptsMissingHash",
    only: ["npm", "pnpm", "yarn", "deno"],
    before: set("needs.top", "2.0.0"),
    deleteEntry: remove("parent"),
    edit: editEntry("parent", (entry) =>
      entry.replace(/^ *"?(integrity|checksum).*\n|(?<=\{)integrity: [^,}]*,?/m, ""),
    ),
  },
  {
    name: "damage: a checksum without its cache key",
    only: ["yarn-4"],
    edit: replace("checksum: 10c0/", "checksum: "),
  },
  {
    name: "ForeignBinaryPasses",
    only: ["npm"],
    before: withCompiler,
    edit: editEntry("compiler-android", (entry) => entry.replace('"optional"', '"extraneous"')),
    deleteEntry: remove("compiler-android"),
  },
  {
    name: "VersionOutsideRangePasses",
    only: ["npm", "pnpm", "yarn-1"],
    change: set("root.dependencies.parent", "^2.0.0"),
    edit: replace(/(?<=parent(?:": "|:\n +specifier: |@))\^1\.0\.0/, "^2.0.0"),
  },
  {
    name: "CatalogVersionDriftPasses",
    only: ["pnpm"],
    before: both(set("catalog", { other: "^1.0.0" }), set("needs.other", "catalog:")),
    edit: (text) =>
      text.replace(/(?<=specifier: 'catalog:'\n +version: )1\.([01])/, (_, minor) => `1.${1 - minor}`),
  },
];

/** @type {Change[]} */
const DAMAGED_FILES = [
  { name: "file: saved with CRLF", edit: (text) => text.replaceAll("\n", "\r\n") },
  { name: "file: saved as UTF-16", edit: (text) => `\ufeff${text}`, encoding: "utf16le" },
  { name: "AcceptsByteOrderMark", edit: (text) => `\ufeff${text}` },
  { name: "file: empty", edit: () => "" },
  { name: "file: indented by four spaces", edit: (text) => text.replace(/^ +/gm, "$&$&") },
  {
    name: "file: without the header",
    only: ["yarn"],
    edit: (text) => text.replace(/^#.*\n/gm, "").trimStart(),
  },
  { name: "file: other quotes", only: ["yarn-4"], edit: (text) => text.replaceAll('"', "'") },
  {
    name: "file: entries out of order",
    only: ["yarn"],
    edit: replace(/(^"?leaf@.*\n(?: {2}.*\n)+\n)(.*\n(?: {2}.*\n)+\n)/m, "$2$1"),
  },
  { name: "LockfileFormat2", only: ["bun"], edit: replace(/"lockfileVersion": \d/, '"lockfileVersion": 2') },
  {
    name: "LockfileFormat6",
    only: ["pnpm"],
    edit: replace("lockfileVersion: '9.0'", "lockfileVersion: '6.0'"),
  },
  { name: "LockfileFormat8", only: ["yarn-4"], edit: replace("  version: 10\n", "  version: 8\n") },
];

/** @type {Change[]} */
const MERGES = [
  {
    name: "merge: one branch removes the last dependent, and the other adds a use",
    before: both(set("root.dependencies.compiler", "1.0.0"), set("root.devDependencies.suite", "1.0.0")),
    branches: [set("root.dependencies.parent", undefined), set("ui.devDependencies.leaf", "^1.0.0")],
  },
  {
    name: "merge: each branch removes one of two dependents",
    before: both(set("needs.host", "^1.0.0"), both(set("root.devDependencies.host", "^1.0.0"), withCompiler)),
    branches: [set("needs.host", undefined), set("root.devDependencies.host", undefined)],
  },
  {
    name: "merge: unrelated additions",
    branches: [set("root.dependencies.compiler", "1.0.0"), set("ui.devDependencies.top", "^1.0.0")],
  },
];

/**
 * A conflict that npm locks only if it is told to ignore peers.
 * @param {string} name
 * @param {Record<string, string>} root The root's dependencies.
 * @param {Change["before"]} [more]
 * @returns {Change}
 */
const conflict = (name, root, more = () => {}) => ({
  name,
  only: ["npm"],
  before: both(set("root.dependencies", root), more),
  lockedWith: { npm_config_legacy_peer_deps: "true" },
});

const DIRECT = { plugin: "1.0.0", host: "^2.0.0" };
const TRANSITIVE = { suite: "1.0.0", host: "^2.0.0" };

const PEERS = [
  conflict("peers: the root declares both", DIRECT),
  conflict("peers: the root's range also accepts a fit", { ...DIRECT, host: "1 || 2" }),
  conflict("peers: a transitive plugin", TRANSITIVE),
  conflict("peers: a transitive plugin, strictly", TRANSITIVE, file(".npmrc", "strict-peer-deps=true")),
  conflict("peers: both are transitive", { suite: "1.0.0", modern: "1.0.0" }),
  conflict("peers: only a member has the plugin", { host: "^2.0.0" }, set("needs.plugin", "1.0.0")),
  conflict("peers: a member's own peer", { host: "^2.0.0" }, set("ui.peerDependencies", { host: "^1.0.0" })),
  conflict("peers: accepted in .npmrc", DIRECT, file(".npmrc", "legacy-peer-deps=true")),
  conflict("peers: not accepted in .npmrc", DIRECT, file(".npmrc", "legacy-peer-deps=false")),
  conflict("peers: overridden", DIRECT, set("overrides", { plugin: { host: "$host" } })),
  conflict("OptionalPeerMisfitPasses", { addon: "1.0.0", host: "^2.0.0" }),
];

export const DAMAGE = [...DAMAGED_ENTRIES, ...DAMAGED_FILES, ...MERGES, ...PEERS];
