//! `rangelint changes`

use serde_json::{Map, Value, json};

use crate::project::*;

fn report(project: &Project) -> Value {
    project.run("changes --format json").json()
}

/// The values of `keys` for each change, in the report's order.
fn changes(project: &Project, keys: &[&str]) -> Vec<String> {
    let line = |entry: &Value| {
        keys.iter().filter_map(|&key| entry[key].as_str()).collect::<Vec<_>>().join(" ")
    };
    report(project)["changes"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn each_change_is_classified_by_its_sets_of_versions() {
    let cases = [
        ("^4.1.0", "^4.1.0 || ^5.0.0", "widened now allows 5.x"),
        ("^3.22.0", ">=3.22.0", "widened now allows everything from 4.0.0 on"),
        ("~1.2.3", "^1.2.3", "widened now allows 1.x from 1.3.0"),
        ("1.2.3", "~1.2.3", "widened now allows 1.2.x from 1.2.4"),
        ("^2.0.0", "^2.0.0-rc.1", "widened now allows prereleases of 2.0.0"),
        ("^1.0.0", "next", "widened now whichever version has the dist-tag `next` at install time"),
        ("^1.2.3", "^1.2.7", "narrowed no longer allows 1.2.3 to 1.2.6"),
        ("^1.2.3", "^1.5.0", "narrowed no longer allows 1.2.3 to 1.4.x"),
        ("*", "^2.0.0", "narrowed no longer allows everything up to 1.x, everything from 3.0.0 on"),
        ("latest", "^2.0.0", "narrowed now allows only 2.x"),
        ("1 || 2", "2 || 3", "shifted now allows 3.x, and no longer allows 1.x"),
        ("^1.0.0", "^2.0.0", "replaced now allows 2.x: a new major"),
        (
            "^0.2.0",
            "^0.3.0",
            "replaced now allows 0.3.x: a new 0.x minor, which may have breaking changes",
        ),
        ("1.2.3", "1.2.2", "replaced now allows 1.2.2: a downgrade"),
        (
            "a/b#v1",
            "github:a/b#v2",
            "replaced now a git repository at `v2`, which can move to another commit",
        ),
        ("^1.0.0", "1.x", "respelled the same versions"),
        ("npm:b@^1", "npm:b@1.x", "respelled the same versions"),
        ("a/b#v1", "git+https://github.com/a/b.git#v1", "respelled the same as before"),
        ("file:x", "./x", "respelled the same as before"),
        ("^1.0.0", "npm:b@1.0.0", "source now `b` under another name: only 1.0.0"),
        ("^1.0.0", "workspace:^1.0.0", "source now a workspace member"),
        (
            "a/b#v1",
            "gitlab:a/b#v1",
            "source now a git repository at `v1`, which can move to another commit",
        ),
        (
            "https://h.example/1.tgz",
            "https://h.example/2.tgz",
            "source now the tarball that this address serves at install time",
        ),
    ];
    let [before, after]: [Map<String, Value>; 2] = [0, 1].map(|side| {
        cases
            .iter()
            .enumerate()
            .map(|(nth, case)| (format!("d{nth:02}"), [case.0, case.1][side].into()))
            .collect()
    });
    let project = Project::with_dependencies(before.into())
        .commit()
        .json("package.json", json!({ "dependencies": after }));
    let mut found = changes(&project, &["dependency", "change", "description"]);
    found.sort();
    let expected: Vec<String> =
        cases.iter().enumerate().map(|(nth, case)| format!("d{nth:02} {}", case.2)).collect();
    assert_eq!(found, expected);
}

fn edited_shop() -> Project {
    let project = Project::fixture("shop").commit().git("mv packages/cart packages/basket");
    let edit = |project: Project, file: &str, edits: &[(&str, &str)]| {
        let text = edits.iter().fold(project.read(file), |text, (old, new)| {
            assert!(text.contains(old), "{file}: {old}");
            text.replace(old, new)
        });
        project.file(file, text)
    };
    let admin = [
        (r#""zod": "^3.22.0""#, r#""zod": ">=3.22.0""#),
        (r#""lodash": "*""#, r#""left-pad": "^1.3.0""#),
        (r#""react": "^18.2.0""#, r#""react": "catalog:""#),
        ("^7.0.0", "7.x"),
    ];
    let lockfile = [
        ("'^3.22.0', version: 3.25.76", "'>=3.22.0', version: 4.1.0"),
        (&format!("  zod@3.25.76: {{ resolution: {{ integrity: {HASH} }} }}\n"), ""),
        ("  zod@3.25.76: {}\n", ""),
        ("clsx@2.1.1: {}", "clsx@https://fork.example/clsx.tgz: {}"),
        (
            "clsx@2.1.1: { resolution: {",
            "clsx@https://fork.example/clsx.tgz: { resolution: { tarball: 'https://fork.example/clsx.tgz',",
        ),
    ];
    let project =
        edit(edit(project, "apps/admin/package.json", &admin), "pnpm-lock.yaml", &lockfile);
    let project =
        edit(project, "packages/ui/package.json", &[("^2.1.1", "https://fork.example/clsx.tgz")]);
    edit(project, "pnpm-workspace.yaml", &[("^3.2.4", "^4.0.0")])
}

#[test]
fn the_riskier_come_first_in_every_format() {
    let project = edited_shop();
    let base = project.git_output("rev-parse HEAD");
    for format in ["terminal", "markdown", "json"] {
        let run = project.run(&format!("changes --format {format}"));
        assert_eq!(run.code, 0);
        insta::assert_snapshot!(format!("changes_{format}"), run.stdout.replace(&base, "COMMIT"));
    }
}

#[test]
fn an_entry_is_followed_to_another_field_or_file() {
    let overrides = json!({ "packageManager": PNPM, "pnpm": { "overrides": { "a>o": "1.0.0", "b>o": "1.0.0" } } });
    let project = Project::workspace(PNPM).json("package.json", overrides);
    let project = project.member("a", json!({ "devDependencies": { "x": "^1.0.0", "y": "^1.0.0" }, "engines": { "node": "20" } })).commit();
    let project = project
        .member(
            "a",
            json!({ "dependencies": { "x": "^1.0.0", "y": "*" }, "engines": { "node": "22" } }),
        )
        .json("package.json", json!({ "packageManager": PNPM }))
        .file("pnpm-workspace.yaml", "packages: [p/*]\noverrides:\n  b>o: 1.0.0\n");
    assert_eq!(
        changes(&project, &["change", "dependency", "selector", "fieldBefore", "field"]),
        [
            "widened y devDependencies dependencies",
            "moved o b>o pnpm.overrides overrides",
            "moved x devDependencies dependencies",
            "removed o a>o pnpm.overrides pnpm.overrides",
        ]
    );
}

#[test]
fn a_catalog_entry_is_one_change_with_its_users() {
    let catalog = |range: &str| format!("packages: [p/*]\ncatalog:\n  x: {range}\n");
    let project = Project::workspace(PNPM).file("pnpm-workspace.yaml", catalog("^1.0.0"));
    let project = project.member("a", uses("x", "catalog:")).member("b", uses("x", "catalog:"));
    let project = project.member("c", uses("x", "^2.0.0")).commit();
    let project =
        project.file("pnpm-workspace.yaml", catalog("^2.0.0")).member("c", uses("x", "catalog:"));
    assert_eq!(
        changes(&project, &["change", "file"]),
        ["replaced pnpm-workspace.yaml", "respelled p/c/package.json"]
    );
    assert_eq!(report(&project)["changes"][0]["users"], json!(["a", "b", "c"]));
}

#[test]
fn new_hosts_and_sources_in_the_lockfile_are_reported() {
    let lock = |entries: &[(&str, &str, &str)]| {
        let mut packages = json!({ "": {} });
        for (name, version, url) in entries {
            packages[format!("node_modules/{name}")] =
                json!({ "version": version, "resolved": url });
        }
        json!({ "lockfileVersion": 3, "packages": packages })
    };
    let a = ("a", "1.0.0", "https://r.example/a/-/a-1.0.0.tgz");
    let git = "git+ssh://git@g.example/c.git#abc";
    let project = Project::new(json!({}))
        .json("package-lock.json", lock(&[a, ("b", "1.0.0", "https://r.example/b/-/b-1.0.0.tgz")]));
    let project = project.commit().json(
        "package-lock.json",
        lock(&[
            a,
            ("b", "1.1.0", "https://other.example/b/-/b-1.1.0.tgz"),
            ("c", "1.0.0", git),
            ("d", "1.0.0", "https://r.example/d.tgz"),
        ]),
    );
    let sources = json!([{ "package": "c", "source": git }, { "package": "d", "source": "https://r.example/d.tgz" }]);
    let mut lockfiles = report(&project)["lockfiles"].take();
    lockfiles[0].as_object_mut().unwrap().remove("packages");
    assert_eq!(
        lockfiles,
        json!([{ "file": "package-lock.json", "added": 3, "removed": 1, "newHosts": ["g.example", "other.example"], "newSources": sources }])
    );
}

#[test]
fn a_broken_file_is_named_and_not_compared() {
    let project = Project::workspace(NPM).member("a", uses("x", "1")).file("p/b/package.json", "{");
    let project = project
        .file("p/c/package.json", "{")
        .commit()
        .member("b", uses("y", "1"))
        .file("p/a/package.json", "{");
    let run = project.run("changes");
    assert_eq!(run.code, 0);
    assert_eq!(
        run.stdout,
        "No specifier changed since `HEAD`.\n\
         `p/a/package.json` is unreadable, so it was not compared.\n\
         `p/b/package.json` was unreadable, so it was not compared.\n"
    );
}

#[test]
fn whole_packages_come_and_go_within_the_selection() {
    let project =
        Project::workspace(NPM).member("a", uses("x", "1")).member("kept", json!({})).commit();
    let project = project.git("rm -r p/a").member("b", uses("y", "1"));
    assert_eq!(
        changes(&project, &["change", "package", "before", "after"]),
        ["added b 1", "removed a 1"]
    );
    assert!(project.run_in("p/kept", "changes").stdout.starts_with("No specifier changed"));
    assert!(
        project
            .run("changes --exclude p/a --exclude p/b")
            .stdout
            .starts_with("No specifier changed")
    );
}
