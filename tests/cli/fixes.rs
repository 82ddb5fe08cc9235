//! Fixes change what they should, and nothing else.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rangelint::{Range, Specifier};
use serde_json::{Value, json};

use crate::project::*;

const ALL: &str = "--fix --unsafe-fixes";

/// What each dependency allows, or its text where it has no range.
fn meanings(project: &Project) -> BTreeMap<String, Result<Range, String>> {
    let audit = project.run("audit --format json").json();
    let meaning = |row: &Value| {
        let text = row["specifier"].as_str().unwrap();
        (
            format!("{} {} {}", row["file"], row["field"], row["name"]),
            Specifier::parse(text).range().cloned().ok_or(text.into()),
        )
    };
    audit["dependencies"].as_array().unwrap().iter().map(meaning).collect()
}

/// Safe fixes keep every set of versions; all fixes parse, remove their finding and settle.
pub fn assert_fixes_hold(project: &Project) {
    let unread = |report: &Value| {
        names(report).iter().filter(|name| name.starts_with("invalid-manifest")).count()
    };
    let before = meanings(project);
    let first = project.report("");
    let after_safe = project.report("--fix");
    assert_eq!(meanings(project), before);
    assert_eq!(after_safe["summary"]["safeFixes"], 0);

    project.run(ALL);
    let settled = project.contents();
    let last = project.report("");
    assert_eq!(unread(&last), unread(&first));
    assert!(entries(&last).iter().all(|finding| finding["fix"].is_null()), "{last:#}");
    for fixed in entries(&after_safe).iter().filter(|finding| !finding["fix"].is_null()) {
        let is_same = |other: &Value| {
            ["rule", "file", "field", "dependency", "specifier"]
                .iter()
                .all(|&key| other[key] == fixed[key])
        };
        assert!(!entries(&last).iter().any(is_same), "{fixed:#}");
    }
    assert_eq!(project.report(ALL)["summary"]["fixed"], 0);
    assert_eq!(project.contents(), settled);
}

const SPECIFIER: &str = "(npm:z@)?((\\^|~|~>|=|v|>=|<|)[0-2](\\.[0-2](\\.[0-2](-rc)?)?)?(( |, | \\| | \\|\\| | - )(\\^|<|)[1-3]\\.0\\.0)?|\\*|latest)";

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn fixes_hold_for_any_workspace(
        members in prop::collection::vec(prop::collection::btree_map("[abxy_-]", SPECIFIER, 0..6), 3),
        manager in prop::sample::select(&[NPM, PNPM, BERRY]),
        styles in prop::sample::subsequence(&["caret", "tilde", "exact"], 0..3),
    ) {
        let style = if styles.is_empty() { json!("off") } else { json!({ "allow": styles }) };
        let rules = json!({ "range-style": style, "unsorted-dependencies": "info", "empty-section": "info", "missing-workspace-protocol": "info" });
        let project = ["a", "b", "c"].iter().zip(members).fold(Project::workspace(manager), |project, (name, dependencies)| {
            project.member(name, json!({ "dependencies": dependencies, "devDependencies": {} }))
        });
        assert_fixes_hold(&project.config(json!({ "rules": rules })));
    }
}

#[test]
fn only_the_edited_bytes_change() {
    let saved = |value: &str| {
        [
            b"\xEF\xBB\xBF{\r\n\t\"d\": \"caf\xE9\", \"n\": 1.50,\r\n\t\"dependencies\" :{\"a\":\"",
            value.as_bytes(),
            b"\"}}",
        ]
        .concat()
    };
    let project = Project::empty().file("package.json", saved("^0.0.3"));
    project.run("--fix");
    assert_eq!(project.contents(), [saved("0.0.3")]);
}

#[test]
fn yaml_keeps_comments_quotes_and_anchors() {
    let yaml = |a: &str, b: &str| {
        format!("# ☕\ncatalog:\n  a: {a} # why\n  b: {b}\n  c: &v ^0.0.3\n  d: *v\n")
    };
    let project = Project::new(json!({ "packageManager": PNPM }))
        .file("pnpm-workspace.yaml", yaml("\"^0.0.3\"", "1.2.3 - 2.3"));
    project.run("--fix");
    assert_eq!(project.read("pnpm-workspace.yaml"), yaml("\"0.0.3\"", "'>=1.2.3 <2.4.0'"));
}

#[test]
fn unsafe_fixes_need_their_flag() {
    let project = Project::with_dependencies(json!({ "a": ">=1.0.0, <2.0.0" }));
    assert!(project.run("--fix").stdout.contains("1 with `--fix --unsafe-fixes`"));
    assert!(project.run(ALL).stdout.contains("Applied 2 fixes."));
    assert_eq!(project.read_json("package.json")["dependencies"]["a"], "^1.0.0");
}

#[test]
fn a_diff_writes_nothing() {
    let project = Project::with_dependencies(json!({ "a": "^0.0.3" }));
    let before = project.contents();
    let run = project.run("--diff");
    assert!(run.stdout.starts_with("--- a/package.json\n+++ b/package.json\n@@"));
    assert!(run.stdout.contains("-    \"a\": \"^0.0.3\"\n+    \"a\": \"0.0.3\"\n"));
    assert_eq!(project.contents(), before);
}

#[test]
fn drift_is_fixed_only_in_the_selection() {
    let uses = |range: &str| json!({ "dependencies": { "x": range } });
    let project = Project::workspace(NPM)
        .member("a", uses("^1.0.0"))
        .member("b", uses("^1.0.0"))
        .member("c", uses("^1.5.0"));
    let ranges = || {
        ["a", "b", "c"].map(|name| {
            project.read_json(&format!("p/{name}/package.json"))["dependencies"]["x"].clone()
        })
    };
    project.run(&format!("{ALL} p/a"));
    assert_eq!(ranges(), ["^1.5.0", "^1.0.0", "^1.5.0"]);
    project.run(ALL);
    assert_eq!(ranges(), ["^1.5.0"; 3]);
}

#[test]
fn an_npm_override_changes_together_with_its_dependency() {
    let both = |text: &str| json!({ "packageManager": NPM, "dependencies": { "x": text }, "overrides": { "x": text } });
    let project = Project::new(both("^0.0.3"));
    assert_eq!(project.findings(ALL), NOTHING);
    assert_eq!(project.read_json("package.json"), both("0.0.3"));
}

#[test]
fn text_that_a_yarn_resolution_selects_is_left_alone() {
    let project = Project::new(
        json!({ "packageManager": BERRY, "dependencies": { "x": "^0.0.3" }, "resolutions": { "x@npm:^0.0.3": "1.0.0" } }),
    );
    assert_eq!(project.findings("--fix"), ["overridden-range x"]);
    assert_eq!(project.read_json("package.json")["dependencies"]["x"], "^0.0.3");
}

#[test]
fn empty_maps_go_with_their_commas() {
    for (before, after) in [
        (
            "{\n  \"dependencies\": {},\n  \"a\": 1,\n  \"devDependencies\": {\n  },\n  \"peerDependencies\": {}\n}\n",
            "{\n  \"a\": 1\n}\n",
        ),
        ("{ \"dependencies\": {}, \"devDependencies\": {} }", "{}"),
    ] {
        let project = Project::empty().file("package.json", before);
        project.run("--fix --rule empty-section=error");
        assert_eq!(project.read("package.json"), after);
    }
}

#[test]
fn sorting_follows_the_manager_and_spares_comments() {
    let manifest = |manager: &str, body: &str| {
        format!("{{\"packageManager\":\"{manager}\",\"dependencies\":{{{body}}}}}")
    };
    let given = r#""a-b":"1", "B":"2","a_b":"3""#;
    let commented = r#""b":"1", /* why */ "a":"2""#;
    for (manager, before, after) in [
        (NPM, given, r#""a_b":"3", "a-b":"1","B":"2""#),
        (BERRY, given, r#""B":"2", "a-b":"1","a_b":"3""#),
        (BUN, commented, commented),
    ] {
        let project = Project::empty().file("package.json", manifest(manager, before));
        project.run("--fix --rule unsorted-dependencies=error");
        assert_eq!(project.read("package.json"), manifest(manager, after));
    }
}
