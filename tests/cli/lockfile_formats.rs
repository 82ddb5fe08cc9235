//! One small project in every lockfile format: in step, changed, reformatted and broken.

use serde_json::{Value, json};

use crate::project::{NOTHING, Project, entries};

const NPM_1: &str = r#"{
  "lockfileVersion": 1,
  "dependencies": {
    "a": { "version": "1.1.0", "integrity": "sha512-0", "requires": { "@s/b": "^2.0.0" }, "dependencies": {
      "@s/b": { "version": "2.0.0", "integrity": "sha512-0" } } },
    "@s/b": { "version": "3.0.0", "integrity": "sha512-0" }
  }
}
"#;

const NPM_3: &str = r#"{
  "lockfileVersion": 3,
  "packages": {
    "": { "dependencies": { "@s\/b": "^3.0.0", "a": "^1.0.0" } },
    "node_modules/@s/b": { "version": "3.0.0", "integrity": "sha512-0" },
    "node_modules/a": { "version": "1.1.0", "integrity": "sha512-0", "dependencies": { "@s/b": "^2.0.0" } },
    "node_modules/a/node_modules/@s/b": { "version": "2.0.0", "integrity": "sha512-0" }
  }
}
"#;

const PNPM_6: &str = "lockfileVersion: '6.0'

settings:
  autoInstallPeers: true

dependencies:
  '@s/b':
    specifier: ^3.0.0
    version: 3.0.0
  a:
    specifier: ^1.0.0
    version: 1.1.0

packages:

  /@s/b@2.0.0:
    resolution: {integrity: sha512-0}

  /@s/b@3.0.0:
    resolution: {integrity: sha512-0}

  /a@1.1.0:
    resolution: {integrity: sha512-0}
    dependencies:
      '@s/b': 2.0.0
";

const PNPM_9: &str = "lockfileVersion: '9.0'

settings:
  autoInstallPeers: true

importers:

  .:
    dependencies:
      '@s/b':
        specifier: ^3.0.0
        version: 3.0.0
      a:
        specifier: ^1.0.0
        version: 1.1.0(p@1.0.0)

packages:

  '@s/b@2.0.0':
    resolution: {integrity: sha512-0}
    deprecated: |-
      It's gone:
      use 3
    os: [linux]

  '@s/b@3.0.0':
    resolution: {integrity: sha512-0}
    engines: {node: '>=18, <30'}

  a@1.1.0:
    resolution: {integrity: sha512-0}

snapshots:

  '@s/b@2.0.0': {}

  '@s/b@3.0.0': {}

  a@1.1.0(p@1.0.0):
    dependencies:
      '@s/b': 2.0.0
";

const YARN_1: &str = r#"# yarn lockfile v1

"@s/b@^2.0.0":
  version "2.0.0"
  integrity sha512-0

"@s/b@^3.0.0":
  version "3.0.0"
  integrity sha512-0

a@^1.0.0, "a@>=1, <2":
  version "1.1.0"
  integrity sha512-0
  dependencies:
    "@s/b" "^2.0.0"
"#;

const YARN_4: &str = r#"__metadata:
  version: 10

"@s/b@npm:^2.0.0":
  version: 2.0.0
  resolution: "@s/b@npm:2.0.0"
  checksum: 10c0/0
  linkType: hard

"@s/b@npm:^3.0.0":
  version: 3.0.0
  resolution: "@s/b@npm:3.0.0"
  checksum: 10c0/0
  linkType: hard

"a@npm:^1.0.0":
  version: 1.1.0
  resolution: "a@npm:1.1.0"
  dependencies:
    "@s/b": "npm:^2.0.0"
  checksum: 10c0/0
  linkType: hard

"app@workspace:.":
  version: 0.0.0-use.local
  resolution: "app@workspace:."
  dependencies:
    "@s/b": "npm:^3.0.0"
    a: "npm:^1.0.0"
  linkType: soft
"#;

const BUN: &str = r#"{
  "lockfileVersion": 1,
  "workspaces": { "": { "dependencies": { "@s/b": "^3.0.0", "a": "^1.0.0", }, }, },
  "packages": {
    "@s/b": ["@s/b@3.0.0", "", {}, "sha512-0"],
    "a": ["a@1.1.0", "", { "dependencies": { "@s/b": "^2.0.0" } }, "sha512-0"],
    "a/@s/b": ["@s/b@2.0.0", "", {}, "sha512-0"],
  }
}
"#;

const DENO: &str = r#"{
  "version": "5",
  "specifiers": { "npm:@s/b@3": "3.0.0", "npm:a@1": "1.1.0" },
  "npm": {
    "@s/b@2.0.0": { "integrity": "sha512-0" },
    "@s/b@3.0.0": { "integrity": "sha512-0" },
    "a@1.1.0": { "integrity": "sha512-0", "dependencies": ["@s/b@2.0.0"] }
  },
  "workspace": { "packageJson": { "dependencies": ["npm:@s/b@3", "npm:a@1"] } }
}
"#;

const ALL: [(&str, &str); 8] = [
    ("package-lock.json", NPM_1),
    ("package-lock.json", NPM_3),
    ("pnpm-lock.yaml", PNPM_6),
    ("pnpm-lock.yaml", PNPM_9),
    ("yarn.lock", YARN_1),
    ("yarn.lock", YARN_4),
    ("bun.lock", BUN),
    ("deno.lock", DENO),
];

fn project(range: &str, name: &str, text: &str) -> Project {
    Project::new(json!({ "name": "app", "dependencies": { "a": range, "@s/b": "^3.0.0" } }))
        .file(name, text)
}

/// As it is, with CRLF and a byte-order mark, and as a formatter leaves it.
fn spellings(text: &str) -> [String; 3] {
    let pretty = text
        .replace("{integrity: sha512-0}", "\n      {\n        integrity: sha512-0,\n      }")
        .replace("'@s/b'", "\"@s/b\"");
    let formatted = serde_json::from_str::<Value>(text).map_or(pretty, |json| json.to_string());
    [text.to_owned(), format!("\u{feff}{}", text.replace('\n', "\r\n")), formatted]
}

#[test]
fn every_format_is_compared_however_it_is_saved() {
    for (name, text) in
        ALL.into_iter().flat_map(|(name, text)| spellings(text).map(|spelling| (name, spelling)))
    {
        assert_eq!(project("^1.0.0", name, &text).findings(""), NOTHING, "{text}");
        assert_eq!(
            project("^2.0.0", name, &text).graded(""),
            ["warning stale-lockfile a"],
            "{text}"
        );
    }
}

#[test]
fn every_format_tells_who_asks_for_each_version() {
    for (name, text) in ALL {
        let audit = project("^1.0.0", name, text).run("audit --format json").json();
        let versions = &audit["duplicated"][0]["versions"];
        assert_eq!(versions[0], json!({ "version": "2.0.0", "dependents": ["a@1.1.0"] }), "{text}");
        assert!(
            [json!(["app"]), json!(["the root"])].contains(&versions[1]["dependents"]),
            "{text}: {versions}"
        );
    }
}

#[test]
fn a_broken_lockfile_is_one_finding() {
    for (name, text) in ALL {
        let cut_at_a_line = text[..text.rfind("1.1.0").unwrap()].rsplit_once('\n').unwrap().0;
        let conflict = text.replacen("\n", "\n<<<<<<< ours\n=======\n>>>>>>> theirs\n", 1);
        for broken in [&conflict, cut_at_a_line, "{", "\0\0\0"] {
            let found = project("^2.0.0", name, broken).graded("");
            // Version 6 of pnpm's format has no second list to show that a package is missing.
            let is_unseen = text == PNPM_6 && broken == cut_at_a_line;
            assert!(found == ["warning invalid-lockfile"] || is_unseen, "{broken}: {found:?}");
        }
    }
}

#[test]
fn a_newer_format_is_an_info_and_an_empty_yarn_lock_nothing() {
    for (name, text) in [
        ("package-lock.json", r#"{"lockfileVersion": 9}"#),
        ("pnpm-lock.yaml", "lockfileVersion: '27.0'\n"),
        ("yarn.lock", "__metadata:\n  version: 99\n"),
        ("bun.lock", r#"{"lockfileVersion": 9}"#),
        ("deno.lock", r#"{"version": "9"}"#),
    ] {
        assert_eq!(project("^1.0.0", name, text).graded(""), ["info invalid-lockfile"], "{text}");
    }
    assert!(entries(&project("^1.0.0", "yarn.lock", "").report("")).is_empty());
}

#[test]
fn a_duplicate_that_only_follows_its_parent_is_listed_last() {
    let tool = |version| json!({ "version": version, "dependencies": { "a-binary": version } });
    let packages = json!({
        "": { "dependencies": { "other": "1.0.0", "tool": "2.0.0" } },
        "node_modules/a-binary": { "version": "2.0.0" },
        "node_modules/other": { "version": "1.0.0", "dependencies": { "tool": "1.0.0" } },
        "node_modules/other/node_modules/a-binary": { "version": "1.0.0" },
        "node_modules/other/node_modules/tool": tool("1.0.0"),
        "node_modules/tool": tool("2.0.0"),
    });
    let project = Project::new(packages[""].clone())
        .json("package-lock.json", json!({ "lockfileVersion": 3, "packages": packages }));
    let audit = project.run("audit --format json").json();
    assert_eq!([0, 1].map(|nth| &audit["duplicated"][nth]["name"]), ["tool", "a-binary"]);
}
