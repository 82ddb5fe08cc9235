#!/usr/bin/env node
// Runs the binary beside this file, or the one in this platform's package. Whatever goes wrong
// here is exit 2, never a pass.
const { spawnSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const platformPackage = `@rangelint/${process.platform}-${process.arch}`;
const executable = process.platform === "win32" ? "rangelint.exe" : "rangelint";

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

/** @returns {string} */
function findBinary() {
  const own = join(__dirname, executable);
  if (existsSync(own)) return own;
  try {
    return require.resolve(`${platformPackage}/${executable}`);
  } catch {
    return fail(
      `rangelint's binary is missing: the optional package ${platformPackage} is not installed.\n` +
        "Install again without --omit=optional. Builds exist for Linux, macOS and Windows on x64 and arm64.",
    );
  }
}

const binary = findBinary();
const { error, signal, status } = spawnSync(binary, process.argv.slice(2), { stdio: "inherit" });
if (error) fail(`cannot start ${binary}: ${error.message}`);
if (status === null) fail(`rangelint was killed by ${signal} before it finished`);
process.exitCode = status;
