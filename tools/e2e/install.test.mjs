import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { binary, installFromTarballs, root, Sandbox } from "./sandbox.mjs";

function assertWorks(project, ...command) {
  const { status, output } = project.run(...command, "--format", "short");
  assert.equal(status, 1, output);
  assert.match(output, /^package\.json:5:13: error\[misread-range\]/m);
  assert.equal(
    project.must(...command, "rule", "dist-tag"),
    readFileSync(join(root, "rules/dist-tag.md"), "utf8"),
  );
}

const npmProject = () => {
  const project = installFromTarballs(new Sandbox({ "package.json": {} }));
  return project.write({ "package.json": readFileSync(join(root, "fixtures/readme/package.json"), "utf8") });
};

test("npm installs the tarballs, and npx runs rangelint", () => {
  const project = npmProject();
  assertWorks(project, "npx", "--offline", "rangelint");
  assert.match(project.must("npx", "--offline", "rangelint", "explain", ">=1 <2 || $HOME"), /\$HOME/);
  assert.equal(
    JSON.parse(readFileSync(project.path("node_modules/rangelint/package.json"))).scripts,
    undefined,
  );
  project.must("npx", "--offline", "rangelint", "init");
  const schema = readFileSync(project.path("rangelint.json"), "utf8").match(/"\$schema": "(.*)"/)[1];
  assert.ok(existsSync(project.path(schema)));
});

test("a killed or missing binary is a clear failure", () => {
  const project = npmProject();
  const native = project.path(`node_modules/rangelint-${process.platform}-${process.arch}/rangelint`);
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

test("the action annotates, writes SARIF, and runs no input as code", () => {
  const project = new Sandbox({
    "a b/package.json": { dependencies: { a: "^0.0.3" } },
    "$(touch run)/package.json": {},
  });
  const script = join(root, "packaging/action.sh");
  Object.assign(project.env, {
    GITHUB_ACTIONS: "true",
    GITHUB_ACTION_PATH: root,
    GITHUB_OUTPUT: project.path("outputs"),
    RUNNER_TEMP: project.path("temp"),
    INPUT_PATHS: "a b\n$(touch run)\n",
    INPUT_ARGS: "--rule\npinned-caret=error",
    INPUT_SARIF_FILE: "out.sarif",
  });
  project.must("bash", script, "key");
  assert.match(readFileSync(project.path("outputs"), "utf8"), /^key=[0-9a-f]{40}/);
  for (const given of ["", binary]) {
    project.env.INPUT_BINARY = given;
    const { status, output } = project.run("bash", script, "lint");
    assert.equal(status, 1, output);
    assert.match(output, /^::error file=a b\/package\.json,line=3,/m);
  }
  assert.equal(JSON.parse(readFileSync(project.path("out.sarif"))).runs[0].results.length, 1);
  assert.ok(!existsSync(project.path("run")));
});
