// Finds the rangelint binary to run.
const { createHash } = require("node:crypto");
const { copyFileSync, existsSync, mkdirSync, readFileSync, realpathSync, renameSync } = require("node:fs");
const { delimiter, dirname, isAbsolute, join, relative, sep } = require("node:path");

const EXECUTABLE = process.platform === "win32" ? "rangelint.exe" : "rangelint";
const PLATFORM_PACKAGE = `@rangelint/${process.platform}-${process.arch}`;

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
    // On Windows, a global npm install puts only a script on PATH, with the package beside it.
    .flatMap((folder) => [join(folder, EXECUTABLE), ...installedIn(folder)])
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
  const above = dirname(folder) === folder ? [] : installedFor(dirname(folder));
  return [...installedIn(folder), ...above];
}

/**
 * The binary is in the launcher's package, in a package below it, or in one beside it.
 * @param {string} folder
 * @returns {string[]}
 */
function installedIn(folder) {
  const launcher = join(folder, "node_modules", "rangelint");
  if (!existsSync(launcher)) return [];
  const real = realpathSync(launcher);
  const folders = [real, join(real, "node_modules", PLATFORM_PACKAGE), join(real, "..", PLATFORM_PACKAGE)];
  return folders.map((inner) => join(inner, EXECUTABLE)).filter((file) => existsSync(file));
}

/**
 * Windows locks a running program, and an install could then not replace node_modules. So a binary from
 * there is run as a copy.
 * @param {string} binary
 * @param {string} storage A folder that belongs to the extension.
 * @returns {string}
 */
function copyOutOfNodeModules(binary, storage) {
  if (!binary.split(sep).includes("node_modules")) return binary;
  const hash = createHash("sha256").update(readFileSync(binary)).digest("hex");
  const copy = join(storage, `${hash.slice(0, 16)}-${EXECUTABLE}`);
  if (!existsSync(copy)) {
    // Another window may start at the same time, and must not run a partly copied file.
    const partial = `${copy}.${process.pid}`;
    mkdirSync(storage, { recursive: true });
    copyFileSync(binary, partial);
    renameSync(partial, copy);
  }
  return copy;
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

module.exports = { copyOutOfNodeModules, findBinary };
