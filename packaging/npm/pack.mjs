// Builds the npm tarball for one platform, with the binary inside and no dependencies.
//   node packaging/npm/pack.mjs [--binary FILE] [--platform linux-x64] [--out dist] [--for-registry]
// --for-registry builds two instead: the launcher for every platform, and this one's binary.
// Without --binary it makes a release build first.
import { execFileSync, execSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const PLATFORMS = ["linux", "darwin", "win32"].flatMap((os) => [`${os}-x64`, `${os}-arm64`]);
const root = fileURLToPath(new URL("../..", import.meta.url));
const { values: options } = parseArgs({
  options: {
    binary: { type: "string" },
    platform: { type: "string", default: `${process.platform}-${process.arch}` },
    "for-registry": { type: "boolean" },
    out: { type: "string", default: join(root, "dist") },
  },
});

/**
 * @param {...string} args
 * @returns {string}
 */
function cargo(...args) {
  return execFileSync("cargo", args, { cwd: root, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

/** @returns {string} The path of the binary. */
function build() {
  cargo("build", "--locked", "--release");
  const metadata = JSON.parse(cargo("metadata", "--no-deps", "--format-version", "1"));
  return join(metadata.target_directory, "release", executable);
}

/**
 * Reads Cargo.toml directly, so that `--binary` works on a machine without Rust.
 * @param {string} key
 * @returns {string}
 */
function crateField(key) {
  const match = readFileSync(join(root, "Cargo.toml"), "utf8").match(new RegExp(`^${key} = (".*")`, "m"));
  if (!match) throw new Error(`Cargo.toml has no ${key}`);
  return JSON.parse(match[1]);
}

/**
 * @param {Record<string, unknown>} manifest
 * @param {Record<string, string>} files From the name in the package to the file to copy.
 */
function pack(manifest, files) {
  const folder = mkdtempSync(join(tmpdir(), "rangelint-pack-"));
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  for (const [name, source] of Object.entries({ ...files, LICENSE: "LICENSE" })) {
    copyFileSync(resolve(root, source), join(folder, name));
    chmodSync(join(folder, name), [executable, "launcher.cjs"].includes(name) ? 0o755 : 0o644);
  }
  // Through a shell, because npm is a batch file on Windows.
  execSync("npm pack --silent", { cwd: folder });
  for (const tarball of readdirSync(folder).filter((name) => name.endsWith(".tgz"))) {
    copyFileSync(join(folder, tarball), join(options.out, tarball));
    console.log(join(options.out, tarball));
  }
  rmSync(folder, { recursive: true });
}

if (!PLATFORMS.includes(options.platform)) {
  console.error(`error: there is no package for ${options.platform}; choose among ${PLATFORMS.join(", ")}`);
  process.exit(2);
}
const [version, description, license] = ["version", "description", "license"].map(crateField);
const [os, cpu] = options.platform.split("-");
const executable = os === "win32" ? "rangelint.exe" : "rangelint";
const binary = resolve(options.binary ?? build());

// npm checks a provenance statement against this.
const { GITHUB_SERVER_URL, GITHUB_REPOSITORY } = process.env;
const repository = GITHUB_REPOSITORY && {
  type: "git",
  url: `git+${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}.git`,
};
// Yarn cannot run a binary from inside a zip.
const native = { version, license, repository, os: [os], cpu: [cpu], preferUnplugged: true };
const launcher = {
  name: "rangelint",
  version,
  description,
  license,
  repository,
  bin: { rangelint: "launcher.cjs" },
  engines: { node: ">=18" },
};
const launcherFiles = {
  "launcher.cjs": "packaging/npm/launcher.cjs",
  "rangelint.schema.json": "rangelint.schema.json",
  "README.md": "README.md",
};

mkdirSync(options.out, { recursive: true });
if (options["for-registry"]) {
  // The scope is needed because npm refuses new unscoped names of this kind as spam.
  const name = `@rangelint/${options.platform}`;
  pack(
    { name, description: `The rangelint binary for ${options.platform}`, ...native },
    { [executable]: binary },
  );
  const optionalDependencies = Object.fromEntries(
    PLATFORMS.map((platform) => [`@rangelint/${platform}`, version]),
  );
  pack({ ...launcher, optionalDependencies }, launcherFiles);
} else {
  pack({ ...launcher, ...native }, { ...launcherFiles, [executable]: binary });
}
