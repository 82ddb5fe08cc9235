// --online against a real Verdaccio, also behind TLS and a proxy. Everything is on loopback.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { execute, MANAGERS, node } from "../managers/programs.mjs";
import { binary, root, Sandbox } from "./sandbox.mjs";

async function listening(server) {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve).unref());
  return `127.0.0.1:${server.address().port}`;
}

async function startVerdaccio() {
  const spare = createServer();
  const host = await listening(spare);
  await new Promise((resolve) => spare.close(resolve));
  const everyone = { access: "$all", publish: "$authenticated", unpublish: "$authenticated" };
  const { folder } = new Sandbox({
    "config.yaml": {
      storage: "./storage",
      auth: { htpasswd: { file: "./htpasswd" } },
      packages: { "@closed/*": { ...everyone, access: "$authenticated" }, "**": everyone },
      web: { enable: false },
      log: { type: "stdout", level: "fatal" },
    },
  });
  const args = [
    join(root, "tools/node_modules/verdaccio/bin/verdaccio"),
    "--config",
    "./config.yaml",
    "--listen",
    host,
  ];
  const server = spawn(node, args, { cwd: folder, env: { HOME: folder }, stdio: "ignore" });
  after(() => server.kill());
  for (let tries = 0; tries < 600 && server.exitCode === null; tries++) {
    if (await fetch(`http://${host}/-/ping`).catch(() => null)) return host;
    await setTimeout(100);
  }
  throw new Error("Verdaccio did not start");
}

const host = await startVerdaccio();
const registry = `http://${host}/`;
const { token } = await fetch(`${registry}-/user/org.couchdb.user:kim`, {
  method: "PUT",
  headers: { "content-type": "application/json" },
  body: JSON.stringify({ name: "kim", password: "made-up-password" }),
}).then((response) => response.json());
const login = `//${host}/:_authToken=${token}`;

async function npm(manifest, ...args) {
  const { folder } = new Sandbox({ "project/package.json": manifest, "project/.npmrc": login });
  const place = { folder: join(folder, "project"), home: join(folder, "home"), registry };
  const { status, output } = await MANAGERS.find(({ name }) => name === "npm-12").run(args, place);
  assert.equal(status, 0, output);
  return place.folder;
}

for (const version of ["1.0.0", "1.1.0", "2.0.0", "2.1.0"]) await npm({ name: "leaf", version }, "publish");
await npm({ name: "@closed/leaf", version: "1.0.0" }, "publish");
await npm({}, "deprecate", "leaf@1 || 2.1.0", "Use 2.0.0");

/** Runs with only the given settings of the user's. */
function user(dependencies, npmrc, files = {}) {
  const sandbox = new Sandbox({ "project/package.json": { dependencies }, "home/.npmrc": npmrc, ...files });
  return (args = [], variables = {}) =>
    execute(binary, [...args, "--online"], {
      cwd: sandbox.path("project"),
      env: { HOME: sandbox.path("home"), ...variables },
    });
}

test("what is missing or deprecated is found, from the registry and from the cache alike", async () => {
  const lint = user({ leaf: "^1.0.0", late: "npm:leaf@^3.0.0", typo: "1.0.0" }, `registry=${registry}`);
  const { status, output } = await lint(["--format", "short"]);
  assert.equal(status, 1, output);
  assert.match(output, /deprecated-dependency.*"Use 2\.0\.0".*no-matching-version.*unknown-package/s);
  assert.match(output, /has no service for advisories/);
  for (const flags of [[], ["--refresh"]])
    assert.equal((await lint(["--format", "short", ...flags])).output, output);
});

test("the pick is the version that npm installs", async () => {
  for (const specifier of ["*", "^1.0.0", "^2.0.0", "latest", "2.1.0"]) {
    const folder = await npm({ dependencies: { leaf: specifier } }, "install", "--package-lock-only");
    const { version } = JSON.parse(readFileSync(join(folder, "package-lock.json"))).packages[
      "node_modules/leaf"
    ];
    const { output } = await user({}, `registry=${registry}`)(["explain", `leaf@${specifier}`]);
    assert.ok(output.includes(`npm picks   ${version}`), `${specifier}: npm took ${version}\n${output}`);
  }
});

test("a restricted scope needs its token", async () => {
  const lint = (npmrc) => user({ "@closed/leaf": "^1.0.0" }, `registry=${registry}\n${npmrc}`)();
  const [without, wrong, right] = [
    await lint(""),
    await lint(login.replace("=", "=wrong")),
    await lint(login),
  ];
  assert.deepEqual([without.status, wrong.status, right.status], [2, 2, 0], right.output);
  assert.match(without.output, /cannot query the registry for `@closed\/leaf`.*401/);
  assert.ok(!wrong.output.includes(token));
});

const keys = new Sandbox({ "names.cnf": "subjectAltName=IP:127.0.0.1\n" });
const openssl = (line) => keys.must("openssl", ...line.split(" "));
const KEY = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
openssl(`req -x509 ${KEY} -keyout ca.key -out ca.pem -subj /CN=Issuer`);
openssl(`req ${KEY} -keyout key.pem -out request.pem -subj /CN=Registry`);
openssl(
  "x509 -req -in request.pem -CA ca.pem -CAkey ca.key -CAcreateserial -extfile names.cnf -out cert.pem",
);
const [key, cert, ca] = ["key.pem", "cert.pem", "ca.pem"].map((name) =>
  readFileSync(keys.path(name), "utf8"),
);
const secure = await listening(
  createTlsServer({ key, cert }, (incoming, outgoing) => {
    if (incoming.url === "/downgraded") return outgoing.writeHead(302, { location: `${registry}leaf` }).end();
    const relay = (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
    const { method, headers } = incoming;
    incoming.pipe(request(registry + incoming.url.slice(1), { method, headers }, relay));
  }),
);
const overTls = (npmrc, files) => user({ leaf: "2.0.0" }, `registry=https://${secure}/\n${npmrc}`, files);

test("only the user says which certificates to trust", async () => {
  const cafile = `cafile=${keys.path("ca.pem")}`;
  for (const setting of [cafile, `ca[]=${JSON.stringify(ca)}`, "strict-ssl=false"]) {
    assert.equal((await overTls(setting)()).status, 0, setting);
    const lint = overTls("", { "project/.npmrc": setting });
    assert.match((await lint()).output, /a repository may not.*issuer that is not trusted/s);
    assert.equal((await lint(["--trust-project"])).status, 0);
  }
  assert.equal((await overTls("")([], { NODE_EXTRA_CA_CERTS: keys.path("ca.pem") })).status, 0);
  const { output } = await user({ downgraded: "1.0.0" }, `registry=https://${secure}/\n${cafile}`)();
  assert.match(output, /redirects to an address without TLS/);
});

/** Leads every tunnel to our registry, whatever host it names. */
const tunnels = [];
const proxy = await listening(
  createServer().on("connect", ({ url, headers }, client) => {
    tunnels.push(`${url} ${headers["proxy-authorization"] ?? ""}`.trim());
    const upstream = connect((url === secure ? secure : host).split(":")[1], "127.0.0.1");
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ])
      from.on("error", () => {}).pipe(to);
  }),
);

test("a self-signed certificate is accepted if the user names it and it is for that host", async () => {
  for (const [address, expected] of [
    ["127.0.0.1", /No problems/],
    ["127.0.0.2", /subjectAltName does not include/],
  ]) {
    openssl(
      `req -x509 ${KEY} -keyout own.key -out own.pem -subj /CN=Own -addext subjectAltName=IP:${address}`,
    );
    const [key, cert] = ["own.key", "own.pem"].map((name) => readFileSync(keys.path(name)));
    const metadata = JSON.stringify({ versions: { "2.0.0": {} } });
    const host = await listening(
      createTlsServer({ key, cert }, (incoming, outgoing) =>
        outgoing.end(incoming.method === "GET" ? metadata : "{}"),
      ),
    );
    const lint = (npmrc) => user({ leaf: "2.0.0" }, `registry=https://${host}/\n${npmrc}`)();
    assert.match((await lint(`cafile=${keys.path("own.pem")}`)).output, expected);
    assert.match((await lint(`cafile=${keys.path("ca.pem")}`)).output, /self-signed certificate/);
  }
});

test("the user's proxy is used, unless the host is exempt", async () => {
  for (const [npmrc, variables, expected] of [
    [`https-proxy=http://kim:pass@${proxy}`, {}, [`${secure} Basic a2ltOnBhc3M=`]],
    ["", { https_proxy: `http://${proxy}` }, [secure]],
    ["", { HTTPS_PROXY: `http://${proxy}`, NO_PROXY: "example.com,127.0.0.1" }, []],
  ]) {
    const { status, output } = await overTls(`strict-ssl=false\n${npmrc}`)([], variables);
    assert.deepEqual([status, [...new Set(tunnels.splice(0))]], [0, expected], output);
  }
});

test("a repository cannot have the user's token sent without TLS", async () => {
  const npmrc = `proxy=http://${proxy}\n//registry.test/:_authToken=${token}\nregistry=${registry}`;
  const plain = "registry=http://registry.test/";
  const { output } = await user({ "@closed/leaf": "1.0.0" }, npmrc, { "project/.npmrc": plain })();
  assert.match(output, /is not sent to registry\.test: the repository uses that registry without TLS/);
  assert.equal((await user({ "@closed/leaf": "1.0.0" }, `${npmrc}\n${plain}`)()).status, 0);
});
