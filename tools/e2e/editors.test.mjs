import assert from "node:assert/strict";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { copyOutOfNodeModules, findBinary } from "../../editors/vscode/binary.js";
import { installFromTarballs, manual, root, Sandbox } from "./sandbox.mjs";

test("Neovim, set up as in the manual", () => {
  const project = new Sandbox({
    "init.lua": manual("editors.md").split("```lua")[1].split("```")[0],
    "package.json": { workspaces: ["my packages/*"] },
    "my packages/ui/package.json": { name: "ui", version: "1.0.0" },
    "my packages/app/package.json":
      '\uFEFF{\r\n"description": "😀", "dependencies": { "a": "^0.0.3",\r\n"ui": "^1.0.0" }\r\n}\r\n',
    "package-lock.json": "",
    "rangelint.json": { exclude: ["package-lock.json"] },
  });
  project.initGit().withBinaryOnPath().env.HOME = project.path(".git/home");
  const session = join(root, "tools/e2e/neovim.lua");
  project.must("nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-l", session);
  assert.match(
    readFileSync(project.path("my packages/app/package.json"), "utf8"),
    /^\uFEFF.*"a": "0\.0\.3",\r\n/s,
  );
  assert.match(readFileSync(project.path("rangelint.json"), "utf8"), /"unlinked-sibling".*TODO/s);
});

test("the extension runs the project's binary only once the workspace is trusted", () => {
  const machine = new Sandbox({ "bin/rangelint": "" });
  for (const flags of [[], ["--for-registry"]]) {
    const project = installFromTarballs(new Sandbox({ "package.json": {}, "p/a/x": "" }), ...flags);
    const own = findBinary([project.path("p/a")], true, machine.path("bin"));
    assert.match(project.must(own, "--version"), /^rangelint /);
    assert.ok(own.startsWith(project.path("node_modules")));

    const link = new Sandbox().folder;
    symlinkSync(own, join(link, "rangelint"));
    const path = [project.path("node_modules/.bin"), "node_modules/.bin", link];
    assert.equal(findBinary([project.folder], false, path.join(delimiter)), undefined);
    path.push(machine.path("bin"));
    assert.equal(findBinary([project.folder], false, path.join(delimiter)), machine.path("bin/rangelint"));
  }
});

test("the extension finds a global npm install as Windows lays it out, and can run a copy", () => {
  const prefix = installFromTarballs(new Sandbox({ "package.json": {} }), "--for-registry");
  const found = findBinary([], false, prefix.folder);
  const copy = copyOutOfNodeModules(found, prefix.path("storage"));
  assert.ok(found.includes("node_modules") && !copy.includes("node_modules"));
  assert.match(prefix.must(copy, "--version"), /^rangelint /);
});

test("the extension asks for the VS Code that its client library needs", () => {
  const { packages } = JSON.parse(readFileSync(join(root, "editors/vscode/package-lock.json"), "utf8"));
  const { engines } = JSON.parse(readFileSync(join(root, "editors/vscode/package.json"), "utf8"));
  assert.deepEqual(engines, packages["node_modules/vscode-languageclient"].engines);
});
