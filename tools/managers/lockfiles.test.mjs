// Each manager locks one workspace. It is then changed in one way after another, and
// `stale-lockfile` must be reported exactly when the manager's frozen install fails.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { binary } from "../e2e/sandbox.mjs";
import { CHANGES, original } from "./changes.mjs";
import { MANAGERS, twiceIfNeeded } from "./programs.mjs";
import { serveRegistry } from "./registry.mjs";
import { gitSource, layOut } from "./workspace.mjs";

const LOCKFILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "deno.lock"];
const LOCKFILE_RULES = /lockfile|mismatched|integrity|unused-override/;

const scratch = mkdtempSync(join(tmpdir(), "rangelint-lockfiles-"));
after(() => rmSync(scratch, { recursive: true, force: true }));
const registry = await serveRegistry();
const addresses = { REGISTRY: registry, GIT: gitSource(join(scratch, "git")) };

function place(probe, manager) {
  const top = mkdtempSync(join(scratch, "project-"));
  layOut(join(top, "project"), probe, manager, addresses);
  return { folder: join(top, "project"), home: join(top, "home"), registry };
}

function lint(folder) {
  const { stdout } = spawnSync(binary, ["--format", "json"], { cwd: folder, encoding: "utf8" });
  return JSON.parse(stdout).findings.filter((finding) => LOCKFILE_RULES.test(finding.rule));
}

async function lock(probe, manager) {
  const where = place(probe, manager);
  const { status, output } = await manager.run(["install"], where);
  assert.equal(status, 0, output);
  const names = ["", "p/app/", "p/ui/"].flatMap((folder) => LOCKFILES.map((name) => folder + name));
  const written = names.filter((name) => existsSync(join(where.folder, name)));
  assert.notEqual(written.length, 0, output);
  assert.deepEqual(lint(where.folder), [], "a lockfile that was just written gets a finding");
  return written.map((name) => [name, readFileSync(join(where.folder, name), "utf8")]);
}

async function judge({ before, change, edit = (text) => text, unseenBy }, manager, usual) {
  const probe = original(manager);
  before?.(probe, manager);
  const lockfiles = await (before ? lock(probe, manager) : usual());
  change?.(probe, manager);
  const where = place(probe, manager);
  for (const [name, text] of lockfiles) writeFileSync(join(where.folder, name), edit(text));

  const findings = lint(where.folder);
  const { status, output } = await manager.run(manager.frozenInstall, where);
  const expected = status !== 0 && !(unseenBy && manager.isAmong(unseenBy));
  const story = `${manager.name} exits ${status}:\n${output}\nrangelint says ${JSON.stringify(findings.map((finding) => finding.message))}`;
  assert.equal(
    findings.some((finding) => finding.rule === "stale-lockfile"),
    expected,
    story,
  );
}

describe("frozen installs", { concurrency: availableParallelism() + 1 }, () => {
  for (const manager of MANAGERS) {
    let locked;
    const usual = () => {
      locked ??= twiceIfNeeded(() => lock(original(manager), manager));
      return locked;
    };
    for (const change of CHANGES.filter((candidate) => manager.isAmong(candidate.only))) {
      test(`${change.name}: ${manager.name}`, () => twiceIfNeeded(() => judge(change, manager, usual)));
    }
  }
});
