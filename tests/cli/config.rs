//! rangelint.json, and `rangelint init`.

use serde_json::{Value, json};

use crate::project::*;

fn two_members() -> Project {
    let risky = json!({ "dependencies": { "x": "*" }, "devDependencies": { "@types/y": "*" } });
    Project::workspace(NPM).member("a", risky.clone()).member("b", risky)
}

fn severities(report: &Value) -> String {
    entries(report)
        .iter()
        .map(|finding| finding["severity"].as_str().unwrap())
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn later_overrides_win_and_the_command_line_wins_over_all() {
    let project = two_members().config(json!({ "rules": { "unbounded-range": "info" }, "overrides": [
        { "packages": ["p/*", "!a"], "rules": { "unbounded-range": "error" } },
        { "fields": ["dev*"], "dependencies": ["@types/*"], "packages": ["p/b/**"], "rules": { "unbounded-range": "warning" } },
    ] }));
    assert_eq!(severities(&project.report("")), "info info error warning");
    assert_eq!(severities(&project.run_in("p/b", "--format json").json()), "error warning");
    assert_eq!(
        severities(&project.report("--rule unbounded-range=warning")),
        "warning warning warning warning"
    );
    assert_eq!(severities(&project.report("--no-config")), "error error error error");
}

#[test]
fn an_override_can_turn_a_policy_on_and_change_its_options() {
    let project = Project::new(json!({ "dependencies": { "a": "1.0.0" }, "devDependencies": { "b": "^1.0.0", "c": "1.0.0" } }))
        .config(json!({ "overrides": [{ "fields": ["devDependencies"], "rules": { "range-style": { "allow": ["exact"] } } }] }));
    assert_eq!(project.findings(""), ["range-style b"]);
}

#[test]
fn each_project_has_the_nearest_config() {
    let off = json!({ "dependencies": { "a": "*" }, "rangelint": { "rules": { "unbounded-range": "off" } } });
    let project = Project::empty()
        .config(json!({ "exclude": ["old"] }))
        .json("one/package.json", off)
        .json("two/package.json", json!({ "dependencies": { "b": "*" } }))
        .file("old/package.json", "{")
        .file("old/rangelint.json", "{")
        .json("ci/lax.json", json!({ "exclude": ["two", "old"] }));
    assert_eq!(project.findings(""), ["unbounded-range b"]);
    assert_eq!(project.findings("--config ci/lax.json"), ["unbounded-range a"]);
    project.run("--config gone.json").assert_refused("the file does not exist");
}

#[test]
fn a_bad_config_is_refused_with_its_place_and_a_suggestion() {
    let refusal = |text: &&str| {
        let run = Project::new(json!({})).file("rangelint.json", text).run("");
        assert_eq!((run.code, run.stdout.as_str()), (2, ""));
        run.stderr
    };
    insta::assert_snapshot!(
        [
            r#"{ "rulse": {} }"#,
            r#"{ "rules": { "unbounded-rang": "off" } }"#,
            r#"{ "rules": { "dist-tag": "warn" } }"#,
            r#"{ "rules": { "dist-tag": 0 } }"#,
            r#"{ "rules": { "dist-tag": { "allow": ["caret"] } } }"#,
            r#"{ "rules": { "range-style": { "allow": ["carret"] } } }"#,
            r#"{ "rules": { "required-version": { "versions": { "a": ">=1, <2" } } } }"#,
            r#"{ "exclude": "examples" }"#,
            r#"{ "exclude": ["a/[b"] }"#,
            r#"{ "overrides": [{ "fields": ["devDependency"], "rules": {} }] }"#,
            r#"{ "ignore": [{ "rule": "dist-tag" }] }"#,
            r#"{ "ignore": [{ "rule": "dist-tag", "reason": "r", "until": "2030-02-30" }] }"#,
            r#"{ "rules": {}, "rules": {} }"#,
            r#"{ "rules": {} "exclude": [] }"#,
        ]
        .iter()
        .map(refusal)
        .collect::<String>()
    );
}

#[test]
fn an_ignore_is_called_unused_only_by_a_run_that_saw_everything() {
    let ignore =
        |package: &str| json!({ "rule": "unbounded-range", "packages": [package], "reason": "r" });
    let project =
        two_members().config(json!({ "ignore": [ignore("a"), ignore("b"), ignore("gone")] }));
    assert_eq!(project.findings(""), ["unused-ignore"]);
    assert_eq!(project.report("")["summary"]["ignored"], 4);
    assert_eq!(project.findings("p/a"), NOTHING);
    assert_eq!(project.findings("--rule unbounded-range=off"), NOTHING);
}

#[test]
fn an_expired_ignore_hides_nothing() {
    let project = Project::with_dependencies(json!({ "a": "next" })).config(
        json!({ "ignore": [{ "rule": "dist-tag", "reason": "r", "until": "2020-01-01" }] }),
    );
    assert_eq!(project.findings("package.json"), ["dist-tag a", "unused-ignore"]);
}

#[test]
fn a_package_can_be_taken_out_of_a_comparison() {
    let uses = |range| json!({ "dependencies": { "x": range } });
    let project =
        || Project::workspace(NPM).member("a", uses("^1.0.0")).member("b", uses("^2.0.0"));
    for package in ["a", "b"] {
        let off = json!({ "overrides": [{ "packages": [package], "rules": { "version-conflict": "off" } }] });
        let ignored = json!({ "ignore": [{ "packages": [package], "rule": "version-conflict", "reason": "r" }] });
        assert_eq!(project().config(off).findings(""), NOTHING);
        assert_eq!(project().config(ignored).findings(""), NOTHING);
    }
}

#[test]
fn families_can_be_added() {
    let project = Project::with_dependencies(
        json!({ "@a/core": "^1.0.0", "@a/plugin-x": "^2.0.0", "@a/other": "^3.0.0" }),
    )
    .config(
        json!({ "rules": { "family-mismatch": { "families": [["@a/core", "@a/plugin-*"]] } } }),
    );
    assert_eq!(project.findings(""), ["family-mismatch @a/plugin-x"]);
}

#[test]
fn init_fits_the_repository_adds_no_finding_and_never_overwrites() {
    let project = Project::fixture("shop");
    let before = project.findings("");
    let run = project.run_in("packages/ui", "init");
    assert_eq!(run.code, 0);
    assert!(run.stdout.contains(r#""invalid-lockfile": "error""#), "{}", run.stdout);
    let written = project.read("rangelint.json");
    insta::assert_snapshot!(written);
    assert!(project.read_json("rangelint.json").is_object());
    assert_eq!(project.findings(""), before);
    project.run("init").assert_refused("already has a config");
    assert_eq!(project.read("rangelint.json"), written);
    Project::new(json!({ "rangelint": {} }))
        .run("init")
        .assert_refused("package.json already has a config");
}
