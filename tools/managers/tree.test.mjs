// On lockfiles that the real managers wrote, rangelint sees the tree that they see, and following the
// help of `vulnerable-version` removes the advisory.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { binary } from "../e2e/sandbox.mjs";
import { execute, MANAGERS, twiceIfNeeded } from "./programs.mjs";
import { Registry } from "./registry.mjs";
import { layOut } from "./workspace.mjs";

const scratch = mkdtempSync(join(tmpdir(), "rangelint-tree-"));
after(() => rmSync(scratch, { recursive: true, force: true }));

const needs = (name, range) => ({ dependencies: { [name]: range } });
const advisory = (id, range) => ({
  id,
  title: "Flaw",
  severity: "high",
  url: `https://advisories.example/GHSA-${id}`,
  vulnerable_versions: range,
});

/** Only the first release of each package exists when the project is locked. */
const WAYS_OUT = {
  "an update within the ranges": {
    says: /fixed in 1\.1\.0|no command updates only/,
    outer: { "1.0.0": needs("middle", "^1.0.0") },
    middle: { "1.0.0": needs("inner", "^1.0.0") },
  },
  "an update of the dependent": {
    says: /no longer need this version|does not reach it/,
    outer: { "1.0.0": needs("middle", "^1.0.0") },
    middle: { "1.0.0": needs("inner", "1.0.0"), "1.0.1": needs("inner", "1.1.0") },
  },
  "an upgrade of the direct dependency": {
    says: /`outer` 3\.0\.0 no longer needs/,
    outer: {
      "1.0.0": needs("middle", "^1.0.0"),
      "2.0.0": needs("middle", "^1.0.0"),
      "3.0.0": needs("middle", "^2.0.0"),
    },
    middle: { "1.0.0": needs("inner", "1.0.0"), "2.0.0": needs("inner", "^1.1.0") },
  },
  "an override": {
    says: /does not reach it: add /,
    outer: { "1.0.0": needs("middle", "^1.0.0") },
    middle: { "1.0.0": needs("inner", "~1.0.0") },
  },
};

class Trial {
  constructor(manager, registry) {
    this.manager = manager;
    this.registry = registry;
    this.folder = mkdtempSync(join(scratch, "project-"));
    this.home = mkdtempSync(join(scratch, "home-"));
  }

  /** Each command gets an empty cache, so that it sees the latest releases. */
  place() {
    for (const cache of [".cache", ".npm", ".bun", ".yarn", "yarn-cache"]) {
      rmSync(join(this.home, cache), { recursive: true, force: true });
    }
    return { folder: this.folder, home: this.home, registry: this.registry.url };
  }

  async run(...args) {
    const { status, output } = await this.manager.run(args, this.place());
    assert.equal(status, 0, output);
  }

  async rangelint(...args) {
    const options = { cwd: this.folder, env: this.manager.prepare(this.place()) };
    const { output } = await execute(binary, [...args, "--format", "json"], options);
    return JSON.parse(output);
  }

  async vulnerabilities() {
    const { findings } = await this.rangelint("--online");
    return findings.filter(({ rule }) => rule.startsWith("vulnerable-"));
  }

  edit(file, change) {
    const path = join(this.folder, file);
    writeFileSync(path, change(readFileSync(path, "utf8")));
  }

  editJson(file, change) {
    this.edit(file, (text) => JSON.stringify(change(JSON.parse(text)), null, 2));
  }

  async follow(help) {
    const [, name, file, range] = help.match(/change the range of `(.+?)` in (\S+) to `(.+?)`/) ?? [];
    if (name) this.editJson(file, (manifest) => ({ ...manifest, ...needs(name, range) }));
    const [, entries, field, holder] = help.match(/add `(.+?)` to `(.+?)` in (\S+),/) ?? [];
    if (entries) this.editJson(holder, (settings) => ({ ...settings, [field]: JSON.parse(`{${entries}}`) }));
    const steps = help.split("; if ")[0];
    const [, deleted] = steps.match(/delete the entries of (.+) from yarn\.lock/) ?? [];
    for (const [, entry] of deleted?.matchAll(/`(.+?)`/g) ?? []) {
      this.edit("yarn.lock", (text) => text.replace(new RegExp(`^${entry}@.*\\n( .*\\n)+`, "m"), ""));
    }
    if (steps.includes("delete deno.lock")) rmSync(join(this.folder, "deno.lock"));
    for (const [, command] of steps.matchAll(/run `\w+ (.+?)`/g)) await this.run(...command.split(" "));
  }
}

for (const manager of MANAGERS) {
  describe(manager.name, { concurrency: 2 }, () => {
    for (const [title, { says, ...packages }] of Object.entries(WAYS_OUT)) {
      test(title, () => twiceIfNeeded(() => followTheHelp(manager, packages, says)));
    }
    test("the paths, and the versions that `npm audit` reports", () =>
      twiceIfNeeded(() => compareWithAudit(manager)));
  });
}

async function followTheHelp(manager, packages, says) {
  const registry = await new Registry().listen();
  const all = Object.entries({ ...packages, inner: { "1.0.0": {}, "1.1.0": {}, "2.0.0": {} } });
  for (const [name, releases] of all) registry.publish(name, { "1.0.0": releases["1.0.0"] });
  const trial = new Trial(manager, registry);
  layOut(trial.folder, { needs: { outer: "^1.0.0" } }, manager, { REGISTRY: registry.url });
  await trial.run("install");

  for (const [name, releases] of all) registry.publish(name, releases);
  registry.advisories = { inner: [advisory(1, "<1.1.0")] };
  const [finding, ...others] = await trial.vulnerabilities();
  assert.deepEqual([finding.dependency, finding.severity, others], ["outer", "warning", []]);
  assert.match(finding.help, says);
  await trial.follow(finding.help);
  assert.deepEqual(await trial.vulnerabilities(), [], finding.help);
  await trial.run(...manager.frozenInstall);
}

async function compareWithAudit(manager) {
  const registry = await new Registry().listen();
  registry.publish("inner", { "1.0.0": {}, "2.0.0-beta.1": {}, "2.0.0": {}, "3.0.0": {} });
  registry.publish("old", { "1.0.0": needs("inner", "^1.0.0") });
  registry.publish("beta", { "1.0.0": needs("inner", "2.0.0-beta.1") });
  registry.publish("modern", { "1.0.0": needs("inner", "^3.0.0") });
  registry.advisories = { inner: [advisory(1, ">=1.0.0 <2.0.0"), advisory(2, ">=1.5.0 <=2.0.0")] };
  const trial = new Trial(manager, registry);
  const probe = { needs: { old: "^1.0.0", modern: "^1.0.0" }, ui: { devDependencies: { beta: "^1.0.0" } } };
  layOut(trial.folder, probe, manager, { REGISTRY: registry.url });
  await trial.run("install");

  const { packages } = await trial.rangelint("why", "inner");
  assert.deepEqual(
    packages.map(({ exposure, members: [{ package: name, paths }] }) => [
      exposure,
      name,
      ...paths[0].packages,
    ]),
    [
      ["run", "app", "old@1.0.0", "inner@1.0.0"],
      ["tool", "ui", "beta@1.0.0", "inner@2.0.0-beta.1"],
      ["run", "app", "modern@1.0.0", "inner@3.0.0"],
    ],
  );
  const findings = await trial.vulnerabilities();
  const ours = findings.map(({ message }) => message.match(/`inner@(.+?)`/)[1]).sort();
  assert.deepEqual(ours, ["1.0.0", "2.0.0-beta.1"]);
  assert.deepEqual(findings.map(({ severity }) => severity).sort(), ["info", "warning"]);
  if (manager.tool !== "npm") return;
  const { output } = await manager.run(["audit", "--json"], trial.place());
  const lockfile = JSON.parse(readFileSync(join(trial.folder, "package-lock.json"), "utf8"));
  const { nodes } = JSON.parse(output.slice(0, output.lastIndexOf("\n}") + 2)).vulnerabilities.inner;
  assert.deepEqual(nodes.map((node) => lockfile.packages[node].version).sort(), ours);
}
