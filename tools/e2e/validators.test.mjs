import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { binary, manual, root, Sandbox } from "./sandbox.mjs";

function awkwardShop() {
  return Sandbox.fixture("shop").write({
    "apps/é [1]/package.json": { dependencies: { "<a>&": "{0}[x](1)\u0007", b: "=1.0.0" } },
    "apps/broken/package.json": "",
  });
}

test("the SARIF multitool finds nothing wrong with our SARIF", () => {
  const project = awkwardShop();
  const problems = () => {
    project.run(
      "sarif-multitool",
      "validate",
      "ours.sarif",
      "--output",
      "verdict.sarif",
      "--log",
      "ForceOverwrite",
      "--level",
      "Error",
    );
    return JSON.parse(readFileSync(project.path("verdict.sarif"), "utf8").trim()).runs[0].results;
  };
  project.env.DOTNET_SYSTEM_GLOBALIZATION_INVARIANT = "1";
  const sarif = project.run(binary, "--format", "sarif").stdout;
  project.write({ "ours.sarif": sarif });
  assert.deepEqual(problems(), []);
  project.write({ "ours.sarif": sarif.replace(/"ruleIndex": \d+/, '"ruleIndex": 999') });
  assert.notDeepEqual(problems(), [], "the validator is really looking");
});

test("our JUnit is well-formed XML, with counts that add up", () => {
  const project = awkwardShop();
  project.run(binary, "--format", "junit", "--output", "junit.xml");
  const adds = "count(//testcase) = /testsuites/@tests and count(//failure) = sum(//testsuite/@failures)";
  assert.equal(project.must("xmllint", "--xpath", adds, "junit.xml").trim(), "true");
});

test("the schema takes the manual's config and refuses a misspelt rule", () => {
  const config = manual("configuration.md")
    .split("```jsonc\n")[1]
    .split("```")[0]
    .replace(/^\s*\/\/.*$/gm, "");
  const project = new Sandbox({
    "package.json": {},
    "rangelint.json": config,
    "bad.json": { rules: { "dist-tg": "off" } },
  });
  const check = (file) =>
    project.run("check-jsonschema", "--schemafile", join(root, "rangelint.schema.json"), file).status;
  assert.deepEqual(
    [check("rangelint.json"), check("bad.json"), project.run(binary, "--fail-on", "error").status],
    [0, 1, 0],
  );
});

test("git applies the patch that --diff prints", () => {
  const saved = '\uFEFF{\r\n\t"dependencies": { "a": "^0.0.3" }\r\n}';
  const project = Sandbox.fixture("shop").write({ "apps/windows/package.json": saved }).initGit();
  project.write({ "fixes.patch": project.run(binary, "--diff", "--unsafe-fixes").stdout });
  project.must("git", "apply", "fixes.patch");
  assert.equal(readFileSync(project.path("apps/windows/package.json"), "utf8"), saved.replace("^", ""));
  assert.equal(project.run(binary, "--diff", "--unsafe-fixes").stdout, "");
});
