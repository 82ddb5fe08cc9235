use serde_json::{Value, json};

use super::client::*;

const UI: &str = "p/ui/package.json";

fn actions(client: &mut Client, name: &str, marked: &str) -> Vec<Value> {
    client.ask_at("codeAction", name, marked, Some("quickfix")).as_array().unwrap().clone()
}

#[test]
fn every_fix_is_offered_and_the_safe_ones_are_preferred() {
    for mut client in [workspace(), Client::start(&[(UI, "{}")])] {
        for (before, title, is_preferred, after) in [
            ("^0.0|.3", "pinned-caret: write `0.0.3`", true, "0.0.3"),
            (
                ">=1.0.0,| <2.0.0",
                "misread-range: write `>=1.0.0 <2.0.0` (changes which versions match)",
                false,
                ">=1.0.0 <2.0.0",
            ),
        ] {
            let with = |specifier: &str| package("ui", &format!(r#""a": "{specifier}""#));
            let fix = actions(&mut client, UI, &with(before)).remove(0);
            assert_eq!((&fix["title"], &fix["isPreferred"]), (&json!(title), &json!(is_preferred)));
            client.apply(&fix);
            assert_eq!(client.texts[UI], with(after));
        }
        assert_eq!(actions(&mut client, UI, &package("u|i", r#""a": "^0.0.3""#)).len(), 0);
    }
}

#[test]
fn fix_all_takes_every_round_of_safe_fixes_in_this_file_only() {
    let mut client = workspace();
    client.type_in("rangelint.json", r#"{ "rules": { "unsorted-dependencies": "warning" } }"#);
    let marked =
        "|{\n\"name\": \"ui\",\n\"dependencies\": {\n\"c\": \"^0.0.3\",\n\"b\": \">=1, <2\"\n}\n}";
    let all = client.ask_at("codeAction", UI, marked, Some("source.fixAll"));
    assert_eq!(all[0]["edit"]["documentChanges"].as_array().unwrap().len(), 1);
    client.apply(&all[0]);
    assert_eq!(
        client.texts[UI],
        "{\n\"name\": \"ui\",\n\"dependencies\": {\n\"b\": \">=1, <2\",\n\"c\": \"0.0.3\"\n}\n}"
    );
}

#[test]
fn a_fix_also_updates_the_lockfile() {
    let entry = |key: &str| format!("{key}:\n  version \"1.1.0\"\n");
    let manifest = package("app", r#""a": "=1.1.0""#);
    for kind in ["quickfix", "source.fixAll"] {
        let lockfile = entry(r#"a@=1.1.0"#);
        let mut client = Client::start(&[("package.json", &manifest), ("yarn.lock", &lockfile)]);
        let marked = manifest.replace('=', "=|");
        let actions = client.ask_at("codeAction", "package.json", &marked, Some(kind));
        client.apply(&actions[0]);
        assert_eq!(client.texts["yarn.lock"], entry("a@1.1.0"));
    }
}

#[test]
fn nothing_is_offered_while_the_members_are_unknown() {
    let mut client = workspace();
    client.type_in("pnpm-workspace.yaml", "packages: [");
    assert_eq!(actions(&mut client, UI, &package("ui", r#""a": "^0.|0.3""#)).len(), 0);
}

#[test]
fn ignoring_writes_the_entry_wherever_the_config_is() {
    for (file, before) in [
        ("rangelint.json", None),
        ("rangelint.json", Some("{}")),
        ("rangelint.jsonc", Some("{\n\t// Ours.\n\t\"ignore\": [],\n}\n")),
        (
            "package.json",
            Some("{\n  \"packageManager\": \"pnpm@10.34.0\",\n  \"rangelint\": {}\n}\n"),
        ),
    ] {
        let mut client = workspace();
        before.iter().for_each(|text| client.type_in(file, text));
        let ignore = actions(&mut client, UI, &package("ui", r#""a": "*|", "b": "*""#)).remove(0);
        assert_eq!(ignore["title"], "unbounded-range: ignore this finding");
        assert_eq!(ignore["edit"]["documentChanges"][0]["kind"] == "create", before.is_none());
        client.apply(&ignore);
        assert_eq!(client.rules(), ["p/ui/package.json unbounded-range"], "{}", client.texts[file]);
        assert!(
            client.texts[file].contains("TODO")
                && client.texts[file].contains("// Ours.") == file.ends_with('c')
        );
    }
}

#[test]
fn ignoring_covers_a_conflict_a_catalog_entry_and_an_odd_name() {
    for (name, marked) in [
        (UI, package("ui", r#""x": "^1.|0.0""#)),
        ("pnpm-workspace.yaml", "packages: [p/*]\ncatalog:\n  zod: lat|est\n".into()),
        ("p/odd/package.json", package("![a]", r#""a": "*|""#)),
    ] {
        let mut client = workspace();
        let ignore = actions(&mut client, name, &marked).pop().unwrap();
        client.apply(&ignore);
        assert_eq!(client.rules(), NOTHING, "{}", client.texts["rangelint.json"]);
    }
}
