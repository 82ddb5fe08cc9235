// Measures the release build, and prints the tables of docs/performance.md.
//   npm run bench [-- rivals growth single]
// Needs hyperfine, GNU time and git.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeManifest, writeWorkspace } from "./workspace.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "rangelint-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

const rangelint = join(root, "target/release/rangelint");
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
    ["Only reading the files", [join(root, "target/release/examples/read_floor")], 20],
    ["rangelint", [rangelint], 20],
    ["sherif 1.13", [native("sherif")], 10],
    ["syncpack 15", [native("syncpack"), "lint"], 2],
  ];
  for (const [name, command, runs] of entrants)
    row(name, ...folders.map((folder) => shown(measure(folder, command, runs))));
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
  writeManifest(folder, {
    name: "single",
    dependencies: Object.fromEntries(names.map((name) => [name, "^1.2.3"])),
  });
  table("One package", "");
  row("`rangelint --version`", shown(measure(folder, [rangelint, "--version"], 300)));
  row("`rangelint`", shown(measure(folder, [rangelint], 300)));
  const entries = Array.from({ length: 200_000 }, (_, index) => [
    `node_modules/p${index}`,
    { version: "1.0.0", integrity: "x".repeat(200) },
  ]);
  writeFileSync(join(folder, "package-lock.json"), JSON.stringify({ packages: Object.fromEntries(entries) }));
  row("`rangelint`, beside a 50 MB lockfile", shown(measure(folder, [rangelint], 300)));
}

execFileSync("cargo", ["build", "--locked", "--release", "--bins", "--examples"], {
  cwd: root,
  stdio: "inherit",
});
console.log(`${cpus().length} cores of ${cpus()[0].model}`);
const wanted = process.argv.slice(2);
for (const part of [rivals, growth, single]) {
  if (wanted.length === 0 || wanted.includes(part.name)) part();
}
