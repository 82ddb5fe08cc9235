#!/usr/bin/env node
// Runs the binary from this platform's package. Whatever goes wrong here is exit 2, never a pass.
const { spawnSync } = require("node:child_process");

const platformPackage = `rangelint-${process.platform}-${process.arch}`;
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
