// The settings that policy.test.mjs tries: each key in its own place, and in places where people put it
// by mistake. Without `only`, every manager gets it.

/**
 * @typedef {object} Scenario
 * @property {string} needs The package to install.
 * @property {Record<string, string | object>} files
 * @property {string[]} [only]
 * @property {string} [effect] The outcome if the setting is read. Without it, the audit predicts one.
 */

/** @typedef {Pick<Scenario, "files" | "only">} Placement */

/** @type {(text: string, only?: string[]) => Placement} */
const npmrc = (text, only) => ({ only, files: { ".npmrc": `${text}\n` } });
/** @type {(fields: object, only?: string[]) => Placement} */
const manifest = (fields, only) => ({ only, files: { "package.json": fields } });
/** @type {(text: string, more?: object) => Placement} */
const pnpm = (text, more) => ({
  only: ["pnpm"],
  files: { "pnpm-workspace.yaml": `packages: [p/*]\n${text}\n`, ...more },
});
/** @type {(text: string, more?: object) => Placement} */
const berry = (text, more) => ({ only: ["berry"], files: { ".yarnrc.yml": `${text}\n`, ...more } });
/** @type {(text: string, more?: object) => Placement} */
const bun = (text, more) => ({ only: ["bun"], files: { "bunfig.toml": `${text}\n`, ...more } });
/** @type {(fields: object) => Placement} */
const deno = (fields) => ({ only: ["deno"], files: { "deno.json": fields } });

/** Approves the script under every manager, so that a setting that turns it off shows. */
const APPROVED = {
  "package.json": {
    allowScripts: { scripted: true },
    trustedDependencies: ["scripted"],
    dependenciesMeta: { scripted: { built: true } },
    pnpm: { onlyBuiltDependencies: ["scripted"] },
  },
};
const ALLOW_BUILDS = "allowBuilds: { scripted: true }";
const LIST = ["scripted"];

/** @type {Placement[]} */
const SCRIPTS = [
  { files: {} },
  { files: { ".npmrc": "ignore-scripts=true\n", ...APPROVED } },
  { only: ["yarn"], files: { ".yarnrc": "ignore-scripts true\n", ...APPROVED } },
  { only: ["yarn-1"], files: { ".yarnrc": "--install.ignore-scripts true\n" } },
  manifest({ allowScripts: { scripted: true } }),
  manifest({ trustedDependencies: LIST }),
  manifest({ dependenciesMeta: { scripted: { built: true } } }),
  manifest({ pnpm: { onlyBuiltDependencies: LIST } }),
  manifest({ allowScripts: { scripted: false } }, ["npm"]),
  manifest({ allowScripts: { "scripted@1.0.0": true } }, ["npm"]),
  manifest({ allowScripts: { "scripted@^1.0.0": true } }, ["npm"]),
  manifest({ allowScripts: { "scripted@*": true } }, ["npm"]),
  manifest({ allowScripts: { "scripted*": true } }, ["npm"]),
  manifest({ allowScripts: { scripted: "true" } }, ["npm"]),
  manifest({ allowScripts: LIST }, ["npm"]),
  npmrc("allow-scripts=other,scripted", ["npm"]),
  npmrc("strict-allow-scripts=true", ["npm"]),
  npmrc("dangerously-allow-all-scripts=true", ["npm"]),
  pnpm(ALLOW_BUILDS),
  pnpm("allowBuilds: { scripted: false }"),
  pnpm("allowBuilds: { scripted@1.0.0: true }"),
  pnpm("allowBuilds: { scripted@^1.0.0: true }"),
  pnpm("allowBuilds: { scripted*: true }"),
  pnpm("allowBuilds: { scripted: set this to true or false }"),
  pnpm("allowBuilds: [scripted]"),
  pnpm("permissions: { scripted: { build: true } }"),
  pnpm("onlyBuiltDependencies: [scripted]"),
  pnpm("onlyBuiltDependencies: [scripted]", { "package.json": { pnpm: { onlyBuiltDependencies: ["a"] } } }),
  pnpm("ignoredBuiltDependencies: [scripted]"),
  pnpm("neverBuiltDependencies: [other]"),
  pnpm("dangerouslyAllowAllBuilds: true"),
  pnpm("strictDepBuilds: true"),
  pnpm("strictDepBuilds: false"),
  pnpm(`${ALLOW_BUILDS}\nignoreScripts: true`),
  pnpm(`${ALLOW_BUILDS}\nignoreDepScripts: true`),
  pnpm(ALLOW_BUILDS, { ".npmrc": "ignore-dep-scripts=true\n" }),
  manifest({ pnpm: { allowBuilds: { scripted: true } } }, ["pnpm"]),
  manifest({ pnpm: { neverBuiltDependencies: ["other"] } }, ["pnpm"]),
  manifest({ pnpm: { ignoredBuiltDependencies: LIST } }, ["pnpm"]),
  npmrc("only-built-dependencies[]=scripted", ["pnpm"]),
  npmrc("dangerously-allow-all-builds=true", ["pnpm"]),
  npmrc("strict-dep-builds=true", ["pnpm"]),
  berry("enableScripts: true"),
  berry("enableScripts: false"),
  berry("enableScripts: false", APPROVED),
  berry("ignoreScripts: true"),
  manifest({ dependenciesMeta: { "scripted@1.0.0": { built: true } } }, ["berry"]),
  manifest({ dependenciesMeta: { "scripted@^1.0.0": { built: true } } }, ["berry"]),
  bun("[install]\nignoreScripts = true", APPROVED),
  manifest({ trustedDependencies: ["scripted@1.0.0"] }, ["bun"]),
  deno({ allowScripts: ["npm:scripted"] }),
  deno({ allowScripts: ["scripted"] }),
  deno({ allowScripts: true }),
  deno({ allowScripts: { allow: ["npm:scripted"], deny: ["npm:scripted"] } }),
];

const THREE_DAYS = "minimumReleaseAge: 4320";
const BUN_THREE_DAYS = "[install]\nminimumReleaseAge = 259200";

/** @type {Placement[]} */
const AGE = [
  { files: {} },
  npmrc("min-release-age=3"),
  npmrc("minimum-release-age=4320"),
  npmrc("minimumReleaseAge=4320", ["npm", "pnpm"]),
  npmrc("min-release-age=3d", ["npm", "deno"]),
  npmrc("min-release-age=4320", ["npm"]),
  npmrc("min-release-age=3\nmin-release-age-exclude[]=age*", ["npm"]),
  npmrc("min-release-age=3\nmin-release-age-exclude[]=aged@1.2.0", ["npm"]),
  npmrc("minimum-release-age=4320\nminimum-release-age-exclude[]=aged", ["pnpm-10"]),
  pnpm(THREE_DAYS),
  pnpm("minimumReleaseAge: 3"),
  pnpm("minimum-release-age: 4320"),
  pnpm("minReleaseAge: 3"),
  pnpm("minimumReleaseAge: 3d"),
  pnpm(`${THREE_DAYS}\nminimumReleaseAgeExclude: [age*]`),
  pnpm(`${THREE_DAYS}\nminimumReleaseAgeExclude: [aged@1.2.0]`),
  pnpm(`${THREE_DAYS}\nminimumReleaseAgeExclude: [aged@^1.2.0]`),
  pnpm(`${THREE_DAYS}\nminimumReleaseAgeExclude: [age*@1.2.0]`),
  manifest({ pnpm: { minimumReleaseAge: 4320 } }, ["pnpm"]),
  berry("npmMinimalAgeGate: 4320"),
  berry("npmMinimalAgeGate: 3d"),
  berry("npmMinimalAgeGate: soon"),
  berry("npmMinimalAgeGate: 4320\nnpmPreapprovedPackages: [aged@^1.2.0]"),
  berry(THREE_DAYS),
  bun(BUN_THREE_DAYS),
  bun("minimumReleaseAge = 259200"),
  bun('[install]\nminimumReleaseAge = "3d"'),
  bun(`${BUN_THREE_DAYS}\nminimumReleaseAgeExcludes = ["aged"]`),
  bun(`${BUN_THREE_DAYS}\nminimumReleaseAgeExcludes = ["aged@1.2.0"]`),
  bun(`${BUN_THREE_DAYS}\nminimumReleaseAgeExcludes = ["age*"]`),
  bun(`${BUN_THREE_DAYS}\nminimumReleaseAgeExclude = ["aged"]`),
  deno({ minimumDependencyAge: 4320 }),
  deno({ minimumDependencyAge: "P3D" }),
  deno({ minimumDependencyAge: "3d" }),
  deno({ minimumDependencyAge: { age: "P3D", exclude: ["npm:aged"] } }),
  deno({ minimumDependencyAge: { age: "P3D", exclude: ["aged"] } }),
];

const TRUST = "trustPolicy: no-downgrade";
const SIBLING = { "p/sibling/package.json": { name: "sibling", version: "1.0.0", private: true } };
const APPROVALS_FILE = { "approved.json": LIST };

/** @type {[string, string, Placement][]} The package, the outcome if the setting is read, and the setting. */
const OTHERS = [
  ["untrusted", "fails", pnpm(TRUST)],
  ["untrusted", "fails", pnpm("trustPolicy: no_downgrade")],
  ["untrusted", "fails", npmrc("trust-policy=no-downgrade", ["pnpm"])],
  ["untrusted", "1.1.0", pnpm(`${TRUST}\ntrustPolicyExclude: [untrusted]`)],
  ["untrusted", "1.1.0", pnpm(`${TRUST}\ntrustPolicyIgnoreAfter: 1440`)],
  ["untrusted", "1.1.0", pnpm(TRUST, { ".npmrc": "trust-policy-exclude[]=untrusted\n" })],
  ["untrusted", "1.1.0", pnpm(TRUST, { ".npmrc": "trust-policy-ignore-after=1440\n" })],
  ["exotic", "fails", pnpm("blockExoticSubdeps: true")],
  ["exotic", "fails", npmrc("block-exotic-subdeps=true", ["pnpm-10"])],
  ["ancient", "fails", npmrc("engine-strict=true", ["npm", "pnpm"])],
  ["ancient", "fails", pnpm("engineStrict: true")],
  ["sibling", "linked", pnpm("linkWorkspacePackages: true", SIBLING)],
  ["sibling", "linked", pnpm("", { ".npmrc": "link-workspace-packages=true\n", ...SIBLING })],
  ["scripted", "ran", pnpm("onlyBuiltDependenciesFile: approved.json", APPROVALS_FILE)],
  [
    "scripted",
    "ran",
    pnpm("", { "package.json": { pnpm: { onlyBuiltDependenciesFile: "approved.json" } }, ...APPROVALS_FILE }),
  ],
];

/** @type {Scenario[]} */
export const SCENARIOS = [
  ...SCRIPTS.map((placement) => ({ needs: "scripted", ...placement })),
  ...AGE.map((placement) => ({ needs: "aged", ...placement })),
  ...OTHERS.map(([needs, effect, placement]) => ({ needs, effect, ...placement })),
];
