// Lays a probe out for one manager, and reads what the install left on disk.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tarball } from "./registry.mjs";

/** @import { Probe } from "./probes.mjs" */
/** @import { Manager } from "./programs.mjs" */

/**
 * @param {string} folder
 * @param {Record<string, string | object | null | undefined>} files
 * @param {(text: string) => string} [fill]
 */
export function write(folder, files, fill = (text) => text) {
  for (const [name, content] of Object.entries(files)) {
    if (content === null || content === undefined) continue;
    const text = typeof content === "string" ? content : JSON.stringify(content, null, 2);
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      text === "TARBALL" ? tarball({ name: "leaf", version: "1.0.0" }) : fill(text),
    );
  }
}

/**
 * @param {string} folder
 * @returns {string} The address of a commit that holds the package `leaf`.
 */
export function gitSource(folder) {
  write(folder, { "package.json": { name: "leaf", version: "1.0.0" } });
  /** @param {...string} args */
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", ...args], {
      cwd: folder,
      encoding: "utf8",
    });
  git("init", "--quiet");
  git("add", "--all");
  git("commit", "--quiet", "--message", "First");
  return `git+file://${folder}#${git("rev-parse", "HEAD").trim()}`;
}

/**
 * @param {string} folder
 * @param {Probe} probe
 * @param {Manager} manager
 * @param {Record<string, string>} addresses What to put for REGISTRY, OTHER_HOST and GIT.
 */
export function layOut(
  folder,
  { needs, root, app, ui, overrides, catalog, settings = {}, files },
  manager,
  addresses,
) {
  const { tool, version, isBerry } = manager;
  const forYarn = Object.entries(settings).filter(([key]) =>
    /^(enable|catalogs|compressionLevel|packageExtensions)/.test(key),
  );
  const inManifest = tool !== "pnpm" && {
    workspaces: ["p/*"],
    [tool === "yarn" ? "resolutions" : "overrides"]: overrides,
    catalog: isBerry ? undefined : catalog,
  };
  const all = {
    "package.json": {
      name: "root",
      private: true,
      packageManager: `${tool}@${version}`,
      ...inManifest,
      ...root,
    },
    "p/app/package.json": { name: "app", version: "1.0.0", private: true, dependencies: needs, ...app },
    "p/ui/package.json": { name: "ui", version: "2.5.0", private: true, ...ui },
    "pnpm-workspace.yaml": tool === "pnpm" ? { packages: ["p/*"], overrides, catalog, ...settings } : null,
    ".yarnrc.yml": isBerry
      ? { npmScopes: { jsr: { npmRegistryServer: "REGISTRY" } }, catalog, ...Object.fromEntries(forYarn) }
      : null,
    ...files,
  };
  write(folder, all, (text) => text.replace(/REGISTRY|OTHER_HOST|GIT/g, (word) => addresses[word]));
}

/**
 * Follows `path`, such as `parent/leaf`, as Node.js would. Null if no package is there.
 * @param {string} from
 * @param {string} path
 * @returns {{ version: string | undefined, isMember: boolean, isPatched: boolean } | null}
 */
export function installed(from, path) {
  let folder = from;
  for (const name of path.split(/(?<!@[^/]*)\//)) {
    while (!existsSync(join(folder, "node_modules", name))) {
      if (folder === dirname(folder)) return null;
      folder = dirname(folder);
    }
    folder = realpathSync(join(folder, "node_modules", name));
  }
  if (!existsSync(join(folder, "package.json"))) return null;
  const { version, private: isMember = false } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  const code = join(folder, "index.js");
  return { version, isMember, isPatched: existsSync(code) && readFileSync(code, "utf8").includes("patched") };
}
