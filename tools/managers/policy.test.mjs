// For each setting that protects an install, the real manager does what rangelint's audit says, and a
// setting is reported as ineffective or invalid only if it is.
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { binary } from "../e2e/sandbox.mjs";
import { execute, MANAGERS, twiceIfNeeded } from "./programs.mjs";
import { SCENARIOS } from "./protections.mjs";
import { Registry } from "./registry.mjs";
import { installed, write } from "./workspace.mjs";

const scratch = mkdtempSync(join(tmpdir(), "rangelint-policy-"));
after(() => rmSync(scratch, { recursive: true, force: true }));

const HOUR = 3600;
/** The age of each release of `aged`, in seconds. */
const AGES = { "1.0.0": 9000 * HOUR, "1.1.0": 60 * HOUR, "1.2.0": 2 * HOUR };

const registry = await new Registry().listen();
const ago = (seconds) => new Date(Date.now() - seconds * 1000).toISOString();
const postinstall = `node -e "require('fs').writeFileSync(process.env.MARKER, '')"`;
registry.publish("scripted", { "1.0.0": { scripts: { postinstall }, hasInstallScript: true } });
registry.publish(
  "aged",
  Object.fromEntries(Object.keys(AGES).map((version) => [version, {}])),
  Object.fromEntries(Object.entries(AGES).map(([version, seconds]) => [version, ago(seconds)])),
);
registry.publish(
  "untrusted",
  { "1.0.0": { _npmUser: { name: "ci", trustedPublisher: { id: "ci" } }, attested: true }, "1.1.0": {} },
  { "1.0.0": ago(200 * HOUR), "1.1.0": ago(100 * HOUR) },
);
registry.publish("ancient", { "1.0.0": { engines: { node: "1" } } });
const elsewhere = await new Registry().listen();
elsewhere.publish("leaf", { "1.0.0": {} });
registry.publish("exotic", { "1.0.0": { dependencies: { leaf: `${elsewhere.url}leaf/-/leaf-1.0.0.tgz` } } });
registry.publish("sibling", { "1.0.0": {} });

/** What rangelint's audit says will happen, for the packages whose fate it describes. */
const PREDICTIONS = {
  scripted({ unlistedScripts, ignoresScripts, approvedScripts, deniedScripts }) {
    const has = (list) => list.some((entry) => entry.includes("scripted"));
    if (ignoresScripts || has(deniedScripts)) return "skipped";
    if (has(approvedScripts) || unlistedScripts === "run") return "ran";
    return unlistedScripts === "fail" ? "fails" : "skipped";
  },
  aged({ releaseAgeSeconds, releaseAgeExceptions }) {
    if (releaseAgeExceptions.length > 0) return "1.2.0";
    if (releaseAgeSeconds === null) return undefined;
    return Object.keys(AGES).findLast((version) => AGES[version] > releaseAgeSeconds) ?? "fails";
  },
};

async function run(manager, { needs, files }) {
  const folder = mkdtempSync(join(scratch, "project-"));
  const manifest = {
    name: "root",
    private: true,
    packageManager: `${manager.tool}@${manager.version}`,
    dependencies: { [needs]: needs === "untrusted" ? "1.1.0" : "^1.0.0" },
  };
  write(folder, { ...files, "package.json": { ...manifest, ...files["package.json"] } });
  const marker = join(folder, "ran");
  const place = { folder, home: `${folder}-home`, registry: registry.url, variables: { MARKER: marker } };
  const options = { cwd: folder, env: manager.prepare(place) };
  const audit = JSON.parse((await execute(binary, ["audit", "--format", "json"], options)).output);
  const { status, output } = await manager.run(["install"], place);
  const found = installed(folder, needs);
  let outcome = found?.isMember ? "linked" : found?.version;
  if (needs === "scripted") outcome = existsSync(marker) ? "ran" : "skipped";
  return { audit, output, outcome: status === 0 ? outcome : "fails" };
}

async function check(manager, scenario) {
  const { audit, output, outcome } = await run(manager, scenario);
  const findings = audit.findings.filter(({ rule }) => /-(setting|duration)$/.test(rule));
  const details = `${outcome}\n${findings.map(({ message }) => message).join("\n")}\n${output}`;
  if (findings.some(({ message }) => message.includes("so the install fails"))) {
    return assert.equal(outcome, "fails", details);
  }
  if (scenario.effect) {
    const isReported = findings.some(({ rule }) => rule !== "misread-duration");
    return assert.equal(outcome === scenario.effect, !isReported, details);
  }
  const predicted = PREDICTIONS[scenario.needs](audit.protections[0]);
  if (predicted) assert.equal(outcome, predicted, details);
  else assert.notEqual(outcome, "fails", details);
}

for (const manager of MANAGERS) {
  describe(manager.name, { concurrency: 2 }, () => {
    for (const scenario of SCENARIOS.filter(({ only }) => manager.isAmong(only))) {
      test(JSON.stringify(scenario.files), () => twiceIfNeeded(() => check(manager, scenario)));
    }
  });
}
