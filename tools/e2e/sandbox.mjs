// Projects outside the checkout, and commands run in them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const binary = process.env.RANGELINT ?? join(root, "target/release/rangelint");

const scratch = mkdtempSync(join(tmpdir(), "rangelint-e2e-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

const environment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(CI$|GITHUB_|GIT_|npm_config_(local_)?prefix)/.test(name),
    ),
  ),
  PATH: [join(root, "tools/node_modules/.bin"), process.env.PATH].join(delimiter),
  PRE_COMMIT_HOME: join(scratch, "pre-commit"),
  // The installs are what is tested, not the optimiser, and they share their compiled dependencies.
  CARGO_TARGET_DIR: join(root, "target/e2e"),
  CARGO_PROFILE_RELEASE_LTO: "off",
  CARGO_PROFILE_RELEASE_OPT_LEVEL: "0",
  CARGO_PROFILE_RELEASE_CODEGEN_UNITS: "16",
};

export class Sandbox {
  constructor(files = {}) {
    this.folder = mkdtempSync(join(scratch, "project-"));
    this.env = { ...environment };
    this.write(files);
  }

  static fixture(name) {
    const sandbox = new Sandbox();
    cpSync(join(root, "fixtures", name), sandbox.folder, { recursive: true });
    return sandbox;
  }

  /** A git repository of the checkout in its current state, committed or not. */
  static ofCheckout() {
    const sandbox = new Sandbox();
    const files = sandbox.must("git", "-C", root, "ls-files", "--cached", "--others", "--exclude-standard");
    for (const file of files.trim().split("\n")) cpSync(join(root, file), sandbox.path(file));
    return sandbox.initGit();
  }

  path(name) {
    return join(this.folder, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(
        this.path(name),
        typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`,
      );
    }
    return this;
  }

  withBinaryOnPath() {
    this.env.PATH = [dirname(binary), this.env.PATH].join(delimiter);
    return this;
  }

  run(command, ...args) {
    const { error, status, stdout, stderr } = spawnSync(command, args, {
      cwd: this.folder,
      env: this.env,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    assert.ifError(error);
    return { status, stdout, output: stdout + stderr };
  }

  must(command, ...args) {
    const { status, stdout, output } = this.run(command, ...args);
    assert.equal(status, 0, output);
    return stdout;
  }

  initGit() {
    this.must("git", "init", "--quiet");
    this.must("git", "config", "user.name", "Test");
    this.must("git", "config", "user.email", "test@example.invalid");
    assert.equal(this.commit().status, 0);
    return this;
  }

  commit(files = {}) {
    this.write(files).must("git", "add", "--all");
    return this.run("git", "commit", "--message", "Change");
  }
}

/** The paths of the npm tarballs that `flags` request. */
export function pack(...flags) {
  const out = new Sandbox();
  const script = join(root, "packaging/npm/pack.mjs");
  return out
    .must("node", script, "--binary", binary, "--out", out.folder, ...flags)
    .trim()
    .split("\n");
}

/** Offline, so that no registry is queried for the other platforms' packages. */
export function installFromTarballs(project, ...flags) {
  project.must("npm", "install", "--offline", "--no-save", "--no-audit", ...pack(...flags));
  return project;
}

export const manual = (page) => readFileSync(join(root, "docs", page), "utf8");
