// Writes the lockfile of a generated workspace, laid out as its manager would.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * @typedef {object} Member
 * @property {string} folder
 * @property {string} name
 * @property {string} version
 * @property {Record<string, string>} dependencies
 * @property {Record<string, string>} devDependencies
 */

/** @type {(name: string) => boolean} */
const isSibling = (name) => name.startsWith("@bench/");

/**
 * Each library is locked at the lowest version of its one range.
 * @param {Member[]} members
 * @returns {{ name: string, version: string, integrity: string }[]}
 */
function libraries(members) {
  const ranges = new Map(
    members.flatMap((member) => Object.entries({ ...member.dependencies, ...member.devDependencies })),
  );
  return [...ranges]
    .filter(([name]) => !isSibling(name))
    .map(([name, range]) => ({
      name,
      version: range.slice(1),
      integrity: `sha512-${createHash("sha512").update(name).digest("base64")}`,
    }));
}

/**
 * @param {string} root
 * @param {Member[]} members
 */
export function writeNpmLockfile(root, members) {
  const packages = Object.fromEntries([
    ["", { name: "bench", workspaces: ["packages/*"] }],
    ...members.map(({ name, folder }) => [`node_modules/${name}`, { resolved: folder, link: true }]),
    ...libraries(members).map(({ name, version, integrity }) => [
      `node_modules/${name}`,
      { version, resolved: `https://registry.example/${name}/-/${name}-${version}.tgz`, integrity },
    ]),
    ...members.map(({ folder, name, version, dependencies, devDependencies }) => [
      folder,
      { name, version, dependencies, devDependencies },
    ]),
  ]);
  writeFileSync(
    join(root, "package-lock.json"),
    JSON.stringify({ name: "bench", lockfileVersion: 3, packages }, null, 2),
  );
}

/**
 * @param {string} root
 * @param {Member[]} members
 */
export function writePnpmLockfile(root, members) {
  /** @type {(entry: [string, string]) => string} */
  const edge = ([name, range]) => {
    const [key, version] = isSibling(name)
      ? [`'${name}'`, `link:../${name.split("/")[1]}`]
      : [name, range.slice(1)];
    return `      ${key}:\n        specifier: ${range}\n        version: ${version}\n`;
  };
  /** @type {(map: Record<string, string>) => string} */
  const edges = (map) => Object.entries(map).map(edge).join("");
  const locked = libraries(members);
  const parts = [
    "lockfileVersion: '9.0'\n",
    "settings:\n  autoInstallPeers: true\n  excludeLinksFromLockfile: false\n",
    "importers:\n\n  .: {}\n",
    ...members.map(
      (entry) =>
        `  ${entry.folder}:\n    dependencies:\n${edges(entry.dependencies)}    devDependencies:\n${edges(entry.devDependencies)}`,
    ),
    "packages:\n",
    ...locked.map(
      (entry) => `  ${entry.name}@${entry.version}:\n    resolution: {integrity: ${entry.integrity}}\n`,
    ),
    "snapshots:\n",
    ...locked.map((entry) => `  ${entry.name}@${entry.version}: {}\n`),
  ];
  writeFileSync(join(root, "pnpm-lock.yaml"), parts.join("\n"));
  // The made-up packages have no release dates that pnpm could get from a registry.
  writeFileSync(
    join(root, "pnpm-workspace.yaml"),
    "packages: [packages/*]\nlinkWorkspacePackages: true\nminimumReleaseAge: 0\n",
  );
}
