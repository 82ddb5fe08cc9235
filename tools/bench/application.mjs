// Writes an ordinary application: one manifest, and a lockfile with a deep tree of packages.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeManifest } from "./workspace.mjs";

/**
 * @typedef {object} Locked
 * @property {string} name
 * @property {Buffer} hash
 * @property {string[]} needs The names of its dependencies.
 */

const PACKAGES = 2000;
const DIRECT = 60;
const VERSION = "1.2.3";
const RANGE = "^1.2.0";

/** @type {(index: number) => string} */
const nameOf = (index) => `library-${index}`;

/**
 * Each package needs two new ones, so that all are reachable, and one that others need too.
 * @type {Locked[]}
 */
const TREE = Array.from({ length: PACKAGES }, (_, index) => {
  const shared = index < PACKAGES - 50 ? [PACKAGES - 1 - (index % 50)] : [];
  const needs = new Set([DIRECT + 2 * index, DIRECT + 2 * index + 1, ...shared]);
  return {
    name: nameOf(index),
    hash: createHash("sha512").update(nameOf(index)).digest(),
    needs: [...needs].filter((other) => other < PACKAGES).map(nameOf),
  };
});
const DIRECT_NAMES = TREE.slice(0, DIRECT).map(({ name }) => name);

/** @type {(names: string[]) => Record<string, string>} */
const ranges = (names) => Object.fromEntries(names.map((name) => [name, RANGE]));
/** @type {(entry: Locked) => string} */
const integrity = ({ hash }) => `sha512-${hash.toString("base64")}`;
/** @type {(entry: Locked) => string} */
const tarball = ({ name }) => `https://registry.example/${name}/-/${name}-${VERSION}.tgz`;

/** @type {(names: string[], indent: string, value: string) => string} */
function dependencyLines(names, indent, value) {
  if (names.length === 0) return "";
  return `${indent}dependencies:\n${names.map((name) => `${indent}  ${name}${value}\n`).join("")}`;
}

/** @returns {string} */
function npmLockfile() {
  const entries = TREE.map((entry) => [
    `node_modules/${entry.name}`,
    {
      version: VERSION,
      resolved: tarball(entry),
      integrity: integrity(entry),
      dependencies: ranges(entry.needs),
    },
  ]);
  const packages = Object.fromEntries([
    ["", { name: "app", dependencies: ranges(DIRECT_NAMES) }],
    ...entries,
  ]);
  return JSON.stringify({ name: "app", lockfileVersion: 3, packages }, null, 2);
}

/** @returns {string} */
function pnpmLockfile() {
  const importer = `:\n        specifier: ${RANGE}\n        version: ${VERSION}`;
  const snapshots = TREE.map(({ name, needs }) => {
    const body = needs.length === 0 ? " {}\n" : `\n${dependencyLines(needs, "    ", `: ${VERSION}`)}`;
    return `  ${name}@${VERSION}:${body}`;
  });
  return [
    "lockfileVersion: '9.0'\n",
    `importers:\n\n  .:\n${dependencyLines(DIRECT_NAMES, "    ", importer)}`,
    "packages:\n",
    ...TREE.map((entry) => `  ${entry.name}@${VERSION}:\n    resolution: {integrity: ${integrity(entry)}}\n`),
    "snapshots:\n",
    ...snapshots,
  ].join("\n");
}

/** @returns {string} */
function yarnClassicLockfile() {
  const entries = TREE.map(
    (entry) =>
      `${entry.name}@${RANGE}:\n  version "${VERSION}"\n  resolved "${tarball(entry)}"\n` +
      `  integrity ${integrity(entry)}\n${dependencyLines(entry.needs, "  ", ` "${RANGE}"`)}`,
  );
  return ["# yarn lockfile v1\n", ...entries].join("\n");
}

/** @returns {string} */
function yarnBerryLockfile() {
  const range = `: "npm:${RANGE}"`;
  const entries = TREE.map(
    ({ name, hash, needs }) =>
      `"${name}@npm:${RANGE}":\n  version: ${VERSION}\n  resolution: "${name}@npm:${VERSION}"\n` +
      `${dependencyLines(needs, "  ", range)}  checksum: 10c0/${hash.toString("hex")}\n` +
      "  languageName: node\n  linkType: hard\n",
  );
  const root =
    '"app@workspace:.":\n  version: 0.0.0-use.local\n  resolution: "app@workspace:."\n' +
    `${dependencyLines(DIRECT_NAMES, "  ", range)}  languageName: unknown\n  linkType: soft\n`;
  return ["__metadata:\n  version: 10\n  cacheKey: 10c0\n", root, ...entries].join("\n");
}

/** @returns {string} */
function bunLockfile() {
  const packages = TREE.map((entry) => [
    entry.name,
    [`${entry.name}@${VERSION}`, "", { dependencies: ranges(entry.needs) }, integrity(entry)],
  ]);
  const workspaces = { "": { name: "app", dependencies: ranges(DIRECT_NAMES) } };
  return JSON.stringify({ lockfileVersion: 1, workspaces, packages: Object.fromEntries(packages) }, null, 1);
}

/** @returns {string} */
function denoLockfile() {
  const requests = DIRECT_NAMES.map((name) => `npm:${name}@${RANGE}`);
  const npm = TREE.map((entry) => [
    `${entry.name}@${VERSION}`,
    { integrity: integrity(entry), dependencies: entry.needs },
  ]);
  const lockfile = {
    version: "5",
    specifiers: Object.fromEntries(requests.map((request) => [request, VERSION])),
    npm: Object.fromEntries(npm),
    workspace: { packageJson: { dependencies: requests } },
  };
  return JSON.stringify(lockfile, null, 2);
}

/** @type {Record<string, [file: string, write: () => string]>} */
export const LOCKFILES = {
  npm: ["package-lock.json", npmLockfile],
  pnpm: ["pnpm-lock.yaml", pnpmLockfile],
  "Yarn 1": ["yarn.lock", yarnClassicLockfile],
  "Yarn 2+": ["yarn.lock", yarnBerryLockfile],
  Bun: ["bun.lock", bunLockfile],
  Deno: ["deno.lock", denoLockfile],
};

/** A package at the bottom of the tree, which many paths lead to. */
export const DEEPEST = nameOf(PACKAGES - 1);

/**
 * @param {string} folder
 * @param {string} manager A key of `LOCKFILES`.
 */
export function writeApplication(folder, manager) {
  const [file, write] = LOCKFILES[manager];
  writeManifest(folder, { name: "app", private: true, dependencies: ranges(DIRECT_NAMES.toSorted()) });
  writeFileSync(join(folder, file), write());
}
