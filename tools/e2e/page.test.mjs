import assert from "node:assert/strict";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { writeWorkspace } from "../bench/workspace.mjs";
import { execute } from "../managers/programs.mjs";
import { serveRegistry } from "../managers/registry.mjs";
import { binary, Sandbox } from "./sandbox.mjs";

const executablePath = process.env.CHROMIUM ?? new Sandbox().must("sh", "-c", "command -v chromium").trim();
const browser = await chromium.launch({ executablePath });
after(() => browser.close());

/** Runs `use` on the project's audit, and fails on any error or request along the way. */
async function withPage(project, use, ...flags) {
  const args = ["audit", "--format", "html", "--output", "audit.html", ...flags];
  const { status, output } = await execute(binary, args, { cwd: project.folder, env: project.env });
  assert.equal(status, 0, output);
  const [page, trouble] = [await browser.newPage(), []];
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));
  await page.goto(pathToFileURL(project.path("audit.html")).href);
  await use(page);
  assert.deepEqual(trouble, []);
}

const column = (page, nth) => page.locator(`#rows td:nth-child(${nth}) > :first-child`).allTextContents();

test("the totals are those of check", () => {
  const project = Sandbox.fixture("shop");
  const { errors, warnings, infos } = JSON.parse(project.run(binary, "--format", "json").stdout).summary;
  return withPage(project, async (page) => {
    assert.deepEqual(
      (await page.locator("#totals dd").allTextContents()).slice(2, 5),
      [errors, warnings, infos].map(String),
    );
  });
});

test("a transitive package is found with its path", () => {
  const dependencies = { outer: "^1.0.0" };
  const packages = {
    "": { dependencies },
    "node_modules/outer": { version: "1.0.0", dependencies: { inner: "^1.0.0" } },
    "node_modules/inner": { version: "1.2.0", deprecated: "<b>old</b>" },
  };
  const project = new Sandbox({
    "package.json": { name: "app", dependencies },
    "package-lock.json": { lockfileVersion: 3, packages },
  });
  return withPage(project, async (page) => {
    await page.locator("#locked-search").fill("inner");
    const cells = await page.locator("#locked-rows td").allTextContents();
    assert.deepEqual(cells, ["inner", "1.2.0", "run", "app > outer@1.0.0", "Deprecated: <b>old</b>"]);
  });
});

test("nothing that is marked as hidden shows", () =>
  withPage(Sandbox.fixture("shop"), async (page) => {
    assert.equal(await page.locator("[hidden]:visible").count(), 0);
  }));

test("searching, sorting and filtering work from the keyboard", () =>
  withPage(Sandbox.fixture("shop"), async (page) => {
    await page.keyboard.press("/");
    await page.keyboard.type("DATE-fns");
    const header = page.getByRole("button", { name: "Specifier" });
    await header.press("Enter");
    assert.deepEqual(await column(page, 2), ["^2.30.0", "~3.6.0", "^4.1.0"]);
    await header.press("Space");
    assert.deepEqual(await column(page, 2), ["^4.1.0", "~3.6.0", "^2.30.0"]);
    await page.locator("#rules").getByRole("button", { name: "dist-tag" }).press("Enter");
    assert.deepEqual(await column(page, 1), ["typescript"]);
    await page.locator("#axes").getByRole("button", { name: "react", exact: true }).press("Enter");
    assert.deepEqual(new Set(await column(page, 1)), new Set(["react"]));
  }));

test("a conflict is drawn as a gap, and drift as an overlap", () =>
  withPage(Sandbox.fixture("shop"), async (page) => {
    const counts = (name) =>
      Promise.all(
        [".gap", ".common", ".lock"].map((part) =>
          page.locator(".axis", { hasText: name }).locator(part).count(),
        ),
      );
    assert.deepEqual(await counts("zod"), [1, 0, 2]);
    assert.deepEqual(await counts("vite"), [0, 1, 3]);
  }));

test("the theme follows the system until it is switched", () =>
  withPage(Sandbox.fixture("shop"), async (page) => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: "dark" });
    assert.notEqual(await background(), light);
    await page.click("#theme");
    assert.equal(await background(), light);
  }));

test("markup stays text, and secrets stay out", () => {
  const markup = '</script><!--<script><img id="injected" src=x onerror="console.error(1)">';
  const project = new Sandbox({
    "package.json": {
      name: markup,
      workspaces: ["p/*"],
      dependencies: { [markup]: "^1.0.0", a: markup, b: "https://bot:hush@h.example/a.tgz" },
    },
    "p/a/package.json": { dependencies: { [markup]: "^2.0.0" } },
    "p/<img id=injected>/package.json": "{",
    "rangelint.json": { ignore: [{ rule: "remote-tarball", reason: markup }] },
  });
  return withPage(project, async (page) => {
    assert.equal(await page.locator("#injected, img").count(), 0);
    assert.equal(await page.locator("h1").textContent(), markup);
    assert.ok((await page.locator("#rows").textContent()).includes(`ignored: ${markup}`));
    assert.match(await page.locator("#unread").innerText(), /<img id=injected>/);
    assert.ok(!(await page.content()).includes("hush"));
  });
});

test("30,000 rows are searched and sorted with only a page of them in the document", () => {
  const project = new Sandbox();
  writeWorkspace(project.folder, { packages: 1001, dirty: true, sources: 0 });
  return withPage(project, async (page) => {
    assert.match(await page.locator("#row-count").textContent(), /^30,0\d\d /);
    await page.getByRole("button", { name: "Package", exact: true }).click();
    await page.click("#next");
    assert.equal(await page.locator("#rows tr").count(), 50);
    await page.fill("#search", "packages/m777/");
    assert.equal(await page.locator("#rows tr").count(), 30);
  });
});

test("online, the table says what is published and the axes mark `latest`", async () => {
  const project = new Sandbox({
    "a/package.json": { dependencies: { leaf: "~1.0.0" } },
    "b/package.json": { dependencies: { leaf: "^1.0.0" } },
  });
  project.env = { HOME: project.folder, npm_config_registry: await serveRegistry() };
  const use = async (page) => {
    assert.deepEqual((await column(page, 5)).sort(), ["1.0.0", "1.1.0"]);
    assert.match(await page.locator("#rows").textContent(), /latest 2\.0\.0, 1 major behind/);
    assert.equal(await page.locator("#axes .tick.latest").getAttribute("title"), "latest: 2.0.0");
  };
  await withPage(project, use, "--online");
});
