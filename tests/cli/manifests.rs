//! Manifests as people save them.

use serde_json::json;

use crate::project::*;

fn saved(bytes: impl AsRef<[u8]>) -> Project {
    Project::empty().file("package.json", bytes)
}

#[test]
fn the_way_a_file_is_saved_does_not_move_a_finding() {
    let text = "{\n\t\"é\": 1,\n\t\"é\": \"é\", \"dependencies\": {\"a\": \"*\"}\n}";
    let legacy: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let variants = [
        text.into(),
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        legacy,
    ];
    for bytes in variants {
        let report = saved(bytes).report("");
        assert_eq!(entries(&report).iter().map(place).collect::<Vec<_>>(), ["package.json:3:34"]);
    }
}

#[test]
fn utf16_is_named_and_still_linted() {
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        for mark in ["", "\u{feff}"] {
            let project = saved(
                format!(r#"{mark}{{"dependencies":{{"a":"*"}}}}"#)
                    .encode_utf16()
                    .flat_map(unit)
                    .collect::<Vec<_>>(),
            );
            assert_eq!(project.findings(""), ["invalid-manifest", "unbounded-range a"]);
            assert!(project.run("").stdout.contains("UTF-16"));
        }
    }
}

#[test]
fn broken_json_is_explained_where_it_breaks() {
    for (text, cause, at) in [
        ("{\"a\": 1,\n}", "trailing comma", "1:8"),
        ("{\"a\": [1,]}", "trailing comma", "1:9"),
        ("{\n// why\n}", "unexpected comment", "2:1"),
        ("{\"a\": 1\n\"b\": 2}", "expected a comma", "1:7"),
        ("{'a': 1}", "single quotes", "1:2"),
        ("{“a”: 1}", "typographic quotes", "1:2"),
        ("{a: 1}", "expected a key in double quotes", "1:2"),
        ("{\"name\": \"a\n}", "line break", "1:12"),
        ("{\"name\": \"..\\a\"}", "invalid escape sequence", "1:14"),
        ("{\"a\": {\n", "unexpected end of file", "1:7"),
        ("{}}", "after the closing brace", "1:3"),
        ("{\n<<<<<<< HEAD\n}", "merge conflict", "2:1"),
        ("", "is empty", "1:1"),
        ("[]", "contains a list", "1:1"),
    ] {
        let report = saved(text).report("");
        let [finding] = entries(&report) else { panic!("{report:#}") };
        assert!(finding["message"].as_str().unwrap().contains(cause), "{finding:#}");
        assert_eq!(place(finding), format!("package.json:{at}"), "{text:?}");
    }
}

#[test]
fn bun_accepts_comments_and_keeps_the_first_duplicate_key() {
    let project = saved("{ // why\n'dependencies': {\"a\": \"*\", \"a\": \"1.0.0\",}}")
        .file("bunfig.toml", "");
    assert_eq!(project.findings(""), ["duplicate-key a", "unbounded-range a"]);
}

#[test]
fn only_the_map_that_wins_is_linted() {
    assert_eq!(
        saved(r#"{"dependencies":{"a":"*"},"dependencies":{"b":"*"}}"#).findings(""),
        ["duplicate-key", "unbounded-range b"]
    );
}

#[test]
fn wrong_types_matter_only_among_dependencies() {
    let manifest = json!({ "name": 1, "author": 7, "engines": [], "peerDependencies": null, "devDependencies": [], "dependencies": { "a": 1, "b": "*" } });
    assert_eq!(
        Project::new(manifest).findings(""),
        ["invalid-manifest", "invalid-manifest a", "unbounded-range b"]
    );
}

#[test]
fn pnpm_members_may_be_yaml_or_json5() {
    let project = Project::workspace(PNPM)
        .file("p/a/package.yaml", "dependencies:\n  x: '*'\n")
        .file("p/b/package.json5", "{dependencies: {y: '*'}}");
    assert_eq!(project.findings(""), ["unbounded-range x", "unbounded-range y"]);
}
