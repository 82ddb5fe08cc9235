//! What depends on the manager's release, and on what we cannot know of it.

use serde_json::{Value, json};

use crate::project::{BUN, CLASSIC, NOTHING, NPM, Project, uses};

fn pnpm(version: &str, dependencies: Value, settings: &str) -> Project {
    Project::new(
        json!({ "packageManager": format!("pnpm@{version}"), "dependencies": dependencies }),
    )
    .file("pnpm-workspace.yaml", format!("packages: [p/*]\n{settings}"))
    .member("filler", json!({}))
}

#[test]
fn a_form_is_refused_only_by_the_releases_that_lack_it() {
    for (settings, before, since, refusal) in [
        (
            "catalog: {mode: strict, entries: {a: ^1.0.0}}",
            "12.23.0",
            "12.24.0",
            "error invalid-manifest",
        ),
        ("catalog: {a: 'workspace:*'}", "11.25.0", "11.26.0", "error invalid-specifier a"),
        ("catalog: {a: 'link:p/a'}", "12.5.0", "12.6.0", "error invalid-specifier a"),
        (
            "catalog: {a: ^1.0.0}\noverrides: {'b:prod': 1.0.0}",
            "12.16.0",
            "12.17.0",
            "error invalid-override b",
        ),
        (
            "catalog: {a: ^1.0.0}\noverrides: {'@s/*': 1.0.0}",
            "12.16.0",
            "12.17.0",
            "warning ineffective-override @s/*",
        ),
    ] {
        let loud = |version| {
            let project =
                pnpm(version, json!({ "a": "catalog:" }), settings).member("a", json!({}));
            project.graded("--rule unlinked-sibling=off")
        };
        assert_eq!(loud(before), [refusal], "{settings}");
        assert_eq!(loud(since), NOTHING, "{settings}");
    }
}

#[test]
fn a_package_may_have_the_name_of_a_setting() {
    let project = pnpm("12.29.0", json!({ "mode": "catalog:" }), "catalog: {mode: '*'}");
    assert_eq!(project.findings(""), ["unbounded-range mode"]);
}

#[test]
fn groups_and_wildcards_cover_what_they_select() {
    let found = |key: &str| {
        let project = pnpm("12.29.0", json!({}), &format!("overrides: {{'{key}': 1.0.0}}"));
        project
            .member(
                "app",
                json!({ "dependencies": { "@s/a": "*" }, "devDependencies": { "@s/b": "*" } }),
            )
            .findings("")
    };
    assert_eq!(found("@s/*"), NOTHING);
    assert_eq!(found("a*>@s/*"), NOTHING);
    assert_eq!(found("@s/*:prod"), ["unbounded-range @s/b"]);
    assert_eq!(found("other*>@s/*").len(), 2);
}

#[test]
fn a_later_major_gets_a_warning_that_says_why() {
    let project = pnpm(
        "99.0.0",
        json!({ "a": "catalog:", "b": "portal:.", "c": "*" }),
        "overrides: {'d:someday': 1.0.0}",
    );
    assert_eq!(
        project.graded(""),
        [
            "error unbounded-range c",
            "warning invalid-override d:someday",
            "warning missing-catalog-entry a",
            "warning unsupported-protocol b"
        ]
    );
    assert_eq!(
        project
            .run("--format short")
            .stdout
            .matches("the newest release that rangelint knows")
            .count(),
        3
    );
    assert_eq!(
        project.file("pnpm-workspace.yaml", "a: [").run("--rule unbounded-range=off").code,
        1
    );
}

#[test]
fn what_a_hook_may_supply_is_not_missing() {
    let wants = json!({ "a": "catalog:", "b": "own:1" });
    assert_eq!(pnpm("10.34.0", wants.clone(), "").findings("").len(), 2);
    assert_eq!(pnpm("10.34.0", wants.clone(), "").file(".pnpmfile.cjs", "").findings(""), NOTHING);
    assert_eq!(pnpm("10.34.0", wants, "configDependencies: {shared: 1.0.0}").findings(""), NOTHING);

    let found = |keys: &str| {
        pnpm(
            "12.29.0",
            json!({ "a": "workspace:*" }),
            &format!("include: {{shared/all.yaml: {keys}}}"),
        )
        .findings("")
    };
    assert_eq!(found("'*'"), NOTHING);
    assert_eq!(found("[catalog]"), ["unknown-workspace-package a"]);
}

#[test]
fn a_named_registry_is_checked_and_an_unknown_one_reported() {
    let found = |specifier: &str, settings: &str| {
        pnpm("11.29.0", json!({ "a": specifier }), settings).graded("")
    };
    assert_eq!(
        found("work:*", "namedRegistries: {work: 'https://h.example'}"),
        ["error unbounded-range a"]
    );
    assert_eq!(found("work:^1", "registries: {'https://h.example': {prefix: work}}"), NOTHING);
    assert_eq!(found("work:^1", ""), ["warning unsupported-protocol a"]);
    assert_eq!(found("worksapce:*", ""), ["error unsupported-protocol a"]);
}

#[test]
fn a_fix_keeps_a_revision() {
    let project = pnpm("12.0.0", json!({ "a": "1.2.3+r1", "b": "1.2.3+build" }), "");
    project.run("--fix");
    assert_eq!(
        project.read_json("package.json")["dependencies"],
        json!({ "a": "1.2.3+r1", "b": "1.2.3" })
    );
}

#[test]
fn a_message_claims_no_reading_that_the_manager_lacks() {
    let message = |version| {
        pnpm(version, json!({ "a": "^1.0.0 || latest" }), "").values("", &["message"]).remove(0)
    };
    assert!(message("11.0.0").starts_with("pnpm reads"));
    assert!(message("12.0.0").starts_with("npm reads"));
}

#[test]
fn the_range_in_a_parents_key_is_an_override_to_npm() {
    let found = |key: &str| {
        let overrides = json!({ key: { "b": "1.0.0" } });
        Project::new(json!({ "packageManager": NPM, "dependencies": { "a": "^3.0.1" }, "overrides": overrides })).findings("")
    };
    assert_eq!(found("a@3.0.1"), ["invalid-override a"]);
    assert_eq!([found("a@^3.0.1"), found("a@2"), found("a")], [NOTHING; 3]);
}

#[test]
fn an_unresolved_reference_covers_nothing() {
    for (manager, field) in [(BUN, "overrides"), (CLASSIC, "resolutions")] {
        let root =
            json!({ "packageManager": manager, "workspaces": ["p/*"], field: { "a": "$gone" } });
        let project = Project::new(root).member("app", uses("a", "*"));
        assert_eq!(project.graded(""), ["error unbounded-range a", "warning invalid-override a"]);
    }
}

#[test]
fn the_pin_is_checked_against_engines() {
    let found = |pin: &str, more: Value| {
        let mut root = json!({ "packageManager": pin });
        root.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        Project::new(root).findings("")
    };
    let wants = |value: Value| json!({ "devEngines": { "packageManager": value } });
    for pin in ["pnpm@^10.0.0", "pnpm@10", "pnpm@latest", "pnpm"] {
        assert_eq!(found(pin, json!({})), ["manager-mismatch"], "{pin}");
    }
    assert_eq!(
        found("pnpm@11.0.0-rc.1+sha512.ab", json!({ "engines": { "pnpm": ">=11", "npm": "^2" } })),
        NOTHING
    );
    assert_eq!(found("yarn@https://h.example/yarn.js", json!({})), NOTHING);
    assert_eq!(
        found(NPM, wants(json!([{ "name": "pnpm" }, { "name": "npm", "version": "^11" }]))),
        NOTHING
    );
    assert_eq!(found(NPM, wants(json!({ "name": "pnpm" }))), ["manager-mismatch npm"]);
    assert_eq!(
        found(NPM, wants(json!({ "name": "npm", "version": "^10" }))),
        ["manager-mismatch npm"]
    );

    let in_member = |manager| {
        Project::workspace(manager)
            .member("a", json!({ "engines": { "pnpm": "^9", "npm": "^9" } }))
            .findings("")
    };
    assert_eq!(in_member("pnpm@10.0.0"), ["manager-mismatch pnpm"]);
    assert_eq!(in_member(NPM), NOTHING);
}
