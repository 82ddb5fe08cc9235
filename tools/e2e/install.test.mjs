import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { MANAGERS } from "../managers/programs.mjs";
import { serveRegistry } from "../managers/registry.mjs";
import { installFromTarballs, manual, pack, root, Sandbox } from "./sandbox.mjs";

function assertWorks(project, ...command) {
  const { status, output } = project.run(...command, "--format", "short");
  assert.equal(status, 1, output);
  assert.match(output, /^package\.json:4:14: error\[unbounded-range\]/m);
  assert.equal(
    project.must(...command, "rule", "dist-tag"),
    readFileSync(join(root, "rules/dist-tag.md"), "utf8"),
  );
}

const npmProject = () => {
  const project = installFromTarballs(new Sandbox({ "package.json": {} }), "--for-registry");
  return project.write({
    "package.json": readFileSync(join(root, "fixtures/readme/package.json"), "utf8"),
  });
};

test("npm installs the registry's tarballs, and npx runs rangelint", () => {
  const project = npmProject();
  assertWorks(project, "npx", "--offline", "rangelint");
  assert.match(project.must("npx", "--offline", "rangelint", "explain", ">=1 <2 || $HOME"), /\$HOME/);
  assert.equal(
    JSON.parse(readFileSync(project.path("node_modules/rangelint/package.json"))).scripts,
    undefined,
  );
  project.must("npx", "--offline", "rangelint", "init");
  assert.ok(existsSync(project.path(JSON.parse(readFileSync(project.path("rangelint.json"))).$schema)));
  project.must("biome", "format", "--indent-style=space", "rangelint.json");
});

const TITLES = { "yarn-1": "Yarn 1", "yarn-4": "Yarn 2+", npm: "npm", pnpm: "pnpm", bun: "Bun" };
const [registry, [tarball]] = [await serveRegistry(), pack()];

for (const manager of MANAGERS.filter(({ tool }) => tool !== "deno")) {
  test(`the manual's command installs into a workspace with ${manager.name} and an empty cache`, async () => {
    const title = TITLES[manager.name] ?? TITLES[manager.tool];
    const row = manual("integrations.md").split(`\n| ${title} | `)[1].split("\n")[0];
    const [install, run] = row.split("`").filter((_, index) => index % 2 === 1);
    const project = new Sandbox({
      "package.json": { name: "top", private: true, workspaces: ["p/*"], dependencies: { leaf: "^1.0.0" } },
      "p/a/package.json": { name: "a", version: "1.0.0", dependencies: { other: "^1.0.0" } },
      ...(manager.tool === "pnpm" && { "pnpm-workspace.yaml": "packages: [p/*]\n" }),
    });
    const place = { folder: project.folder, home: new Sandbox().folder, registry };
    const words = (command) => command.replace("TARBALL", tarball).split(" ").slice(1);
    const installed = await manager.run(words(install), place);
    assert.equal(installed.status, 0, installed.output);
    assert.match((await manager.run(words(run), place)).output, /in 2 packages/);
  });
}

test("a killed or missing binary is a clear failure", () => {
  const project = npmProject();
  const native = project.path(`node_modules/@rangelint/${process.platform}-${process.arch}/rangelint`);
  for (const [sabotage, words] of [
    [() => writeFileSync(native, "#!/bin/sh\nkill -KILL $$\n"), /killed by SIGKILL/],
    [() => project.must("chmod", "-x", native), /cannot start/],
    [() => rmSync(native), /is not installed/],
  ]) {
    sabotage();
    const { status, output } = project.run("npx", "--offline", "rangelint");
    assert.equal(status, 2);
    assert.match(output, words);
  }
});

test("cargo installs from a git URL", () => {
  const project = Sandbox.fixture("readme");
  project.must(
    "cargo",
    "install",
    "--locked",
    "--git",
    `file://${Sandbox.ofCheckout().folder}`,
    "--root",
    "installed",
  );
  assertWorks(project, project.path("installed/bin/rangelint"));
});

test("the packaged crate builds and has its rule pages", () => {
  const [checkout, project] = [Sandbox.ofCheckout(), Sandbox.fixture("readme")];
  checkout.must("cargo", "package", "--locked", "--no-verify", "--target-dir", "target");
  project.must(
    "sh",
    "-c",
    'mkdir crate && tar -xzf "$0"/*.crate -C crate --strip-components 1',
    checkout.path("target/package"),
  );
  project.must("cargo", "install", "--locked", "--path", "crate", "--root", "installed");
  assertWorks(project, project.path("installed/bin/rangelint"));
});
