// Writes an npm workspace to measure on. The same shape always gives the same files.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeNpmLockfile, writePnpmLockfile } from "./lockfiles.mjs";

/**
 * @typedef {object} Shape
 * @property {number} packages Each has 30 dependencies, three of them siblings.
 * @property {boolean} dirty One specifier in fifty is risky, or differs from the rest.
 * @property {number} sources Folders of five files in each package, for a walker to avoid.
 * @property {"npm" | "pnpm"} [lockfile] The manager whose lockfile it has.
 */

const LIBRARIES = 1500;
const MISTAKES = ["*", "next", ">=3.0.0", "^0.0.7", "^40.0.0", "~41.2.0", ">=2.0.0, <4.0.0"];

/**
 * @param {string} folder
 * @param {Shape} shape
 */
export function writeWorkspace(folder, { packages, dirty, sources, lockfile }) {
  let state = 1;
  /** @type {(limit: number) => number} */
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  /** @type {(count: number, limit: number) => number[]} */
  const distinct = (count, limit) => {
    const picked = new Set();
    while (picked.size < Math.min(count, limit)) picked.add(below(limit));
    return [...picked];
  };
  const usual = Array.from({ length: LIBRARIES }, () => `^${1 + below(20)}.${below(30)}.${below(10)}`);
  /** @type {(library: number) => string[]} */
  const use = (library) => [
    `lib${library}`,
    dirty && below(50) === 0 ? MISTAKES[below(MISTAKES.length)] : usual[library],
  ];
  /** @type {(entries: string[][]) => Record<string, string>} */
  const sorted = (entries) => Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));

  writeManifest(folder, {
    name: "bench",
    private: true,
    ...(lockfile === "pnpm"
      ? { packageManager: "pnpm@12.29.0" }
      : { packageManager: "npm@11.0.0", workspaces: ["packages/*"] }),
  });
  const members = [];
  for (let index = 0; index < packages; index++) {
    const own = join(folder, "packages", `m${index}`);
    const libraries = distinct(27, LIBRARIES).map(use);
    const siblings = distinct(3, index).map((other) => [`@bench/m${other}`, "1.0.0"]);
    const manifest = {
      name: `@bench/m${index}`,
      version: "1.0.0",
      description: "One of many members, generated to measure on",
      license: "MIT",
      type: "module",
      exports: { ".": { types: "./lib/main.d.ts", import: "./lib/main.js" } },
      scripts: { build: "tsc", test: "node --test" },
      dependencies: sorted([...siblings, ...libraries.slice(0, 12)]),
      devDependencies: sorted(libraries.slice(12)),
    };
    writeManifest(own, manifest);
    if (lockfile) members.push({ folder: `packages/m${index}`, ...manifest });
    for (let part = 0; part < sources; part++) {
      mkdirSync(join(own, "src", `part${part}`), { recursive: true });
      for (const name of "abcde") writeFileSync(join(own, "src", `part${part}`, `${name}.ts`), "");
    }
  }
  if (lockfile) (lockfile === "npm" ? writeNpmLockfile : writePnpmLockfile)(folder, members);
}

/**
 * @param {string} folder
 * @param {object} manifest
 */
export function writeManifest(folder, manifest) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}
