//! Configs that build on others.

use serde_json::{Value, json};

use crate::project::*;

fn risky(config: Value) -> Project {
    Project::with_dependencies(json!({ "a": "*", "b": "latest", "c": "^0.0.3" })).config(config)
}

#[test]
fn later_wins_and_lists_add_up() {
    let ignore = |rule: &str| json!([{ "rule": rule, "reason": "known" }]);
    let base = json!({
        "rules": { "dist-tag": "off", "pinned-caret": "off", "banned-dependency": { "packages": { "a": "no" } } },
        "ignore": [{ "rule": "unbounded-range", "reason": "known" }, { "rule": "empty-range", "reason": "not needed here" }],
    });
    let own = json!({
        "extends": ["./policy/base.json", "./policy/strict.jsonc"],
        "rules": { "banned-dependency": { "severity": "warning", "packages": { "c": "no" } } },
        "ignore": ignore("pinned-caret"),
    });
    let project = risky(own).json("policy/base.json", base).file(
        "policy/strict.jsonc",
        r#"{"extends":["./base.json"],"rules":{"dist-tag":"info","pinned-caret":"error"}} // why"#,
    );
    assert_eq!(
        project.graded(""),
        ["info dist-tag b", "warning banned-dependency a", "warning banned-dependency c"]
    );
}

#[test]
fn an_installed_package_can_be_extended() {
    let off = |rule: &str| json!({ "rules": { rule: "off" } });
    let project = risky(json!({ "extends": ["@s/policy", "plain", "plain/more.json"] }))
        .json("node_modules/@s/policy/rangelint.json", off("dist-tag"))
        .json("node_modules/plain/package.json", json!({ "main": "index.json" }))
        .json("node_modules/plain/index.json", off("unbounded-range"))
        .json("node_modules/plain/more.json", off("pinned-caret"));
    assert_eq!(project.findings(""), NOTHING);
}

#[test]
fn what_cannot_be_extended_is_refused_at_its_place() {
    for (entry, words) in [
        ("./gone.json", "cannot find the config `./gone.json`"),
        ("gone", "run an install first"),
        ("bad.json", "start a path with `./`"),
        ("./loop.json", "loop.json: `./rangelint.json` is circular"),
        ("./bad.json", "bad.json: unknown rule `dist-tg`"),
    ] {
        risky(json!({ "extends": [entry] }))
            .json("loop.json", json!({ "extends": ["./rangelint.json"] }))
            .json("bad.json", json!({ "rules": { "dist-tg": "off" } }))
            .run("")
            .assert_refused(words);
    }
}

#[test]
fn each_project_fails_at_the_level_of_its_own_config() {
    let project = Project::empty()
        .json("lax/package.json", uses("a", "^0.0.3"))
        .json("strict/package.json", uses("b", "^0.0.3"))
        .file("strict/rangelint.jsonc", r#"{ "failOn": "warning" } // no surprises"#);
    assert_eq!(
        ["lax", "strict", "", "--fail-on error"].map(|arguments| project.run(arguments).code),
        [0, 1, 1, 0]
    );
    assert_eq!(project.findings("--quiet"), ["pinned-caret b"]);
}
