use serde_json::{Value, json};

use super::client::*;

const UI: &str = "p/ui/package.json";
const APP: &str = "p/app/package.json";

#[test]
fn hover_says_what_an_entry_means_and_where_it_leads() {
    let mut client = workspace();
    client.type_in(
        "pnpm-workspace.yaml",
        "packages: [p/*]\ncatalog:\n  zod: ^3.22.0\noverrides:\n  o: 1.5.0\n",
    );
    let importers =
        "importers:\n  p/ui:\n    dependencies:\n      x: { specifier: ^0.0.3, version: 0.0.3 }\n";
    client.type_in("pnpm-lock.yaml", &format!("lockfileVersion: '9.0'\n{importers}"));
    let entries = [
        r#""x": "^0.|0.3""#,
        r#""z|od": "catalog:""#,
        r#""app": "work|space:*""#,
        r#""o": "|^1.0.0""#,
        r#""b": "npm:a@|>=1, <2""#,
    ];
    let hovers = entries.map(|entry| {
        let hover = client.ask_at("hover", UI, &package("ui", entry), None);
        hover["contents"]["value"].as_str().unwrap().to_owned()
    });
    insta::assert_snapshot!(hovers.join("\n\n"));
    assert_eq!(client.ask_at("hover", UI, &package("u|i", ""), None), Value::Null);
}

#[test]
fn hover_is_inert_markdown_and_works_beside_a_bad_config() {
    let markdown = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
    let mut client = Client::connect(&[("rangelint.json", "{")]).initialize(&[""], markdown);
    let hover =
        client.ask_at("hover", "package.json", &package("a", r#""b": "file:|`[x](y)""#), None);
    assert_eq!(hover["contents"]["kind"], "markdown");
    let events = pulldown_cmark::Parser::new(hover["contents"]["value"].as_str().unwrap());
    assert!(!format!("{:?}", events.collect::<Vec<_>>()).contains("Link"));
}

#[test]
fn a_definition_is_the_catalog_entry_or_the_sibling() {
    let mut client = workspace();
    for (entry, file, line, character) in [
        (r#""zod": "cata|log:""#, "pnpm-workspace.yaml", 2, 2),
        (r#""ui": "work|space:*""#, UI, 0, 10),
    ] {
        let location = client.ask_at("definition", APP, &package("app", entry), None);
        assert_eq!(location["uri"], client.uri(file));
        assert_eq!(location["range"]["start"], json!({ "line": line, "character": character }));
    }
    assert_eq!(
        client.ask_at("definition", APP, &package("app", r#""x": "^|1""#), None),
        Value::Null
    );
}

#[test]
fn completion_offers_what_the_workspace_has_even_in_broken_json() {
    let mut client = workspace();
    client.type_in(
        "pnpm-workspace.yaml",
        "packages: [p/*]\ncatalog: { zod: ^3.22.0 }\ncatalogs: { next: { zod: ^4.0.0 } }",
    );
    for (entry, expected) in [
        (r#""|""#, &["app", "zod"][..]),
        (r#""x": "|""#, &["^2.0.0"]),
        (r#""x": |"#, &["\"^2.0.0\""]),
        (r#""zod": "cat|"#, &["catalog:", "catalog:next"]),
        (r#""app": "|""#, &["workspace:^", "workspace:*"]),
        (r#""unknown": "|""#, &[]),
    ] {
        let items = client.ask_at("completion", UI, &package("ui", entry), None);
        let texts: Vec<&Value> =
            items.as_array().unwrap().iter().map(|item| &item["textEdit"]["newText"]).collect();
        assert_eq!(json!(texts), json!(expected), "{entry}");
    }
}
