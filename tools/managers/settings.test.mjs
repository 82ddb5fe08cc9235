// With the same settings, rangelint queries the same registry as the manager, with the same credential.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { binary } from "../e2e/sandbox.mjs";
import { execute, MANAGERS } from "./programs.mjs";

const scratch = mkdtempSync(join(tmpdir(), "rangelint-settings-"));
after(() => rmSync(scratch, { recursive: true, force: true }));

/** It has no packages, and only records the requests for ours. */
const asked = new Set();
const server = createServer(({ url, headers }, response) => {
  const path = decodeURIComponent(url);
  if (path.endsWith("leaf")) asked.add(`${path} ${headers.authorization ?? "anonymously"}`);
  response.writeHead(404).end("{}");
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve).unref());
const host = `127.0.0.1:${server.address().port}`;
const url = `http://${host}`;

const NPMRC = ["npm", "pnpm", "yarn-1", "bun", "deno"];
const SCENARIOS = [
  { name: "the user's registry", files: {} },
  { name: "the project's registry", only: NPMRC, files: { ".npmrc": `registry=${url}/own/` } },
  {
    name: "a scope with a token",
    only: NPMRC,
    files: {
      ".npmrc": `@s:registry=${url}/s/\n//${host}/s/:_authToken=one\n//${host}/other/:_authToken=two`,
    },
  },
  {
    name: "a login",
    only: NPMRC,
    files: { ".npmrc": `@s:registry=${url}/s/\n//${host}/s/:username=kim\n//${host}/s/:_password=cGFzcw==` },
  },
  {
    name: "the environment",
    only: ["npm", "pnpm-10", "bun", "deno"],
    files: { ".npmrc": `registry=${url}/own/` },
    variables: { NPM_CONFIG_REGISTRY: `${url}/env/` },
  },
  {
    name: "pnpm's own file",
    only: ["pnpm-11", "pnpm-12"],
    files: { ".npmrc": `@s:registry=${url}/own/`, "pnpm-workspace.yaml": `registries:\n  "@s": ${url}/s/` },
  },
  {
    name: "pnpm's registries by URL",
    only: ["pnpm-11", "pnpm-12"],
    files: { "pnpm-workspace.yaml": `registries:\n  ${url}/s/:\n    scopes: ["@s"]` },
  },
  {
    name: "Yarn 1's own file",
    only: ["yarn-1"],
    files: { ".yarnrc": `"@s:registry" "${url}/s/"`, ".npmrc": `registry=${url}/own/` },
  },
  { name: "NpmrcOutranksOwnFile/Yarn 1", only: ["yarn-1"], files: { ".yarnrc": `registry "${url}/own/"` } },
  {
    name: "NpmrcOutranksOwnFile/pnpm",
    only: ["pnpm-11", "pnpm-12"],
    files: {
      "../home/.config/pnpm/config.yaml": `registries:\n  "@s": ${url}/s/`,
      ".npmrc": `@s:registry=${url}/own/`,
    },
  },
  {
    name: "Yarn's scopes and registries",
    only: ["yarn-4"],
    files: {
      ".npmrc": `@s:registry=${url}/own/`,
      ".yarnrc.yml": `npmScopes:\n  s:\n    npmRegistryServer: ${url}/s\nnpmRegistries:\n  //${host}/s:\n    npmAuthIdent: kim:pass`,
    },
  },
  {
    name: "Bun's own file",
    only: ["bun"],
    files: { "bunfig.toml": `[install.scopes]\ns = { url = "${url}/s/", token = "one" }` },
  },
  {
    name: "NpmrcOutranksOwnFile/the user's",
    only: ["bun"],
    files: { "bunfig.toml": `[install]\nregistry = "${url}/s/"` },
  },
  {
    name: "NpmrcOutranksOwnFile/the user's own file",
    only: ["bun"],
    files: { "../home/.bunfig.toml": `[install]\nregistry = "${url}/s/"`, ".npmrc": `registry=${url}/own/` },
  },
  {
    name: "NpmrcOutranksOwnFile/the project's",
    only: ["bun"],
    files: { "bunfig.toml": `[install]\nregistry = "${url}/s/"`, ".npmrc": `registry=${url}/own/` },
  },
];

/** Those that would take precedence over the files. */
const UNSET = {
  NPM_CONFIG_REGISTRY: undefined,
  pnpm_config_registry: undefined,
  YARN_NPM_REGISTRY_SERVER: undefined,
};

async function requestsOf(run) {
  asked.clear();
  const { output } = await run();
  assert.ok(asked.size > 0, output);
  return [...asked];
}

for (const { name, only, files, variables } of SCENARIOS) {
  for (const manager of MANAGERS.filter((candidate) => candidate.isAmong(only))) {
    test(`${name}: ${manager.name}`, async () => {
      const top = mkdtempSync(join(scratch, "scenario-"));
      const [folder, home] = [join(top, "project"), join(top, "home")];
      const manifest = {
        packageManager: `${manager.tool}@${manager.version}`,
        dependencies: { "@s/leaf": "1" },
      };
      for (const each of [folder, join(home, ".config/pnpm")]) mkdirSync(each, { recursive: true });
      for (const [file, text] of Object.entries({ "package.json": JSON.stringify(manifest), ...files }))
        writeFileSync(join(folder, file), `${text}\n`);
      const place = { folder, home, registry: `${url}/user/`, variables: { ...UNSET, ...variables } };
      const ours = await requestsOf(() =>
        execute(binary, ["--online"], { cwd: folder, env: manager.prepare(place) }),
      );
      assert.deepEqual(ours, await requestsOf(() => manager.run(["install"], place)));
    });
  }
}
