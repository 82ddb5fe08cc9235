// Saves the projects and verdicts of lockfiles.test.mjs, so that `cargo test` can replay them.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL("../../fixtures/frozen", import.meta.url));

/** @typedef {Record<string, string>} Files The text of each file, by its path. */
/** @typedef {{ name: string, fails: boolean, isSeen: boolean, encoding?: string, files: Files }} Trial */

/**
 * @param {string} folder
 * @param {Record<string, string>} standIns What to write in place of each address of this machine.
 * @param {BufferEncoding} [lockfileEncoding]
 * @returns {Files}
 */
export function readProject(folder, standIns, lockfileEncoding = "utf8") {
  /** @type {Files} */
  const files = {};
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const path = join(entry.parentPath, entry.name);
    const encoding = entry.name.includes("lock") ? lockfileEncoding : "utf8";
    let text = path.endsWith(".tgz") ? "" : readFileSync(path, encoding);
    for (const [address, standIn] of Object.entries(standIns)) text = text.replaceAll(address, standIn);
    files[relative(folder, path)] = text;
  }
  return files;
}

/**
 * Writes the first trial in full, and each other one as its difference from the first.
 * @param {string} manager
 * @param {Trial[]} trials
 */
export function saveRecording(manager, trials) {
  const original = trials[0].files;
  const lines = [];
  for (const [index, { files, ...verdict }] of trials.entries()) {
    const base = index === 0 ? {} : original;
    const paths = [...new Set([...Object.keys(base), ...Object.keys(files)])].sort();
    const changed = paths.filter((path) => base[path] !== files[path]);
    const edits = changed.map((path) => [
      path,
      path in files ? difference(base[path] ?? "", files[path]) : null,
    ]);
    lines.push(`${JSON.stringify({ ...verdict, edits: Object.fromEntries(edits) })}\n`);
  }
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, `${manager}.jsonl`), lines.join(""));
}

/**
 * `after` as a list of parts. A string is new text, and `[start, end]` a run of lines of `before`.
 * @param {string} before
 * @param {string} after
 * @returns {(string | [number, number])[]}
 */
function difference(before, after) {
  const old = before.split(/(?<=\n)/);
  const lines = after.split(/(?<=\n)/);
  /** @type {(string | [number, number])[]} */
  const parts = [];
  let next = 0;
  while (next < lines.length) {
    const [start, length] = longestRun(old, lines.slice(next));
    const last = parts.at(-1);
    if (length > 1) parts.push([start, start + length]);
    else if (typeof last === "string") parts[parts.length - 1] = last + lines[next];
    else parts.push(lines[next]);
    next += Math.max(length, 1);
  }
  return parts;
}

/**
 * @param {string[]} old
 * @param {string[]} lines
 * @returns {[number, number]} Where in `old` the most of `lines` follow, and how many.
 */
function longestRun(old, lines) {
  /** @type {[number, number]} */
  let longest = [0, 0];
  for (let start = 0; start < old.length; start++) {
    let length = 0;
    while (length < lines.length && old[start + length] === lines[length]) length++;
    if (length > longest[1]) longest = [start, length];
  }
  return longest;
}
