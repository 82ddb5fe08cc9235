// Types into `rangelint server`, and times each edit until its diagnostics arrive.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";

/**
 * @param {string} rangelint
 * @param {string} folder
 * @param {string} manifest Has a `dependencies` field.
 * @param {number} edits
 * @param {number} pause Between two edits, in milliseconds.
 * @returns {Promise<{ ms: number, early: number, late: number }>} The median time, and the resident
 * megabytes after a tenth of the edits and after all.
 */
export async function timeEdits(rangelint, folder, manifest, edits, pause) {
  const server = spawn(rangelint, ["server"], { cwd: folder, stdio: ["pipe", "pipe", "inherit"] });
  /** @type {(message: object) => void} */
  const send = (message) => {
    const body = JSON.stringify(message);
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const chunks = server.stdout.setEncoding("utf8")[Symbol.asyncIterator]();
  /** @type {(version: number) => Promise<void>} */
  const published = async (version) => {
    for (let seen = ""; !seen.includes(`"version":${version}}`); ) {
      const { value, done } = await chunks.next();
      if (done) throw new Error("the server has ended");
      seen = seen.slice(-40) + value;
    }
  };
  const resident = () =>
    (Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))?.[1]) * 1024) / 1e6;

  const [uri, text] = [
    pathToFileURL(join(folder, manifest)).href,
    readFileSync(join(folder, manifest), "utf8"),
  ];
  send({ id: 1, method: "initialize", params: { rootUri: pathToFileURL(folder).href } });
  send({ method: "textDocument/didOpen", params: { textDocument: { uri, version: 0, text } } });
  await published(0);
  const times = [];
  let early = 0;
  for (let version = 1; version <= edits; version++) {
    await setTimeout(pause);
    const contentChanges = [{ text: text.replace(/"dependencies":\s*{/, `$& "typed": ">=${version}",`) }];
    const start = performance.now();
    send({ method: "textDocument/didChange", params: { textDocument: { uri, version }, contentChanges } });
    await published(version);
    times.push(performance.now() - start);
    if (version === Math.ceil(edits / 10)) early = resident();
  }
  const late = resident();
  server.kill();
  return { ms: times.sort((a, b) => a - b)[edits >> 1], early, late };
}
