//! How a lockfile that is out of sync is reported. The verdicts are tested in frozen_installs.rs.

use serde_json::{Value, json};

use crate::project::{CLASSIC, HASH, NOTHING, PNPM, Project, entries, uses};

/// `importers` are folders, each with the range of `a` that is recorded.
fn pnpm_lock(importers: &[(&str, &str)]) -> String {
    let importer = |(folder, range): &(&str, &str)| {
        format!(
            "  {folder}:\n    dependencies:\n      a: {{ specifier: '{range}', version: 0.0.3 }}\n"
        )
    };
    format!(
        "lockfileVersion: '9.0'\nimporters:\n{}\
         packages:\n  a@0.0.3:\n    resolution: {{integrity: {HASH}}}\n\
         snapshots:\n  a@0.0.3: {{}}\n",
        importers.iter().map(importer).collect::<String>()
    )
}

fn pnpm(dependencies: Value) -> Project {
    Project::new(json!({ "packageManager": PNPM, "dependencies": dependencies }))
        .file("pnpm-lock.yaml", pnpm_lock(&[(".", "^0.0.3")]))
}

#[test]
fn the_differences_of_one_manifest_are_one_finding() {
    let report = pnpm(json!({ "b": "1.0.0", "c": "1.0.0", "d": "1.0.0" })).report("");
    let [finding] = entries(&report) else { panic!("{report}") };
    assert!(
        finding["message"].as_str().unwrap().ends_with("(and 3 more differences)"),
        "{finding}"
    );
    assert_eq!(finding["related"].as_array().unwrap().len(), 3);
}

#[test]
fn a_fix_run_reports_only_the_staleness_that_it_found() {
    let project =
        pnpm(json!({ "a": "^0.0.3" })).config(json!({ "rules": { "stale-lockfile": "error" } }));
    assert_eq!(project.run("--fix-named package.json").code, 0);
    assert_eq!(project.findings(""), ["stale-lockfile a"]);
    assert_eq!(
        pnpm(json!({ "a": "^0.0.3", "b": "1.0.0" })).findings("--fix"),
        ["stale-lockfile b"]
    );
}

#[test]
fn an_error_of_its_own_or_an_exclusion_silences_it() {
    assert_eq!(pnpm(json!({ "a": "^latest" })).findings(""), ["invalid-specifier a"]);
    assert_eq!(pnpm(json!({ "a": "0.0.3" })).findings("--exclude pnpm-lock.yaml"), NOTHING);
}

#[test]
fn naming_the_lockfile_lints_its_project() {
    assert_eq!(pnpm(json!({ "a": "0.0.3" })).findings("pnpm-lock.yaml"), ["stale-lockfile a"]);
}

#[test]
fn each_member_may_have_its_own() {
    let project = Project::workspace(PNPM)
        .file("pnpm-workspace.yaml", "packages: [p/*]\nsharedWorkspaceLockfile: false")
        .member("fresh", uses("a", "0.0.3"))
        .file("p/fresh/pnpm-lock.yaml", pnpm_lock(&[(".", "0.0.3")]))
        .member("stale", uses("a", "0.0.3"))
        .file("p/stale/pnpm-lock.yaml", pnpm_lock(&[(".", "~0.0.3")]));
    assert_eq!(
        project.values("", &["rule", "file"]),
        ["stale-lockfile p/stale/package.json", "unchecked-lockfile p/fresh/pnpm-lock.yaml"]
    );
}

#[test]
fn rush_has_one_for_each_subspace() {
    let projects = [("one", "default"), ("two", "side")].map(|(name, subspace)| json!({ "projectFolder": format!("p/{name}"), "subspaceName": subspace }));
    let project = Project::empty()
        .json("rush.json", json!({ "pnpmVersion": "10.0.0", "projects": projects }))
        .member("one", uses("a", "~0.0.3"))
        .file(
            "common/config/subspaces/default/pnpm-lock.yaml",
            pnpm_lock(&[("../../../p/one", "0.0.3")]),
        )
        .member("two", uses("a", "0.0.4"))
        .file(
            "common/config/subspaces/side/pnpm-lock.yaml",
            pnpm_lock(&[("../../../p/two", "0.0.3")]),
        );
    assert_eq!(
        project.values("--rule unchecked-lockfile=off", &["file", "help"]),
        ["p/two/package.json run `rush update`, and commit pnpm-lock.yaml"]
    );
}

#[test]
fn npm_misses_what_only_a_member_reaches() {
    let found = |root: Value, field: &str, npmrc: &str| {
        let packages = json!({
            "": root, "p/m": uses("a", "1.0.0"), "node_modules/m": { "link": true, "resolved": "p/m" },
            "node_modules/a": { "version": "1.0.0", "integrity": HASH, field: { "gone": "1.0.0" } },
        });
        let manifest = json!({ "packageManager": "npm@12.0.0", "workspaces": ["p/*"], "dependencies": root["dependencies"] });
        let project = Project::new(manifest).member("m", uses("a", "1.0.0")).file(".npmrc", npmrc);
        project
            .json("package-lock.json", json!({ "lockfileVersion": 3, "packages": packages }))
            .graded("")
    };
    assert_eq!(found(uses("a", "1.0.0"), "dependencies", ""), ["warning stale-lockfile gone"]);
    assert_eq!(found(json!({}), "dependencies", ""), ["warning lockfile-drift gone"]);
    assert_eq!(found(json!({}), "peerDependencies", ""), ["info lockfile-drift gone"]);
    assert_eq!(found(uses("a", "1.0.0"), "peerDependencies", ""), ["warning stale-lockfile gone"]);
    assert_eq!(found(uses("a", "1.0.0"), "peerDependencies", "legacy-peer-deps=true"), NOTHING);
}

#[test]
fn yarn_1_leaves_a_members_dependency_unlocked() {
    let project = Project::workspace(CLASSIC)
        .member("m", uses("a", "1.0.0"))
        .file("yarn.lock", "# yarn lockfile v1\n");
    assert_eq!(project.graded(""), ["warning lockfile-drift a"]);
}

#[test]
fn a_finding_in_the_lockfile_can_be_baselined_and_goes_stale() {
    let lock = |more: &str| {
        format!(
            "# yarn lockfile v1\na@1.0.0:\n  version \"1.0.0\"\n  resolved \"https://h.example/a.tgz\"\n{more}"
        )
    };
    let project = Project::with_dependencies(json!({ "a": "1.0.0" })).file("yarn.lock", lock(""));
    project.run("--write-baseline");
    assert_eq!(project.findings(""), NOTHING);
    let project = project.file("yarn.lock", lock(&format!("  integrity {HASH}\n")));
    project.run("--prune-baseline");
    assert!(!project.read("rangelint-baseline.json").contains("missing-integrity"));
}

#[test]
fn npm_may_settle_for_a_copy_further_up() {
    let locked = |version: &str| json!({ "version": version, "integrity": HASH });
    let found = |top: &str, range: &str| {
        let packages = json!({
            "": uses("a", top), "p/m": uses("a", "^2.0.0"), "node_modules/m": { "link": true, "resolved": "p/m" },
            "node_modules/a": locked(top), "p/m/node_modules/a": locked("2.0.0"),
        });
        Project::new(json!({ "packageManager": "npm@12.0.0", "workspaces": ["p/*"], "dependencies": { "a": top } }))
            .member("m", uses("a", range))
            .json("package-lock.json", json!({ "lockfileVersion": 3, "packages": packages }))
            .graded("--rule version-conflict=off --rule version-drift=off")
    };
    assert_eq!(found("1.0.0", "^1.0.0"), ["warning lockfile-drift a"]);
    assert_eq!(found("3.0.0", "^3.0.0"), ["warning lockfile-drift a"]);
    assert_eq!(found("1.0.0", "^1.1.0"), ["warning stale-lockfile a"]);

    let overridden = |top: &str| {
        let mut manifest = json!({ "dependencies": { "a": "1.0.0", "b": "1.0.0" } });
        let packages = json!({
            "": manifest, "node_modules/b/node_modules/c": locked("1.0.0"), "node_modules/c": locked(top),
            "node_modules/a": { "version": "1.0.0", "integrity": HASH, "dependencies": { "c": top } },
            "node_modules/b": { "version": "1.0.0", "integrity": HASH, "dependencies": { "c": "1.0.0" } },
        });
        manifest["overrides"] = json!({ "c": "2.0.0" });
        Project::new(manifest)
            .json("package-lock.json", json!({ "lockfileVersion": 3, "packages": packages }))
            .graded("")
    };
    assert_eq!(overridden("2.0.0"), ["warning lockfile-drift c"]);
    assert_eq!(overridden("3.0.0"), ["warning stale-lockfile c"]);
}

#[test]
fn bun_may_settle_for_the_version_of_an_alias() {
    let found = |before: &str, range: &str| {
        let asking = |range: &str| json!({ "dependencies": { "a": range, "old": "npm:a@1.0.0" } });
        let locked = |version: &str| json!([format!("a@{version}"), "", {}, HASH]);
        let lockfile = json!({
            "lockfileVersion": 1, "workspaces": { "": asking(before) },
            "packages": { "a": locked("2.0.0"), "old": locked("1.0.0") },
        });
        Project::new(asking(range)).json("bun.lock", lockfile).graded("")
    };
    assert_eq!(found("1 || 2", "^1.0.0"), ["warning lockfile-drift a"]);
    assert_eq!(found("1 || 2", "^1.1.0"), ["warning stale-lockfile a"]);
    assert_eq!(found("^2.0.0", "^1.0.0"), ["warning stale-lockfile a"]);
}
