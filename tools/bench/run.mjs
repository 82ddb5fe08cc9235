// Measures the `dist` build, and prints the tables of docs/performance.md.
//   npm run bench [-- application rivals lockfiles history online editor growth single]
// Needs hyperfine, GNU time and git, and the managers that .ci/run installs.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { serveRegistry } from "../managers/registry.mjs";
import { DEEPEST, LOCKFILES, writeApplication } from "./application.mjs";
import { timeEdits } from "./editor.mjs";
import { writeManifest, writeWorkspace } from "./workspace.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "rangelint-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

const rangelint = join(root, "target/dist/rangelint");
/** @type {(name: string) => string} */
const native = (name) =>
  join(root, `tools/node_modules/${name}-${process.platform}-${process.arch}/bin/${name}`);

/**
 * The median time over `runs`, and the peak memory of one more.
 * @param {string} cwd
 * @param {string[]} command
 * @param {number} runs
 * @param {string} [prepare] Runs before each.
 * @returns {{ ms: number, mb: number }}
 */
function measure(cwd, command, runs, prepare = "true") {
  const [times, memory] = [join(scratch, "times.json"), join(scratch, "memory")];
  const flags = [
    "-N",
    "--ignore-failure",
    "--warmup",
    "1",
    "--runs",
    String(runs),
    "--prepare",
    prepare,
    "--export-json",
    times,
  ];
  execFileSync("hyperfine", [...flags, command.map((word) => `'${word}'`).join(" ")], {
    cwd,
    stdio: "ignore",
  });
  const { median, exit_codes } = JSON.parse(readFileSync(times, "utf8")).results[0];
  if (exit_codes.some((/** @type {number} */ code) => code !== 0 && code !== 1))
    throw new Error(`${command} failed`);
  execFileSync("sh", ["-c", prepare], { cwd });
  spawnSync("time", ["--quiet", "--format", "%M", "--output", memory, ...command], { cwd, stdio: "ignore" });
  return { ms: median * 1000, mb: (Number(readFileSync(memory, "utf8")) * 1024) / 1e6 };
}

/**
 * @param {import("./workspace.mjs").Shape} shape
 * @returns {string}
 */
function workspace(shape) {
  const folder = mkdtempSync(join(scratch, "workspace-"));
  writeWorkspace(folder, shape);
  execFileSync("sync");
  return folder;
}

/** @param {string[]} cells */
function row(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

/** @param {string[]} titles */
function table(...titles) {
  console.log();
  row(...titles);
  row(...titles.map(() => "---"));
}

/** @type {(result: { ms: number, mb: number }) => string} */
const shown = ({ ms, mb }) =>
  `${ms.toLocaleString("en", { maximumFractionDigits: ms < 10 ? 1 : 0 })} ms, ${mb.toFixed(0)} MB`;

function rivals() {
  const folders = [
    workspace({ packages: 10_000, dirty: false, sources: 2 }),
    workspace({ packages: 10_000, dirty: true, sources: 0 }),
  ];
  table("10,000 packages", "Clean", "Dirty");
  /** @type {[string, string[], number][]} */
  const entrants = [
    ["Only reading the files", [join(root, "target/dist/examples/read_only")], 20],
    ["rangelint", [rangelint], 20],
    ["sherif 1.13", [native("sherif")], 10],
    ["syncpack 15", [native("syncpack"), "lint"], 2],
  ];
  for (const [name, command, runs] of entrants)
    row(name, ...folders.map((folder) => shown(measure(folder, command, runs))));
}

async function lockfiles() {
  const [npm, pnpm] = /** @type {const} */ (["npm", "pnpm"]).map((lockfile) =>
    workspace({ packages: 10_000, dirty: false, sources: 0, lockfile }),
  );
  table("10,000 packages", "package-lock.json", "pnpm-lock.yaml");
  /** @type {[string, string[], number][]} */
  const entrants = [
    ["rangelint", [rangelint, "--fail-on", "info"], 20],
    ["`rangelint audit`", [rangelint, "audit"], 10],
    ["sherif 1.13, which reads no lockfile", [native("sherif")], 10],
  ];
  for (const [name, command, runs] of entrants)
    row(name, ...[npm, pnpm].map((folder) => shown(measure(folder, command, runs))));

  const { MANAGERS } = await import("../managers/programs.mjs");
  const place = { folder: pnpm, home: join(scratch, "home"), registry: await serveRegistry() };
  const times = [];
  for (const manager of Array(3).fill(MANAGERS.find(({ name }) => name === "pnpm-12"))) {
    const start = performance.now();
    const { status, output } = await manager.run([...manager.frozenInstall, "--lockfile-only"], place);
    if (status !== 0) throw new Error(output);
    times.push(Math.round(performance.now() - start));
  }
  row(
    "pnpm 12, `install --frozen-lockfile --lockfile-only`",
    "",
    `${times.sort((a, b) => a - b)[1].toLocaleString("en")} ms`,
  );
}

function history() {
  const folders = [
    workspace({ packages: 10_000, dirty: false, sources: 2 }),
    workspace({ packages: 10_000, dirty: true, sources: 0 }),
  ];
  const script = `
    git init --quiet && git add . &&
    git -c user.name=Bench -c user.email=bench@example.com -c gc.auto=0 commit --quiet --message base &&
    git repack -adq && sed -i '/"dependencies"/a "left-pad": "^1.3.0",' packages/*00/package.json && git add . && sync`;
  for (const cwd of folders) execFileSync("sh", ["-c", script], { cwd });
  table("10,000 packages, 1 in 100 changed", "Clean", "Dirty");
  for (const args of [[], ["--staged"], ["--since", "HEAD"], ["--staged", "--since", "HEAD"], ["changes"]]) {
    const results = folders.map((folder) => shown(measure(folder, [rangelint, ...args], 20)));
    row(`\`${["rangelint", ...args].join(" ")}\``, ...results);
  }
}

async function online() {
  const { timeOnline } = await import("./online.mjs");
  table("1,000 names, 50 ms an answer", "Cold", "Warm");
  for (const [name, ...times] of await timeOnline(rangelint, scratch))
    row(name, ...times.map((ms) => `${Math.round(ms).toLocaleString("en")} ms`));
}

async function editor() {
  table("From an edit to its diagnostics", "Median", "Memory after a tenth, and at the end", "A plain run");
  /** @type {[string, import("./workspace.mjs").Shape, number, number][]} */
  const jobs = [
    ["10 packages, 10,000 edits", { packages: 10, dirty: true, sources: 0 }, 10_000, 0],
    ["400 packages, pnpm-lock.yaml", { packages: 400, dirty: false, sources: 2, lockfile: "pnpm" }, 200, 50],
    ["10,000 packages", { packages: 10_000, dirty: false, sources: 2 }, 50, 150],
    ["10,000 packages, dirty", { packages: 10_000, dirty: true, sources: 0 }, 50, 150],
  ];
  for (const [name, shape, edits, pause] of jobs) {
    const folder = workspace(shape);
    const { ms, early, late } = await timeEdits(rangelint, folder, "packages/m1/package.json", edits, pause);
    const plain = measure(folder, [rangelint], 20).ms;
    row(
      name,
      `${ms.toFixed(0)} ms`,
      `${early.toFixed(0)} MB, ${late.toFixed(0)} MB`,
      `${plain.toFixed(0)} ms`,
    );
  }
}

function growth() {
  const sizes = [1000, 10_000, 100_000];
  const clean = sizes.map((packages) => workspace({ packages, dirty: false, sources: 0 }));
  const dirty = sizes.map((packages) => workspace({ packages, dirty: true, sources: 0 }));
  for (const cwd of dirty) execFileSync("sh", ["-c", "git init --quiet && git add . && sync"], { cwd });
  table("Packages", ...sizes.map((size) => size.toLocaleString("en")), "Worst step: time, memory");
  /** @type {[string, string[], string[], string?][]} */
  const jobs = [
    ["Clean", clean, []],
    ["Dirty", dirty, []],
    ["Dirty, `--format sarif`", dirty, ["--format", "sarif"]],
    ["Dirty, `audit`", dirty, ["audit"]],
    ["Dirty, `--fix`", dirty, ["--fix"], "sh -c 'git checkout --quiet . && sync'"],
  ];
  for (const [name, folders, args, prepare] of jobs) {
    const results = folders.map((folder, step) =>
      measure(folder, [rangelint, ...args], [20, 10, 3][step], prepare),
    );
    /** @type {(key: "ms" | "mb") => string} */
    const worst = (key) =>
      `×${Math.max(...[1, 2].map((step) => results[step][key] / results[step - 1][key])).toFixed(1)}`;
    row(name, ...results.map(shown), `${worst("ms")}, ${worst("mb")}`);
  }
}

function single() {
  const folder = join(scratch, "single");
  const names = Array.from({ length: 30 }, (_, index) => `lib${index}`);
  const dependencies = Object.fromEntries(names.map((name) => [name, "^1.2.3"]));
  writeManifest(folder, { name: "single", dependencies });
  table("One package", "");
  row("`rangelint --version`", shown(measure(folder, [rangelint, "--version"], 300)));
  row("`rangelint`", shown(measure(folder, [rangelint], 300)));
}

function application() {
  table("2,000 locked packages", "`rangelint`", "`why`", "`changes`");
  const script = `
    git init --quiet && git add . &&
    git -c user.name=Bench -c user.email=bench@example.com commit --quiet --message base &&
    sed -i '/library-0007@\\|library-0007"/s/1[.]2[.]0/1.2.1/' * && echo >> "$(ls | grep lock)"`;
  for (const manager of Object.keys(LOCKFILES)) {
    const cwd = mkdtempSync(join(scratch, "application-"));
    writeApplication(cwd, manager);
    // A lockfile that rangelint rejects would be measured without most of its checks.
    execFileSync(rangelint, ["--quiet", "--fail-on", "warning"], { cwd, stdio: "inherit" });
    const results = [[], ["why", DEEPEST]].map((args) => measure(cwd, [rangelint, ...args], 100));
    execFileSync("sh", ["-c", script], { cwd });
    results.push(measure(cwd, [rangelint, "changes"], 40));
    row(manager, ...results.map(shown));
  }
}

execFileSync("cargo", ["build", "--locked", "--profile", "dist", "--bins", "--examples"], {
  cwd: root,
  stdio: "inherit",
});
console.log(`${cpus().length} cores of ${cpus()[0].model}`);
const wanted = process.argv.slice(2);
for (const part of [application, rivals, lockfiles, history, online, editor, growth, single]) {
  if (wanted.length === 0 || wanted.includes(part.name)) await part();
}
