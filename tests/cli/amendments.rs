//! Patches and package extensions.

use serde_json::{Value, json};

use crate::project::{BERRY, BUN, LENIENT, NOTHING, NPM, PNPM, Project};

fn patched(manager: &str, range: &str, key: &str) -> Project {
    Project::new(json!({ "packageManager": manager, "dependencies": { "a": range }, "patchedDependencies": { key: "a.patch" } })).file("a.patch", "")
}

fn lockfile(asked: &str, versions: [&str; 2]) -> Value {
    let [own, nested] = versions.map(|version| json!({ "version": version }));
    let packages = json!({ "": { "dependencies": { "a": asked } }, "node_modules/a": own, "node_modules/b/node_modules/a": nested });
    json!({ "lockfileVersion": 3, "packages": packages })
}

#[test]
fn a_list_counts_only_where_the_manager_reads_it() {
    for (manager, is_read) in
        [(NPM, false), ("npm@12.0.0", true), (PNPM, false), (BERRY, false), (BUN, true)]
    {
        assert_eq!(
            patched(manager, "1.0.0", "a@1.0.0").findings("").is_empty(),
            is_read,
            "{manager}"
        );
    }
    let in_member = Project::workspace(BUN)
        .member("app", json!({ "patchedDependencies": { "a@1.0.0": "gone.patch" } }));
    assert_eq!(in_member.findings(""), ["ineffective-patch"]);
    assert_eq!(in_member.file("p/app/bun.lock", "{}").findings(""), ["unchecked-lockfile"]);
}

#[test]
fn a_key_is_checked_against_the_versions_in_use() {
    let found = |range, key, locked: Option<Value>| {
        let project = patched("npm@12.0.0", range, key);
        locked
            .into_iter()
            .fold(project, |project, locked| project.json("package-lock.json", locked))
            .findings(&format!("{LENIENT} --rule invalid-lockfile=off"))
    };
    let stale = ["ineffective-patch a"];
    assert_eq!(found("^1.0.0", "a@1.2.0", None), NOTHING);
    assert_eq!(found("^2.0.0", "a@1.2.0", None), stale);
    assert_eq!(found("^1.0.0", "a@1.2.0", Some(lockfile("^1.0.0", ["1.3.0", "0.1.0"]))), stale);
    assert_eq!(
        found("^2.0.0", "a@1.2.0", Some(lockfile("^2.0.0", ["2.0.0", "1.2.0"]))),
        NOTHING,
        "another package uses it"
    );
    assert_eq!(
        found("^2.0.0", "a@2.0.0", Some(lockfile("^1.0.0", ["1.3.0", "0.1.0"]))),
        NOTHING,
        "the install is yet to run"
    );
    assert_eq!(found("^2.0.0", "a@1.2.0", Some(json!("unreadable"))), NOTHING);
    assert_eq!(patched(BUN, "^1.0.0", "a@^1.0.0").findings(""), stale);
}

#[test]
fn a_patch_file_must_exist() {
    let project = patched(BUN, "1.0.0", "a@1.0.0");
    std::fs::remove_file(project.path("a.patch")).unwrap();
    assert_eq!(project.graded(""), ["warning missing-path a"]);
}

#[test]
fn ranges_in_an_extension_are_warnings_at_most() {
    let extensions = "packageExtensions:\n  a@1:\n    dependencies: {b: '*', c: '^latest', d: '*'}\n    peerDependencies: {e: '*'}";
    let project = Project::workspace(PNPM)
        .file("pnpm-workspace.yaml", format!("overrides: {{d: 1.0.0}}\n{extensions}"));
    assert_eq!(project.graded(""), ["warning invalid-specifier c", "warning unbounded-range b"]);
    let project = project.config(json!({ "overrides": [{ "fields": ["packageExtensions"], "rules": { "unbounded-range": "error" } }] }));
    assert_eq!(project.run("").code, 1);
}
