//! The version in use comes from the lockfile, or from nowhere.

use serde_json::{Value, json};

use crate::project::*;

const NPM_1: &str = r#"{"lockfileVersion":1,"dependencies":{"a":{"version":"4.1.2"},"b":{"version":"npm:c@2.1.0"}}}"#;
const NPM_3: &str = r#"{"packages":{"":{"dependencies":{"a":"*","b":"npm:c@latest"}},"node_modules/a":{"version":"4.1.2"},"node_modules/b":{"name":"c","version":"2.1.0"}}}"#;
const PNPM_6: &str = "lockfileVersion: '6.0'\ndependencies:\n  a:\n    specifier: '*'\n    version: 4.1.2(p@1.0.0)\n  b:\n    specifier: npm:c@latest\n    version: /c@2.1.0\n";
const PNPM_9: &str = "---\nlockfileVersion: '9.0'\nimporters:\n  .: {}\n---\nlockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:\n      a:\n        specifier: '*'\n        version: 4.1.2\n      b:\n        specifier: npm:c@latest\n        version: c@2.1.0\n";
const YARN_1: &str = "# yarn lockfile v1\n\na@*, a@^4:\n  version \"4.1.2\"\n  dependencies:\n    version \"9.9.9\"\n\n\"b@npm:c@latest\":\n  version \"2.1.0\"\n";
const YARN_4: &str = "__metadata:\n  version: 8\n\n\"a@npm:^4, a@npm:*\":\n  version: 4.1.2\n  resolution: \"a@npm:4.1.2\"\n  linkType: hard\n\n\"b@npm:c@latest\":\n  version: 2.1.0\n  resolution: \"c@npm:2.1.0\"\n  linkType: hard\n\n\"root@workspace:.\":\n  resolution: \"root@workspace:.\"\n  linkType: soft\n  dependencies:\n    a: \"npm:*\"\n    b: \"npm:c@latest\"\n";
const BUN_1: &str = r#"{"lockfileVersion":1,"workspaces":{"":{"dependencies":{"a":"*","b":"npm:c@latest",},},},"packages":{"a":["a@4.1.2","",{}],"b":["c@2.1.0"],}}"#;

const LOCKFILES: [(&str, &str); 8] = [
    ("package-lock.json", NPM_1),
    ("package-lock.json", NPM_3),
    ("npm-shrinkwrap.json", NPM_3),
    ("pnpm-lock.yaml", PNPM_6),
    ("pnpm-lock.yaml", PNPM_9),
    ("yarn.lock", YARN_1),
    ("yarn.lock", YARN_4),
    ("bun.lock", BUN_1),
];

fn fixed(project: Project) -> Value {
    project.run("--fix --unsafe-fixes");
    project.read_json("package.json")["dependencies"].clone()
}

#[test]
fn every_lockfile_gives_the_version_in_use() {
    for (name, text) in LOCKFILES {
        for text in [text.to_owned(), text.replace('\n', "\r\n")] {
            let project = Project::with_dependencies(json!({ "a": "*", "b": "npm:c@latest" }))
                .file(name, &text);
            assert_eq!(fixed(project), json!({ "a": "^4.1.2", "b": "npm:c@^2.1.0" }), "{text}");
        }
    }
}

#[test]
fn a_stale_or_broken_lockfile_gives_no_fix() {
    for (name, text) in LOCKFILES {
        let changed = json!({ "a": ">=5", "b": "npm:d@latest" });
        let same = json!({ "a": "*" });
        assert_eq!(
            fixed(Project::with_dependencies(changed.clone()).file(name, text)),
            changed,
            "{text}"
        );
        assert_eq!(
            fixed(
                Project::with_dependencies(same.clone())
                    .file(name, format!("{text}\n<<<<<<< HEAD\n["))
            ),
            same,
            "{text}"
        );
    }
}

#[test]
fn the_range_is_written_in_the_configured_style_and_never_widens() {
    let with = |range: &str, version: &str| {
        let lock = format!("# yarn lockfile v1\n\"a@{range}\":\n  version \"{version}\"\n");
        Project::with_dependencies(json!({ "a": range })).file("yarn.lock", lock)
    };
    assert_eq!(
        fixed(
            with("*", "4.1.2")
                .config(json!({ "rules": { "range-style": { "allow": ["tilde"] } } }))
        )["a"],
        "~4.1.2"
    );
    let exact = json!({ "rules": { "range-style": { "allow": ["exact"] } } });
    assert_eq!(fixed(with("^4.0.0", "4.1.2").config(exact.clone()))["a"], "4.1.2");
    assert_eq!(
        fixed(Project::with_dependencies(json!({ "a": "^4", "b": "^4.0.1" })).config(exact)),
        json!({ "a": "^4", "b": "4.0.1" })
    );
    assert_eq!(fixed(with("<4.5.0", "4.1.2"))["a"], "~4.1.2");
    assert_eq!(fixed(with("*", "0.0.3"))["a"], "0.0.3");
    assert_eq!(fixed(with("next", "5.0.0-rc.1"))["a"], "5.0.0-rc.1");
}

#[test]
fn members_and_catalogs_get_their_own_versions() {
    let star = json!({ "dependencies": { "x": "*" } });
    let lock = json!({ "packages": { "p/a": star, "p/b": star, "node_modules/x": { "version": "1.0.0" }, "p/b/node_modules/x": { "version": "2.0.0" } } });
    let report = Project::workspace(NPM)
        .member("a", star.clone())
        .member("b", star)
        .json("package-lock.json", lock)
        .report(LENIENT);
    assert_eq!(
        entries(&report).iter().map(|finding| &finding["fix"]["description"]).collect::<Vec<_>>(),
        ["write `^1.0.0`", "write `^2.0.0`"]
    );

    let pnpm = Project::with_dependencies(json!({ "x": "catalog:" }))
        .file("pnpm-workspace.yaml", "catalog:\n  x: latest\n")
        .file(
            "pnpm-lock.yaml",
            "lockfileVersion: '9.0'\nimporters: {}\ncatalogs:\n  default:\n    x: { specifier: latest, version: 3.0.0 }\n",
        );
    pnpm.run("--fix --unsafe-fixes");
    assert_eq!(pnpm.read("pnpm-workspace.yaml"), "catalog:\n  x: ^3.0.0\n");
}
