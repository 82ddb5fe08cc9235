// Finds the rangelint to run.
const { existsSync, realpathSync } = require("node:fs");
const { delimiter, dirname, isAbsolute, join, relative, sep } = require("node:path");

const EXECUTABLE = process.platform === "win32" ? "rangelint.exe" : "rangelint";
const PLATFORM_PACKAGE = `rangelint-${process.platform}-${process.arch}`;

/**
 * The project's own, or else the one on PATH. An untrusted project gets none of its files run.
 * @param {string[]} folders Those of the workspace.
 * @param {boolean} isTrusted
 * @param {string} path The variable PATH.
 * @returns {string | undefined}
 */
function findBinary(folders, isTrusted, path) {
  const onPath = path
    .split(delimiter)
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, EXECUTABLE))
    .filter((file) => existsSync(file));
  if (isTrusted) return [...folders.flatMap(installedFor), ...onPath][0];
  return onPath.find((file) => !folders.some((folder) => isWithin(file, folder)));
}

/**
 * What an install has put in the node_modules of `folder` and above, the nearest first.
 * @param {string} folder
 * @returns {string[]}
 */
function installedFor(folder) {
  const launcher = join(folder, "node_modules", "rangelint");
  const real = existsSync(launcher) ? realpathSync(launcher) : launcher;
  const own = [join(real, EXECUTABLE), join(real, "..", PLATFORM_PACKAGE, EXECUTABLE)];
  const above = dirname(folder) === folder ? [] : installedFor(dirname(folder));
  return [...own.filter((file) => existsSync(file)), ...above];
}

/**
 * As it is written, or once links are followed.
 * @param {string} file
 * @param {string} folder
 * @returns {boolean}
 */
function isWithin(file, folder) {
  const real = existsSync(folder) ? realpathSync(folder) : folder;
  const ways = [relative(folder, file), relative(real, realpathSync(file))];
  return ways.some((way) => !isAbsolute(way) && way.split(sep)[0] !== "..");
}

module.exports = { findBinary };
