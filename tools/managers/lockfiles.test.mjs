// Each manager locks one workspace, which is then changed, merged or damaged in one way after
// another. rangelint must say that the frozen install fails exactly when it does, and the help for a
// damaged lockfile must repair it. With RECORD=1, the results are saved for `cargo test`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { binary } from "../e2e/sandbox.mjs";
import { CHANGES, original } from "./changes.mjs";
import { DAMAGE } from "./damage.mjs";
import { MANAGERS, twiceIfNeeded } from "./programs.mjs";
import { readProject, saveRecording } from "./recording.mjs";
import { serveRegistry } from "./registry.mjs";
import { gitSource, layOut, write } from "./workspace.mjs";

const LOCKFILES = ["package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock", "deno.lock"];
const LOCKFILE_RULES = /lockfile|mismatched|integrity|unused-override/;

const scratch = mkdtempSync(join(tmpdir(), "rangelint-lockfiles-"));
after(() => rmSync(scratch, { recursive: true, force: true }));
const registry = await serveRegistry();
const addresses = { REGISTRY: registry, GIT: gitSource(join(scratch, "git")) };
const standIns = { [registry]: "https://registry.example/", [scratch]: "" };

function place(probe, manager, lockfiles = {}) {
  const top = mkdtempSync(join(scratch, "project-"));
  const folder = join(top, "project");
  layOut(folder, probe, manager, addresses);
  write(folder, lockfiles);
  return { folder, home: join(top, "home"), registry };
}

function lint(folder) {
  const { stdout } = spawnSync(binary, ["--format", "json"], { cwd: folder, encoding: "utf8" });
  return JSON.parse(stdout).findings.filter((finding) => LOCKFILE_RULES.test(finding.rule));
}

function claimsFailure({ rule, message }) {
  return rule === "stale-lockfile" || rule === "invalid-lockfile" || /, so `[^`]+` fails/.test(message);
}

/** Installs, and returns the text of each lockfile by its path. */
async function lock(probe, manager, { variables, from, failsAtOnce } = {}) {
  const where = { ...place(probe, manager, from), variables };
  const { status, output } = await manager.run(["install"], where);
  assert.equal(status, 0, output);
  const names = ["", "p/app/", "p/ui/"].flatMap((folder) => LOCKFILES.map((name) => folder + name));
  const written = names.filter((name) => existsSync(join(where.folder, name)));
  assert.notEqual(written.length, 0, output);
  const faults = lint(where.folder).filter((finding) => finding.rule !== "unchecked-lockfile");
  if (!variables && !failsAtOnce)
    assert.deepEqual(faults, [], "a lockfile that was just written gets a finding");
  return Object.fromEntries(written.map((name) => [name, readFileSync(join(where.folder, name), "utf8")]));
}

/** Installs each branch and applies it to `probe`. Returns null if git finds a conflict. */
async function merge(probe, manager, base, branches) {
  const [[name, text]] = Object.entries(base);
  const sides = [];
  for (const branch of branches) {
    const changed = structuredClone(probe);
    branch(changed, manager);
    sides.push((await lock(changed, manager, { from: base }))[name]);
  }
  for (const branch of branches) branch(probe, manager);
  const folder = mkdtempSync(join(scratch, "merge-"));
  write(folder, { ours: sides[0], base: text, theirs: sides[1] });
  const merged = spawnSync("git", ["merge-file", "--stdout", "ours", "base", "theirs"], {
    cwd: folder,
    encoding: "utf8",
  });
  return merged.status === 0 ? { [name]: merged.stdout } : null;
}

/** Does what the help says, in a new copy of the project. */
async function followHelp(help, trial, probe, manager, intact, damaged) {
  const [name] = Object.keys(damaged);
  let lockfiles = damaged;
  if (/^(restore|save it|delete one of)/.test(help)) lockfiles = intact;
  if (/^delete (this entry|these entries)/.test(help))
    lockfiles = { [name]: trial.deleteEntry(damaged[name], manager) };
  const where = place(probe, manager, lockfiles);
  const commands = [...help.matchAll(new RegExp(`\`${manager.tool} ([^\`]+)\``, "g"))];
  const repair = commands.at(help.startsWith("change the ranges") ? -1 : 0);
  const first = repair ? await manager.run(repair[1].split(" "), where) : { output: "" };
  rmSync(join(where.folder, "node_modules"), { recursive: true, force: true });
  const again = { ...where, home: `${where.home}-again` };
  const { status, output } = await manager.run(manager.frozenInstall, again);
  assert.equal(status, 0, `"${help}" does not repair it:\n${first.output}\n${output}`);
}

async function judge(trial, manager, usual) {
  const { before, change, branches, edit, encoding, lockedWith, unseenBy } = trial;
  const failsAtOnce = manager.isAmong(trial.failsAtOnce ?? []);
  const probe = original(manager);
  before?.(probe, manager);
  const intact = await (before ? lock(probe, manager, { variables: lockedWith, failsAtOnce }) : usual());
  change?.(probe, manager);
  let lockfiles = branches ? await merge(probe, manager, intact, branches) : intact;
  if (!lockfiles) return null;
  if (edit) {
    lockfiles = Object.fromEntries(Object.entries(intact).map(([name, text]) => [name, edit(text, manager)]));
    assert.ok(
      trial.name === "LockfileFormat2" || !Object.values(intact).includes(Object.values(lockfiles)[0]),
    );
  }
  const where = place(probe, manager);
  for (const [name, text] of Object.entries(lockfiles))
    writeFileSync(join(where.folder, name), text, encoding);

  const files = readProject(where.folder, standIns, encoding);
  const findings = lint(where.folder);
  const { status, output } = await manager.run(manager.frozenInstall, where);
  const isSeen = !(unseenBy && manager.isAmong(unseenBy));
  const claim = findings.find(claimsFailure);
  const story = `${manager.name} exits ${status}:\n${output}\nrangelint says ${JSON.stringify(findings.map((finding) => finding.message))}`;
  assert.equal(claim !== undefined, status !== 0 && isSeen, story);
  assert.ok(status === 0 || findings.length > 0, story);
  if (claim && DAMAGE.includes(trial) && !trial.name.startsWith("LockfileFormat")) {
    await followHelp(claim.help, trial, probe, manager, intact, lockfiles);
  }
  return { name: trial.name, fails: status !== 0, isSeen, encoding, files };
}

describe("frozen installs", { concurrency: availableParallelism() + 1 }, () => {
  for (const manager of MANAGERS) {
    let locked;
    const usual = () => {
      locked ??= twiceIfNeeded(() => lock(original(manager), manager));
      return locked;
    };
    const results = [];
    const trials = [...CHANGES, ...DAMAGE].filter((trial) => manager.isAmong(trial.only));
    for (const [index, trial] of trials.entries()) {
      test(`${trial.name}: ${manager.name}`, async (context) => {
        results[index] = await twiceIfNeeded(() => judge(trial, manager, usual));
        if (!results[index]) context.skip("git does not merge these lockfiles cleanly");
      });
    }
    after(() => {
      // A run that failed or was filtered by name has gaps, and must not replace a whole recording.
      const isWhole = trials.every((_, index) => index in results);
      if (process.env.RECORD && isWhole) saveRecording(manager.name, results.filter(Boolean));
    });
  }
});
