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

/** @typedef {{ id: number, title: string, severity: string, url: string, vulnerable_versions: string }} Advisory */

/** A registry that starts empty. It does not keep the process alive. */
export class Registry {
  url = "";
  /** @type {Record<string, Advisory[]>} */
  advisories = {};
  /** @type {Map<string, Buffer | string>} */
  #bodies = new Map();

  /** @returns {Promise<Registry>} */
  async listen() {
    const server = createServer((request, response) => {
      const path = decodeURIComponent(request.url?.split("?")[0].slice(1) ?? "");
      const type = path.endsWith(".tgz") ? "application/octet-stream" : "application/json";
      const body = path.endsWith("advisories/bulk")
        ? JSON.stringify(this.advisories)
        : this.#bodies.get(path);
      response.writeHead(body ? 200 : 404, { "content-type": type }).end(body ?? "{}");
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)).unref());
    this.url = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;
    return this;
  }

  /**
   * Replaces all releases of a package.
   * @param {string} name
   * @param {Record<string, object>} releases The fields of each version, lowest first.
   * @param {Record<string, string>} [times] When each version was published, if not long ago.
   */
  publish(name, releases, times = {}) {
    const numbers = Object.keys(releases);
    const versions = numbers.map((version) => {
      const manifest = { name, version, ...releases[version] };
      const path = `${name}/-/${name.split("/").at(-1)}-${version}.tgz`;
      const packed = this.#bodies.get(path) ?? tarball(manifest);
      this.#bodies.set(path, packed);
      const dist = {
        tarball: this.url + path,
        integrity: `sha512-${createHash("sha512").update(packed).digest("base64")}`,
        shasum: createHash("sha1").update(packed).digest("hex"),
        attestations: "attested" in manifest ? { provenance: { predicateType: "test" } } : undefined,
      };
      return [version, { ...manifest, dist }];
    });
    const packument = {
      name,
      "dist-tags": { latest: numbers.at(-1), stable: numbers[0] },
      versions: Object.fromEntries(versions),
      modified: Object.values(times).at(-1) ?? PUBLISHED,
      time: Object.fromEntries(numbers.map((version) => [version, times[version] ?? PUBLISHED])),
    };
    this.#bodies.set(name, JSON.stringify(packument));
  }
}

/** @returns {Promise<string>} The address of a registry that has the usual packages. */
export async function serveRegistry() {
  const registry = await new Registry().listen();
  for (const [name, fields] of Object.entries(PACKAGES)) {
    registry.publish(name, Object.fromEntries(VERSIONS.map((version) => [version, fields])));
  }
  return registry.url;
}
