import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { installFromTarballs, manual, Sandbox } from "./sandbox.mjs";

const hooks = Sandbox.ofCheckout();
const app = (dependencies) => ({
  "p/app/package.json": {
    name: "app",
    private: true,
    dependencies: { ui: "workspace:^1.0.0", ...dependencies },
  },
});

function workspace() {
  return new Sandbox({
    ".gitignore": "node_modules\n",
    "package.json": { private: true },
    "pnpm-workspace.yaml": "packages: [p/*]\n",
    "rangelint.json": { rules: { "stale-lockfile": "error" } },
    "p/ui/package.json": { name: "ui", version: "1.0.0" },
    ...app({}),
  }).initGit();
}

function withPreCommit(project, id) {
  const rev = hooks.must("git", "rev-parse", "HEAD").trim();
  project.commit({
    ".pre-commit-config.yaml": { repos: [{ repo: `file://${hooks.folder}`, rev, hooks: [{ id }] }] },
  });
  project.must("pre-commit", "install");
  return project;
}

/** The code block after the line that names `file` in the docs, so that the recipes are what is tested. */
function recipe(file) {
  return {
    [file]: manual("integrations.md").split(`\`${file}\`:\n`)[1].split("```")[1].replace(/^.*\n/, ""),
  };
}

function assertGuards(project) {
  for (const [files, rule] of [
    [app({ lodash: "*" }), "unbounded-range"],
    [{ "p/ui/package.json": { name: "ui", version: "2.0.0" } }, "workspace-range-mismatch"],
    [{ "pnpm-workspace.yaml": "packages: [p/app]\n" }, "unknown-workspace-package"],
    [{ "pnpm-lock.yaml": "lockfileVersion: '9.0'\nimporters:\n  .: {}\n" }, "stale-lockfile"],
    [{ "rangelint.json": { rules: { "dist-tg": "off" } } }, "did you mean `dist-tag`"],
  ]) {
    const { status, output } = project.commit(files);
    assert.notEqual(status, 0, output);
    assert.ok(output.includes(rule), output);
    project.must("git", "reset", "--hard");
  }
  project.must("git", "rm", "-r", "p/ui");
  assert.match(project.commit().output, /unknown-workspace-package/);
  project.must("git", "reset", "--hard");

  const { status, output } = project.commit(app({ lodash: "^4.17.21" }));
  assert.equal(status, 0, output);
}

test("pre-commit builds the hook from a git URL", () =>
  assertGuards(withPreCommit(workspace(), "rangelint")));

test("pre-commit uses the binary on PATH", () =>
  assertGuards(withPreCommit(workspace().withBinaryOnPath(), "rangelint-system")));

test("an untracked manifest does not stop an unrelated commit", () => {
  const project = withPreCommit(workspace().withBinaryOnPath(), "rangelint-system");
  project.write({ "p/draft/package.json": { dependencies: { a: "*" } }, ".gitignore": "dist\n" });
  project.must("git", "commit", "--message", "Unrelated", ".gitignore");
});

test("pre-commit's fixing hook fixes the manifest and stops the commit once", () => {
  const project = withPreCommit(workspace(), "rangelint-fix");
  assert.notEqual(project.commit(app({ a: "^0.0.3" })).status, 0);
  assert.match(readFileSync(project.path("p/app/package.json"), "utf8"), /"a": "0\.0\.3"/);
  assert.equal(project.commit().status, 0);
});

test("the fixing hook guards as the others do", () =>
  assertGuards(withPreCommit(workspace(), "rangelint-fix")));

test("the fixing hook leaves alone what is not staged, and what is no member", () => {
  const project = workspace().write({
    ...app({ a: "^0.0.3", b: "*" }),
    "e2e/package.json": { dependencies: { a: "^0.0.3", ui: "workspace:*" } },
    "haskell/package.yaml": "dependencies:\n- base >= 4.7\n",
  });
  project.withBinaryOnPath().must("rangelint", "--write-baseline", "--rule", "pinned-caret=off");
  withPreCommit(project, "rangelint-fix");
  const { status, output } = project.commit({ ".npmrc": "fund=false\n" });
  assert.deepEqual([status, project.must("git", "status", "--porcelain")], [0, ""], output);

  project.must("rangelint", "--fix");
  assert.equal(project.commit().status, 0);
  project.must("pre-commit", "run", "--all-files");
});

test("lint-staged with husky", () => {
  const project = installFromTarballs(workspace());
  project.commit({ ...recipe("lint-staged.config.mjs"), ...recipe(".husky/pre-commit") });
  project.must("husky");
  assertGuards(project);
});

test("a plain hook judges what is committed, and needs no baseline", () => {
  const project = workspace().withBinaryOnPath();
  project.commit({ "p/old/package.json": { name: "old", dependencies: { a: "*" } } });
  project.write(recipe(".git/hooks/pre-commit")).must("chmod", "+x", ".git/hooks/pre-commit");
  assertGuards(project);

  project.write({ ...app({ b: "*" }), ".gitignore": "node_modules\ndist\n" });
  project.must("git", "commit", "--message", "only this", ".gitignore");
  assert.match(project.run("git", "commit", "--all", "--message", "the rest").output, /unbounded-range/);
});

test("lefthook", () => {
  const project = installFromTarballs(workspace());
  project.commit(recipe("lefthook.yml"));
  project.must("lefthook", "install");
  assertGuards(project);
});
