use serde_json::{Value, json};

use super::client::*;

const UI: &str = "p/ui/package.json";
const STAR: &str = r#"{ "dependencies": { "a": "*" } }"#;

#[test]
fn unsaved_text_causes_and_clears_findings_in_other_files() {
    let mut client = workspace();
    assert_eq!(client.rules(), NOTHING);
    client.type_in(UI, &package("ui", "").replace("1.0.0", "2.0.0"));
    assert_eq!(client.rules(), ["p/app/package.json workspace-range-mismatch"]);
    let related = &client.diagnostics("p/app/package.json")[0]["relatedInformation"];
    assert_eq!(related[0]["location"]["uri"], client.uri(UI));
    client.close(UI);
    assert_eq!(client.rules(), NOTHING);
    client.type_in("pnpm-workspace.yaml", "packages: [p/*]\n");
    assert_eq!(client.rules(), ["p/app/package.json missing-catalog-entry"]);
}

#[test]
fn half_typed_json_gives_one_finding() {
    let mut client = workspace();
    for name in [UI, "package.json", "p/app/package.json"] {
        client.type_in(name, r#"{ "dependencies": { "a": "*", "b"#);
        assert_eq!(client.rules(), [format!("{name} invalid-manifest")]);
        client.close(name);
    }
}

#[test]
fn the_config_and_the_baseline_apply_and_a_bad_one_is_a_diagnostic() {
    let mut client = Client::start(&[("package.json", STAR)]);
    client.type_in("rangelint.json", r#"{ "rules": { "unbounded-range": "warning" } }"#);
    assert_eq!(client.diagnostics("package.json")[0]["severity"], 2);
    client.type_in("rangelint.json", r#"{ "rules": { "dist-tg": "off" } }"#);
    assert_eq!(client.rules(), ["rangelint.json -"]);
    let fault = &client.diagnostics("rangelint.json")[0];
    assert_eq!(fault["message"], "unknown rule `dist-tg`\nhelp: did you mean `dist-tag`?");
    assert_eq!(fault["range"]["start"]["character"], 13);
    client.close("rangelint.json");

    let entry = json!({ "file": "package.json", "rule": "unbounded-range", "field": "dependencies", "dependency": "a", "specifier": "*" });
    client.type_in(
        "rangelint-baseline.json",
        &json!({ "version": 1, "findings": [entry] }).to_string(),
    );
    assert_eq!(client.rules(), NOTHING);
    client.type_in("rangelint-baseline.json", "{");
    assert_eq!(client.rules(), ["rangelint-baseline.json -"]);
}

#[test]
fn a_change_on_disk_is_seen_when_it_is_announced_or_on_any_save() {
    let watching =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut client = Client::connect(&[("a/package.json", "{}")]).initialize(&[""], watching);
    assert_eq!(client.rules(), NOTHING);
    assert!(client.heard[0]["params"].to_string().contains("pnpm-lock.yaml"));
    let announce = |client: &mut Client, name: &str| {
        client.tell(
            "workspace/didChangeWatchedFiles",
            json!({ "changes": [{ "uri": client.uri(name), "type": 2 }] }),
        );
        client.rules()
    };
    client.write("b/package.json", STAR);
    assert_eq!(announce(&mut client, "b/package.json"), ["b/package.json unbounded-range"]);
    std::fs::remove_dir_all(client.path("b")).unwrap();
    assert_eq!(announce(&mut client, "b"), NOTHING);

    for (text, rules) in [
        ("{", &["a/package-lock.json invalid-lockfile"][..]),
        (r#"{ "lockfileVersion": 3, "packages": { "": {} } }"#, &[]),
    ] {
        client.write("a/package-lock.json", text);
        client.tell(
            "textDocument/didSave",
            json!({ "textDocument": { "uri": client.uri("README.md") } }),
        );
        assert_eq!(client.rules(), rules);
    }
}

#[test]
fn a_shared_config_is_used_once_it_is_installed() {
    let mut client = Client::start(&[
        ("package.json", STAR),
        ("rangelint.json", r#"{ "extends": ["policy"] }"#),
    ]);
    assert!(client.rules()[0].starts_with("rangelint.json"));
    client.write("node_modules/policy/rangelint.json", "{}");
    let change = json!({ "uri": client.uri("node_modules/policy"), "type": 1 });
    client.tell("workspace/didChangeWatchedFiles", json!({ "changes": [change] }));
    assert_eq!(client.rules(), ["package.json unbounded-range"]);
}

#[test]
fn folders_can_be_added_and_removed_and_a_bad_config_affects_only_its_own() {
    let files = [
        ("a/package.json", STAR),
        ("b/package.json", STAR),
        ("b/rangelint.json", "{"),
        ("c/package.json", STAR),
    ];
    let mut client = Client::connect(&files).initialize(&["a", "b", "missing"], json!({}));
    assert_eq!(client.rules(), ["a/package.json unbounded-range", "b/rangelint.json -"]);
    let [a, b, c] = ["a", "b", "c"].map(|name| json!({ "uri": client.uri(name), "name": name }));
    client.tell(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": [c, a], "removed": [b] } }),
    );
    assert_eq!(
        client.rules(),
        ["a/package.json unbounded-range", "c/package.json unbounded-range"]
    );
}

#[test]
fn a_workspace_in_two_folders_is_reported_once() {
    let files = [("package.json", r#"{ "workspaces": ["p/*"] }"#), (UI, STAR)];
    let mut client = Client::connect(&files).initialize(&["", "p/ui"], json!({}));
    assert_eq!(client.rules(), ["p/ui/package.json unbounded-range"]);
}

#[test]
fn any_open_manifest_is_linted_unless_it_is_excluded_or_installed() {
    let mut client = workspace();
    client.type_in("rangelint.json", r#"{ "exclude": ["old", "p/ui"] }"#);
    for name in [
        "example/package.json",
        "old/package.json",
        UI,
        "node_modules/a/package.json",
        "tsconfig.json",
    ] {
        client.type_in(name, STAR);
    }
    let only_own = |client: &mut Client| {
        client.rules().into_iter().filter(|shown| !shown.starts_with("p/app")).collect::<Vec<_>>()
    };
    assert_eq!(only_own(&mut client), ["example/package.json unbounded-range"]);
    client.close("example/package.json");
    assert_eq!(only_own(&mut client), NOTHING);

    let mut lone = Client::connect(&[]).initialize(&[], json!({}));
    lone.type_in("package.json", STAR);
    assert_eq!(lone.rules(), ["package.json unbounded-range"]);
}

#[cfg(unix)]
#[test]
fn a_file_that_was_opened_through_a_link_is_the_same_file() {
    let mut client = workspace();
    std::os::unix::fs::symlink(client.path("p/ui"), client.path("link")).unwrap();
    client.type_in("link/package.json", &package("ui", r#""a": "*""#));
    assert_eq!(client.rules(), ["link/package.json unbounded-range"]);
}

#[test]
fn columns_are_counted_as_the_client_counts_them() {
    let text = "{ \"é😀\": 1, \"dependencies\": { \"a\": \"*\",\r\n\"b\": \"*\" } }";
    for (encoding, bom, first) in [
        ("utf-16", "", 35),
        ("utf-16", "\u{feff}", 36),
        ("utf-8", "", 38),
        ("utf-8", "\u{feff}", 41),
    ] {
        let capabilities = json!({ "general": { "positionEncodings": [encoding] } });
        let mut client = Client::connect(&[]).initialize(&[""], capabilities);
        client.type_in("package.json", &format!("{bom}{text}"));
        let starts = |client: &mut Client| {
            Value::from_iter(
                client
                    .diagnostics("package.json")
                    .iter()
                    .map(|diagnostic| diagnostic["range"]["start"].clone()),
            )
        };
        let second = json!({ "line": 1, "character": 5 });
        assert_eq!(
            starts(&mut client),
            json!([{ "line": 0, "character": first }, second]),
            "{encoding}"
        );

        let range = json!({ "start": { "line": 0, "character": first + 1 }, "end": { "line": 0, "character": first + 2 } });
        let document = json!({ "uri": client.uri("package.json"), "version": 9 });
        client.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": "1" }] }));
        assert_eq!(starts(&mut client), json!([second]));
    }
}

#[test]
fn no_secret_is_sent_back() {
    let mut client = workspace();
    let secret = r#""a": "git+https://kim:hush@h.example/a.git""#;
    client.type_in("p/app/package.json", &package("app", secret));
    for method in ["hover", "completion", "codeAction"] {
        let answer =
            client.ask_at(method, UI, &package("ui", &secret.replace("kim", "k|im")), None);
        assert!(!answer.to_string().contains("hush"), "{answer}");
    }
    let heard = json!(client.heard).to_string();
    assert!(heard.contains("embedded-credentials") && !heard.contains("hush"));
}
