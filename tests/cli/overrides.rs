//! Overrides and resolutions.

use serde_json::{Value, json};

use crate::project::*;

fn under(manager: &str, mut manifest: Value) -> Project {
    manifest["packageManager"] = manager.into();
    Project::new(manifest)
}

#[test]
fn npm_compares_text_with_the_roots_dependency() {
    let found = |overrides: Value| {
        under(NPM, json!({ "dependencies": { "a": "^1.0.0" }, "overrides": overrides }))
            .findings("")
    };
    for fine in [
        json!({ "a": "^1.0.0" }),
        json!({ "a": "$a" }),
        json!({ "a@^2": "2.1.0" }),
        json!({ "b": { "a": "2.0.0" } }),
        json!({ "a": { "b": "1.0.0" } }),
    ] {
        assert_eq!(found(fine), NOTHING);
    }
    for refused in
        [json!({ "a": "1.x" }), json!({ "a@1.2": "1.2.0" }), json!({ "a": { ".": "1.2.0" } })]
    {
        assert_eq!(found(refused), ["invalid-override a"]);
    }
    assert_eq!(
        found(json!({ "b": { ".": "latest", "c": { "d": "-" } } })),
        ["dist-tag b", "dist-tag d"]
    );
}

#[test]
fn each_manager_has_its_own_keys() {
    let (refused, ignored): (&[&str], &[&str]) =
        (&["invalid-override a"], &["ineffective-override a"]);
    for (manager, key, expected) in [
        (NPM, "p>a", refused),
        (NPM, "p/a", refused),
        (PNPM, "p@1>a@>1", &[]),
        (PNPM, "**/a", refused),
        (CLASSIC, "p/**/a", &[]),
        (CLASSIC, "a@1", refused),
        (BERRY, "@s/p/a@npm:^1", &[]),
        (BERRY, "p>a", ignored),
        (BERRY, "p/q/a", ignored),
        (BUN, "p>a", &[]),
    ] {
        let field = if manager == NPM { "overrides" } else { "resolutions" };
        assert_eq!(
            under(manager, json!({ field: { key: "1.0.0" } })).findings(""),
            expected,
            "{manager} {key}"
        );
    }
}

#[test]
fn each_manager_reads_its_own_fields() {
    let map = json!({ "a": "1.0.0" });
    let unread = |manager| {
        let project = under(
            manager,
            json!({ "overrides": map, "resolutions": map, "pnpm": { "overrides": map } }),
        );
        let report = project.file("pnpm-workspace.yaml", "overrides:\n  a: 1.0.0\n").report("");
        let field = |finding: &Value| {
            format!(
                "{}{}",
                if finding["file"] == "package.json" { "" } else { "yaml " },
                finding["field"].as_str().unwrap()
            )
        };
        entries(&report).iter().map(field).collect::<Vec<_>>()
    };
    assert_eq!(unread(NPM), ["pnpm.overrides", "resolutions"]);
    assert_eq!(unread(BERRY), ["overrides", "pnpm.overrides"]);
    assert_eq!(unread(BUN), ["pnpm.overrides", "resolutions"]);
    assert_eq!(unread(PNPM), ["overrides", "yaml overrides"]);
    assert_eq!(unread("pnpm@11.0.0"), ["overrides", "pnpm.overrides", "resolutions"]);
}

#[test]
fn an_override_can_use_a_catalog_a_reference_or_a_sibling() {
    let yaml = "packages: [p/*]\ncatalog:\n  a: ^1.0.0\noverrides:\n  a: 'catalog:'\n  b: $gone\n  c: '-'\n  ui: workspace:*\n";
    let project =
        Project::workspace(PNPM).file("pnpm-workspace.yaml", yaml).member("ui", json!({}));
    assert_eq!(
        project.member("app", json!({ "dependencies": { "ui": "^9.0.0" } })).findings(""),
        ["invalid-override b", "overridden-range ui"]
    );
}

#[test]
fn pnpm_refuses_npms_nesting() {
    let manifest = json!({ "pnpm": { "overrides": { "a": { "b": "1.0.0" } } } });
    assert_eq!(under(PNPM, manifest).findings(""), ["invalid-override a"]);
}

#[test]
fn a_key_with_an_empty_range_overrides_until_pnpm_gives_it_a_meaning() {
    let findings = |manager: &str| {
        let yaml = "packages: [p/*]\noverrides:\n  a@: 2.0.0\n";
        Project::workspace(manager)
            .file("pnpm-workspace.yaml", yaml)
            .member("app", uses("a", "^1.0.0"))
            .findings("")
    };
    assert_eq!(findings(PNPM), ["overridden-range a"]);
    assert_eq!(findings("pnpm@11.13.0"), NOTHING);
}

#[test]
fn deno_drops_every_override_over_one_that_it_cannot_read() {
    for (odd, rule) in [
        (json!("why not"), "ineffective-override"),
        (json!({ "c": "file:c" }), "ineffective-override"),
        (json!("$gone"), "ineffective-override"),
        (json!("$a"), "overridden-range"),
    ] {
        let manifest =
            json!({ "dependencies": { "a": "^1.0.0" }, "overrides": { "a": "2.0.0", "b": odd } });
        assert_eq!(under("deno@2.9.6", manifest).values("", &["rule"]), [rule]);
    }
}
