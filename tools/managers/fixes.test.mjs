// After `--fix`, the lockfile is what the real manager would write: the frozen install passes, and an
// ordinary install changes nothing. With RECORD=1 the projects are saved for `cargo test`.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { binary } from "../e2e/sandbox.mjs";
import { execute, MANAGERS, twiceIfNeeded } from "./programs.mjs";
import { serveRegistry } from "./registry.mjs";
import { gitSource, layOut, write } from "./workspace.mjs";

const scratch = mkdtempSync(join(tmpdir(), "rangelint-fixes-"));
after(() => rmSync(scratch, { recursive: true, force: true }));
const registry = await serveRegistry();
const addresses = { REGISTRY: registry, GIT: gitSource(join(scratch, "git")).split("#")[0] };

const LOCKFILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "deno.lock"];
const MANIFESTS = ["package.json", "p/app/package.json", "p/ui/package.json", "deno.json"];
const SETTINGS = ["pnpm-workspace.yaml", ".yarnrc.yml", ".npmrc", "rangelint.json"];
const WITH_CATALOGS = ["pnpm", "bun", "yarn-4"];

const rules = (rules) => ({ "rangelint.json": { rules } });
const uses = (dependencies) => ({ dependencies });

/** `installs` lists the managers under which the fix needs an install, and must say so. */
const SCENARIOS = {
  "plainer spellings": { needs: { leaf: "=1.1.0", other: "v1.0.0" }, root: uses({ host: "=2.0.0" }) },
  "open ranges and tags": { needs: { leaf: "*", other: "latest", host: ">=1.0.0" } },
  "an old range that a package keeps, and a new one that exists": {
    needs: { leaf: "^1.0.0", parent: "^1.0.0", other: "=1.0.0" },
    ui: uses({ leaf: "^1.1.0", other: "1.0.0" }),
  },
  "entries that change places": {
    needs: { leaf: "v1.0.0", other: "*" },
    ui: uses({ leaf: "^2.0.0", other: "1.0.0" }),
  },
  "an alias, and a package that Yarn patches": { needs: { old: "npm:leaf@=1.0.0", resolve: "*" } },
  "tildes, and every field": {
    needs: { leaf: "^1.1.0" },
    app: { devDependencies: { other: "^2.0.0" }, optionalDependencies: { host: "^1.0.0" } },
    files: rules({ "range-style": { severity: "error", allow: ["tilde"] } }),
  },
  peers: {
    app: { peerDependencies: { host: "=1.1.0", leaf: "=1.0.0" }, devDependencies: { leaf: "=1.0.0" } },
  },
  "a sibling": {
    needs: { ui: "=2.5.0", leaf: "=1.0.0" },
    settings: { linkWorkspacePackages: true },
    only: ["npm", "pnpm-10", "pnpm-11", "pnpm-12", "yarn", "bun", "deno"],
  },
  "the workspace protocol": {
    needs: { ui: "^2.0.0" },
    files: rules({ "missing-workspace-protocol": "error" }),
    only: ["berry", "bun"],
  },
  "a catalog": {
    needs: { leaf: "catalog:", other: "catalog:" },
    catalog: { leaf: "=1.1.0", other: "*" },
    only: WITH_CATALOGS,
  },
  "a move into a catalog": {
    needs: { leaf: "catalog:" },
    ui: uses({ leaf: "^1.0.0" }),
    catalog: { leaf: "^1.0.0" },
    files: rules({ "catalog-bypass": "error" }),
    only: WITH_CATALOGS,
  },
  overrides: {
    needs: { parent: "^1.0.0", plugin: "^1.0.0", other: "^1.0.0", host: "^1.0.0" },
    overrides: { leaf: ">=1.0.0", host: "=1.0.0", other: "=1.0.0" },
    installs: ["deno"],
  },
  "a git branch": {
    needs: { leaf: "GIT" },
    only: ["npm-10", "pnpm", "yarn-1"],
  },
  "version 2 of package-lock.json": {
    needs: { leaf: "*" },
    app: { devDependencies: { other: "=1.0.0" }, peerDependencies: { host: "=1.0.0" } },
    files: { ".npmrc": "lockfile-version=2\n" },
    only: ["npm"],
  },
  imports: { files: { "deno.json": { imports: { leaf: "npm:leaf@*", b: "npm:other" } } }, only: ["deno"] },
  "a version that the new range rules out": {
    needs: { leaf: "1.0.0" },
    files: rules({ "required-version": { severity: "error", versions: { leaf: "^2.0.0" } } }),
    installs: ["npm", "pnpm", "yarn", "bun", "deno"],
  },
};

function snapshot(folder, names) {
  const present = names.filter((name) => existsSync(join(folder, name)));
  return Object.fromEntries(present.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

async function fixAndInstall(manager, scenario) {
  const place = {
    folder: mkdtempSync(join(scratch, "p-")),
    home: mkdtempSync(join(scratch, "h-")),
    registry,
  };
  const { folder } = place;
  const succeed = async (args) => {
    const { status, output } = await manager.run(args, place);
    assert.equal(status, 0, output);
  };
  const fix = async () => (await execute(binary, ["--fix", "--unsafe-fixes"], { cwd: folder })).output;
  layOut(folder, scenario, manager, addresses);
  await succeed(["install"]);
  const original = snapshot(folder, [...MANIFESTS, ...SETTINGS]);
  const locked = snapshot(folder, LOCKFILES);

  const output = await fix();
  assert.match(output, /Applied/);
  const fixed = snapshot(folder, [...MANIFESTS, ...SETTINGS, ...LOCKFILES]);
  const needsInstall = manager.isAmong(scenario.installs ?? []);
  assert.equal(output.includes("need an install"), needsInstall, output);
  if (needsInstall) {
    assert.deepEqual(snapshot(folder, LOCKFILES), locked);
    return null;
  }
  // This is the state after a run that was interrupted between the lockfile and the manifests.
  write(folder, original);
  await fix();
  assert.deepEqual(snapshot(folder, Object.keys(fixed)), fixed);

  await succeed(manager.frozenInstall);
  rmSync(join(folder, "node_modules"), { recursive: true, force: true });
  await succeed(["install"]);
  assert.deepEqual(snapshot(folder, Object.keys(fixed)), fixed);
  return { files: { ...original, ...locked }, lockfiles: snapshot(folder, LOCKFILES) };
}

function save(manager, results) {
  const folder = join(import.meta.dirname, "../../fixtures/fixes");
  const lines = results.map((result) => `${JSON.stringify(result)}\n`).sort();
  const text = lines.join("").replaceAll(new URL(registry).host, "registry.example");
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, `${manager.name}.jsonl`),
    text.replaceAll("http://registry", "https://registry"),
  );
}

for (const manager of MANAGERS) {
  describe(manager.name, { concurrency: 2 }, () => {
    const results = [];
    const scenarios = Object.entries(SCENARIOS).filter(([, { only }]) => manager.isAmong(only));
    let finished = 0;
    for (const [name, scenario] of scenarios) {
      test(name, async () => {
        const result = await twiceIfNeeded(() => fixAndInstall(manager, scenario));
        finished += 1;
        // A git source has a path of this machine in it.
        if (result && !JSON.stringify(scenario).includes("GIT")) results.push({ name, ...result });
      });
    }
    // A run that failed or was filtered by name has gaps, and must not replace a whole recording.
    after(() => process.env.RECORD && finished === scenarios.length && save(manager, results));
  });
}
