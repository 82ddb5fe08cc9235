// A registry on loopback with a few made-up packages.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";

const VERSIONS = ["1.0.0", "1.1.0", "2.0.0"];

/** Each has those versions, and these fields. */
const PACKAGES = {
  leaf: {},
  other: {},
  parent: { dependencies: { leaf: "^1.0.0" } },
  top: { dependencies: { parent: "^1.0.0" } },
  native: { optionalDependencies: { top: "1.0.0" } },
  plugin: { peerDependencies: { host: "^1.0.0" } },
  addon: { peerDependencies: { host: "^1.0.0" }, peerDependenciesMeta: { host: { optional: true } } },
  suite: { dependencies: { plugin: "^1.0.0" } },
  modern: { dependencies: { host: "^2.0.0" } },
  host: {},
  compiler: { optionalDependencies: { "compiler-android": "1.0.0", "compiler-linux": "1.0.0" } },
  "compiler-android": { os: ["android"] },
  "compiler-linux": { os: ["linux"] },
  // Yarn 2+ has a patch of its own for this name.
  resolve: {},
  ui: {},
  "@jsr/s__leaf": {},
};

/** Old enough for any minimum release age. */
const PUBLISHED = "2020-01-01T00:00:00.000Z";

/**
 * @param {object} manifest
 * @returns {Buffer}
 */
export function tarball(manifest) {
  const folder = mkdtempSync(join(tmpdir(), "rangelint-tarball-"));
  mkdirSync(join(folder, "package"));
  writeFileSync(join(folder, "package/package.json"), JSON.stringify(manifest));
  writeFileSync(join(folder, "package/index.js"), "original\n");
  const packed = execFileSync("tar", ["--mtime=@0", "--sort=name", "-czf", "-", "-C", folder, "package"]);
  rmSync(folder, { recursive: true });
  return packed;
}

/** @returns {Promise<string>} Its address. It does not keep the process alive. */
export async function serveRegistry() {
  /** @type {Map<string, Buffer | string>} */
  const bodies = new Map();
  const server = createServer((request, response) => {
    const path = decodeURIComponent(request.url?.split("?")[0].slice(1) ?? "");
    const type = path.endsWith(".tgz") ? "application/octet-stream" : "application/json";
    response.writeHead(bodies.has(path) ? 200 : 404, { "content-type": type }).end(bodies.get(path) ?? "{}");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)).unref());
  const url = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;

  for (const [name, fields] of Object.entries(PACKAGES)) {
    const versions = VERSIONS.map((version) => {
      const manifest = { name, version, ...fields };
      const [path, packed] = [`${name}/-/${name.split("/").at(-1)}-${version}.tgz`, tarball(manifest)];
      bodies.set(path, packed);
      const dist = {
        tarball: url + path,
        integrity: `sha512-${createHash("sha512").update(packed).digest("base64")}`,
        shasum: createHash("sha1").update(packed).digest("hex"),
      };
      return [version, { ...manifest, dist }];
    });
    const packument = {
      name,
      "dist-tags": { latest: VERSIONS.at(-1), stable: VERSIONS[0] },
      versions: Object.fromEntries(versions),
      modified: PUBLISHED,
      time: Object.fromEntries(VERSIONS.map((version) => [version, PUBLISHED])),
    };
    bodies.set(name, JSON.stringify(packument));
  }
  return url;
}
