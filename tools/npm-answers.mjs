// Regenerates fixtures/npm-answers.json by asking npm's own parsers.
import { writeFileSync } from "node:fs";
import npa from "npm-package-arg";
import semver from "semver";

const VERSIONS = `0.0.0-0 0.0.0 0.0.3 0.0.4 0.1.0 0.2.0-0 0.2.3 0.2.9 0.3.0 1.0.0-0 1.0.0 1.2.0-0 1.2.0
  1.2.3-0 1.2.3-beta.2 1.2.3-beta.10 1.2.3 1.2.4-0 1.2.4 1.3.0-0 1.3.0 2.0.0-0 2.0.0 2.3.9 3.0.0`.split(
  /\s+/,
);

const OPERATORS = ["", "=", "^", "~", "~>", ">", ">=", "<", "<=", ">= ", "^ "];
const PARTIALS = [
  "*",
  "0",
  "1",
  "0.0",
  "0.2",
  "1.2",
  "1.x",
  "1.2.X",
  "1.x.3",
  "0.0.0",
  "0.0.3",
  "0.2.3",
  "1.2.3",
  "v1.2.3",
  "1.2.3-beta.2",
  "1.2.3+b",
  "01.2.3",
  "1.2.3beta",
];
const ENDS = ["*", "0.2", "1", "1.2.3", "1.2.3-beta.2", "2.3"];
const JOINS = [" ", " || ", "||", ", ", ",", " | ", " && "];
const PAIRS = [
  [">=1.0.0", "<2.0.0"],
  ["^0.2.3", "^1.2.3-beta.2"],
  ["*", "1.2.3-beta.2"],
  ["^1", "latest"],
  ["^1", ""],
  [">2", "<1"],
];
const OTHERS = [
  "",
  " ",
  "=\tv1.2.3",
  "==1.2.3",
  "=>1",
  "^",
  "~",
  "-",
  "1.2.3.4",
  "1.2.33.4",
  "1.0.0-2.0.0",
  "V1",
  "1.2-beta",
  "^00.2.3",
  "1.2.3*",
  "a * b",
  ">= +b 2",
  "https://h.example ",
  "9007199254740991.0.0",
  "^9007199254740991.0.0",
  "9007199254740992.0.0",
  "latest",
  "ts4.9",
  "^latest",
  "a b",
  "npm:a",
  "NPM:a@^1",
  "npm:@s/a@next",
  "npm:^1",
  "npm:",
  "npm:a@npm:b",
  "npm:a@../b",
  "npm:a/b",
  "u/r",
  "u/r#semver:^1",
  "u/r#a::b",
  "u/r/x",
  "@s/a",
  "github:u/r",
  "gist:1",
  "git@github.com:u/r.git",
  "git@h.example:u/r.git",
  "git+ssh://git@h.example:u/r.git",
  "git+https://h.example:u/r.git",
  "git://h.example/r",
  "git+file:///r",
  "https://",
  "https://h.example:8/a.git",
  "https://github.com/u/r",
  "https://github.com/u/r/tree/main",
  "https://github.com/u/r/archive/v1.tar.gz",
  "http://gitlab.com/u/r",
  "https://gitlab.com/g/u/r",
  "https://gitlab.com/u/r/-/archive/a.tgz",
  "https://bitbucket.org/u/r/get/a.tgz",
  ".",
  "../a",
  "/a",
  "~/a",
  "C:\\a",
  "file:a",
  "FILE:a.TGZ",
  "a.tar",
];

/**
 * @param {string} specifier
 * @returns {string[]} The specifier, its kind, and for a range what matches without and with prereleases.
 */
function answer(specifier) {
  let kind;
  try {
    kind = npa.resolve("p", specifier, "/").type;
  } catch {
    return [specifier, "invalid"];
  }
  if (kind !== "range" && kind !== "version")
    return [specifier, kind.replace("remote", "url").replace("file", "tarball")];
  const matches = [false, true].map((includePrerelease) =>
    VERSIONS.map((version) =>
      semver.satisfies(version, specifier, { loose: true, includePrerelease }) ? "y" : ".",
    ).join(""),
  );
  return [specifier, kind, ...matches];
}

const specifiers = [
  ...OPERATORS.flatMap((operator) => PARTIALS.map((partial) => operator + partial)),
  ...ENDS.flatMap((from) => ENDS.map((to) => `${from} - ${to}`)),
  ...PAIRS.flatMap((pair) => JOINS.map((join) => pair.join(join))),
  ...OTHERS,
];
const lines = specifiers.map((specifier) => `    ${JSON.stringify(answer(specifier))}`);
const table = `{\n  "versions": ${JSON.stringify(VERSIONS)},\n  "answers": [\n${lines.join(",\n")}\n  ]\n}\n`;
writeFileSync(new URL("../fixtures/npm-answers.json", import.meta.url), table);
