// Times --online and npm-check-updates, against a slow registry on loopback.
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { execute, node } from "../managers/programs.mjs";
import { writeManifest } from "./workspace.mjs";

const [NAMES, VERSIONS, DELAY_MS, RUNS] = [1000, 50, 50, 3];
const ncu = fileURLToPath(new URL("../node_modules/npm-check-updates/build/cli.js", import.meta.url));

/** @type {(name: string) => Buffer} */
function packument(name) {
  const versions = Array.from({ length: VERSIONS }, (_, minor) => {
    const version = `1.${minor}.0`;
    const integrity = `sha512-${createHash("sha512")
      .update(name + version)
      .digest("base64")}`;
    return [version, { name, version, dist: { integrity } }];
  });
  const tags = { latest: `1.${VERSIONS - 1}.0` };
  return gzipSync(JSON.stringify({ name, "dist-tags": tags, versions: Object.fromEntries(versions) }));
}

/**
 * @param {string[]} names
 * @returns {Promise<string>} Its address.
 */
async function serveSlowly(names) {
  const bodies = new Map(names.map((name) => [`/${name}`, packument(name)]));
  const server = createServer((request, response) => {
    const body = bodies.get(request.url ?? "");
    const headers = { "content-type": "application/json", "content-encoding": "gzip", etag: '"1"' };
    const answer = () => {
      if (request.headers["if-none-match"]) response.writeHead(304).end();
      else response.writeHead(200, headers).end(body ?? gzipSync("{}"));
    };
    request.resume().on("end", () => setTimeout(answer, DELAY_MS));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)).unref());
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;
}

/**
 * @param {string} rangelint
 * @param {string} scratch
 * @returns {Promise<[string, number, number][]>} For each command, the median time cold and warm.
 */
export async function timeOnline(rangelint, scratch) {
  const names = Array.from({ length: NAMES }, (_, index) => `lib${index}`);
  const cwd = mkdtempSync(join(scratch, "online-"));
  writeManifest(cwd, { dependencies: Object.fromEntries(names.map((name) => [name, "^1.0.0"])) });
  const home = mkdtempSync(join(scratch, "home-"));
  const env = { HOME: home, npm_config_registry: await serveSlowly(names), NO_UPDATE_NOTIFIER: "1" };

  /** @type {(command: string[]) => Promise<number>} */
  const time = async ([program, ...args]) => {
    const start = performance.now();
    const { status, output } = await execute(program, args, { cwd, env });
    if (status !== 0) throw new Error(output);
    return performance.now() - start;
  };
  /** @type {(times: number[]) => number} */
  const median = (times) => times.sort((a, b) => a - b)[times.length >> 1];
  /** @type {[string, string[]][]} */
  const entrants = [
    ["`rangelint --online`", [rangelint, "--online"]],
    ["`rangelint --online --refresh`", [rangelint, "--online", "--refresh"]],
    ["npm-check-updates 23", [node, ncu]],
    ["npm-check-updates 23, `--cache`", [node, ncu, "--cache", "--cacheFile", join(home, ".cache.json")]],
  ];
  /** @type {[string, number, number][]} */
  const results = [];
  for (const [name, command] of entrants) {
    const [cold, warm] = /** @type {number[][]} */ ([[], []]);
    for (let run = 0; run < RUNS; run++) {
      for (const cache of [".cache", ".cache.json", ".npm"])
        rmSync(join(home, cache), { recursive: true, force: true });
      cold.push(await time(command));
      warm.push(await time(command));
    }
    results.push([name, median(cold), median(warm)]);
  }
  return results;
}
