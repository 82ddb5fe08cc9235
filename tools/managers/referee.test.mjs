// Tests the table in src/manager against the real programs: each probe is installed by each manager
// and linted by rangelint, and the two must agree.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import semver from "semver";
import { binary } from "../e2e/sandbox.mjs";
import { PROBES } from "./probes.mjs";
import { MANAGERS, twiceIfNeeded } from "./programs.mjs";
import { serveRegistry } from "./registry.mjs";
import { gitSource, installed, layOut } from "./workspace.mjs";

/** Errors that are about a risk, and do not claim that the install fails. */
const RISKS = [
  "dist-tag",
  "duplicate-key",
  "insecure-source",
  "misread-range",
  "unbounded-range",
  "workspace-range-mismatch",
];

/** Warnings that claim that something does not arrive. */
const DENIALS = /^(blocked-source|ineffective-|invalid-|missing-|unmatched-|unsupported-|manager-)/;

const scratch = mkdtempSync(join(tmpdir(), "rangelint-referee-"));
after(() => rmSync(scratch, { recursive: true, force: true }));

const registry = await serveRegistry();
const addresses = {
  REGISTRY: registry,
  OTHER_HOST: (await serveRegistry()).slice(0, -1),
  GIT: gitSource(join(scratch, "git")),
};

function lint(folder) {
  const { stdout, stderr } = spawnSync(binary, ["audit", "--format", "json"], {
    cwd: folder,
    encoding: "utf8",
  });
  assert.ok(stdout, stderr);
  return JSON.parse(stdout);
}

async function judge(probe, manager) {
  const place = mkdtempSync(join(scratch, "probe-"));
  const folder = join(place, "project");
  layOut(folder, probe, manager, addresses);
  const { findings, dependencies } = lint(folder);
  const { status, output } = await manager.run(["install"], { folder, home: join(place, "home"), registry });

  const from = probe.from ?? "p/app";
  const watch = probe.watch ?? Object.keys(probe.needs ?? {})[0];
  const got = watch && installed(join(folder, from), watch);
  const changed = probe.effect && installed(join(folder, from), probe.effect.on);
  rmSync(place, { recursive: true });

  const said = findings.filter((finding) => finding.severity !== "info");
  const story = `${manager.name} exits ${status} with ${JSON.stringify({ got, changed })}\n${output}\nrangelint says ${JSON.stringify(said, null, 2)}`;
  const isError = (finding) => finding.severity === "error";
  const denials = said.filter((finding) =>
    isError(finding) ? !RISKS.includes(finding.rule) : DENIALS.test(finding.rule),
  );
  const effect = changed ? changed.version + (changed.isPatched ? "+patched" : "") : null;

  if (status !== 0 || got === null || (probe.effect && effect !== probe.effect.is)) {
    return assert.ok(said.some(isError) || denials.length > 0, `a failure goes unreported: ${story}`);
  }
  assert.deepEqual(
    probe.effect ? [...denials, ...said.filter(isError)] : denials.filter(isError),
    [],
    `a false alarm: ${story}`,
  );

  const row = dependencies.find((entry) => entry.name === watch && join(entry.file, "..") === from);
  if (!row || said.some(isError)) return;
  const isLinked = row.via === "sibling";
  assert.equal(isLinked, got.isMember, `the two disagree on whether it is linked: ${story}`);
  const expected = row.resolvesTo?.replace(/^.+?@/, "") ?? row.specifier;
  if (!isLinked && semver.validRange(expected)) {
    assert.ok(semver.satisfies(got.version, expected), `rangelint expects ${expected}: ${story}`);
  }
}

describe("the managers", { concurrency: availableParallelism() + 1 }, () => {
  for (const probe of PROBES) {
    for (const manager of MANAGERS.filter((candidate) => candidate.isAmong(probe.only))) {
      test(`${probe.name}: ${manager.name}`, () => twiceIfNeeded(() => judge(probe, manager)));
    }
  }
});
