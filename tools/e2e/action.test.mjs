import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { binary, root, Sandbox } from "./sandbox.mjs";

const script = join(root, "packaging/action.sh");

function job(inputs) {
  const project = new Sandbox({
    "a b/package.json": { dependencies: { a: "^0.0.3" } },
    "$(touch run)/package.json": {},
  });
  Object.assign(project.env, {
    GITHUB_ACTIONS: "true",
    GITHUB_ACTION_PATH: root,
    GITHUB_OUTPUT: project.path("outputs"),
    RUNNER_TEMP: project.path("temp"),
    INPUT_BINARY: binary,
    INPUT_SARIF_FILE: "out.sarif",
    ...inputs,
  });
  return project;
}

const results = (project) => JSON.parse(readFileSync(project.path("out.sarif"))).runs[0].results;

test("the action builds, annotates, writes SARIF, and runs no input as code", () => {
  const project = job({
    INPUT_BINARY: "",
    INPUT_PATHS: "a b\n$(touch run)\n",
    INPUT_ARGS: "--rule\npinned-caret=error",
  });
  project.must("bash", script, "key");
  assert.match(readFileSync(project.path("outputs"), "utf8"), /^key=[0-9a-f]{40}/);
  project.must("bash", script, "build");
  const { status, output } = project.run("bash", script, "lint");
  assert.equal(status, 1, output);
  assert.match(output, /^::error file=a b\/package\.json,line=3,/m);
  assert.equal(results(project).length, 1);
  assert.ok(!existsSync(project.path("run")));
});

test("whatever fails the step is in the SARIF, and args outrank the inputs", () => {
  for (const [inputs, expected] of [
    [{ INPUT_FAIL_ON: "warning", INPUT_ARGS: "--quiet" }, 1],
    [{ INPUT_FAIL_ON: "never", INPUT_ARGS: "--quiet\n--fail-on\nwarning\n--format=short" }, 1],
    [{ INPUT_ARGS: "--format\njson" }, 0],
  ]) {
    const project = job(inputs);
    const { status, output } = project.run("bash", script, "lint");
    assert.deepEqual([status, results(project).length], [expected, 1], output);
  }
  assert.equal(job({ INPUT_ARGS: "--no-such-flag" }).run("bash", script, "lint").status, 2);
});

test("with `since`, only what is new fails the step, and the step summary tells of it", () => {
  const project = job({ INPUT_SINCE: "HEAD~1", INPUT_FAIL_ON: "warning" }).initGit();
  project.env.GITHUB_STEP_SUMMARY = project.path(".git/summary.md");
  project.commit({ "c/package.json": { dependencies: { c: "^1.0.0" } } });
  assert.equal(project.run("bash", script, "lint").status, 0);
  project.commit({ "c/package.json": { dependencies: { c: ">=1.0.0" } } });
  assert.deepEqual([project.run("bash", script, "lint").status, results(project).length], [1, 1]);
  assert.match(
    readFileSync(project.env.GITHUB_STEP_SUMMARY, "utf8"),
    /No new problems.*Added.*Found 1 new error.*1 existing finding not shown.*Widened/s,
  );
  project.env.INPUT_SINCE = "--output=x";
  assert.equal(project.run("bash", script, "lint").status, 2);
});

test("findings are annotated even if a pass before that exits 2", () => {
  const project = job({ INPUT_SARIF_FILE: "a b/package.json" });
  const { status, output } = project.run("bash", script, "lint");
  assert.equal(status, 2);
  assert.match(output, /^::warning file=a b\/package\.json/m);
});

test("the build is saved before the step that can fail", () => {
  const action = readFileSync(join(root, "action.yml"), "utf8");
  assert.match(action, /action\.sh" build.*actions\/cache\/save.*action\.sh" lint/s);
});
