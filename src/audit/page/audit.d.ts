// What `rangelint audit --format json` writes, as far as the page uses it.

export interface Counts {
  errors: number;
  warnings: number;
  infos: number;
  ignored: number;
  baselined: number;
}

export interface Mark {
  id: number;
  rule: string;
  severity: "error" | "warning" | "info";
  status: "reported" | "ignored" | "baselined";
  reason: string | null;
}

export interface Finding extends Mark {
  message: string;
  help: string;
  exposure: Row["exposure"] | null;
  file: string;
  line: number;
}

export interface Row {
  workspace: string;
  package: string | null;
  field: string;
  name: string;
  specifier: string;
  kind: string;
  resolvesTo: string | null;
  via: string | null;
  float: string;
  exposure: "shipped" | "run" | "tool" | "sample";
  locked: string | null;
  findings: Mark[];
  file: string;
  line: number;
  // Only under --online.
  newest?: string | null;
  latest?: string | null;
  majorsBehind?: number | null;
  deprecated?: string | null;
  advisories?: { title: string; severity: string; url: string }[] | null;
}

export interface Locked {
  name: string;
  version: string;
  file: string;
  direct: boolean;
  exposure: Row["exposure"] | null;
  path: string[];
  installScript: boolean;
  deprecated: string | null;
  advisories: { title: string; severity: string; url: string }[] | null;
}

export interface Protections {
  workspace: string;
  unlistedScripts: "run" | "unknown" | "built-in-list" | "skipped" | "fail";
  ignoresScripts: boolean;
  approvedScripts: string[];
  deniedScripts: string[];
  releaseAgeSeconds: number | null;
  releaseAgeExceptions: string[];
  trustPolicy: boolean;
  trustExceptions: string[];
  lines: { title: string; text: string }[];
}

export interface Stretch {
  from: string;
  to: string | null;
}

export interface Spread {
  name: string;
  uses: number;
  versions: string[];
  latest: string | null;
  common: Stretch[];
  ranges: { range: string; uses: number; admits: Stretch[]; locked: string[] }[];
}

export interface Audit {
  summary: Counts & {
    workspaces: number;
    packages: number;
    dependencies: number;
    float: Record<string, number>;
    filtered: boolean;
    online: boolean;
  };
  workspaces: { root: string; name: string; manager: string | null }[];
  rules: (Counts & { rule: string })[];
  riskiest: (Counts & { package: string | null; file: string })[];
  fragmented: Spread[];
  duplicated: { name: string; file: string; versions: { version: string; dependents: string[] }[] }[];
  locked: Locked[];
  protections: Protections[];
  unread: { file: string; reason: string }[];
  unasked: { package: string; cause: string }[];
  findings: Finding[];
  dependencies: Row[];
}

/** What the inventory is narrowed to. An absent or empty value narrows nothing. */
export interface Query {
  search?: string;
  workspace?: string;
  field?: string;
  exposure?: string;
  float?: string;
  rule?: string;
}
