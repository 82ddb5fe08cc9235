//! A dependency is checked against what decides its version.

use serde_json::{Value, json};

use crate::project::*;

/// A workspace whose root has `overrides`, where `manager` reads them.
fn overriding(manager: &str, overrides: Value) -> Project {
    if manager.starts_with("pnpm") {
        let settings = json!({ "packages": ["p/*"], "overrides": overrides });
        return Project::workspace(manager).json("pnpm-workspace.yaml", settings);
    }
    let field = if manager.starts_with("yarn") { "resolutions" } else { "overrides" };
    Project::new(json!({ "packageManager": manager, "workspaces": ["p/*"], field: overrides }))
}

/// Each row is what that manager installed.
#[test]
fn an_override_covers_what_its_manager_lets_it_cover() {
    for (manager, overrides, specifier, covers) in [
        (NPM, json!({ "a": "2.0.0" }), "~1.0.0", true),
        (NPM, json!({ "a": "*" }), "~1.0.0", false),
        (NPM, json!({ "a@<1.0.5": "2.0.0" }), "~1.0.0", true),
        (NPM, json!({ "a@^3": "2.0.0" }), "~1.0.0", false),
        (NPM, json!({ "m": { "a": "2.0.0" } }), "~1.0.0", true),
        (NPM, json!({ "other": { "a": "2.0.0" } }), "~1.0.0", false),
        (NPM, json!({ "m": { "other": { "a": "2.0.0" } } }), "~1.0.0", false),
        (PNPM, json!({ "m>a": "2.0.0" }), "~1.0.0", true),
        (PNPM, json!({ "m@2>a": "2.0.0" }), "~1.0.0", false),
        (PNPM, json!({ "a@^1": "2.0.0" }), "~1.0.0", true),
        (CLASSIC, json!({ "**/a": "2.0.0" }), "~1.0.0", true),
        (CLASSIC, json!({ "m/a": "2.0.0" }), "~1.0.0", false),
        (BERRY, json!({ "m/a": "2.0.0" }), "~1.0.0", true),
        (BERRY, json!({ "a@npm:~1.0.0": "2.0.0" }), "~1.0.0", true),
        (BERRY, json!({ "a@^1": "2.0.0" }), "~1.0.0", false),
        (BERRY, json!({ "a": "2.0.0" }), "npm:a@~1.0.0", true),
        (BUN, json!({ "a": "2.0.0" }), "npm:a@~1.0.0", false),
        ("bun@1.3.0", json!({ "a@^1": "2.0.0" }), "~1.0.0", false),
        ("bun@1.4.5", json!({ "a@^1": "2.0.0" }), "~1.0.0", true),
    ] {
        let found =
            overriding(manager, overrides.clone()).member("m", uses("a", specifier)).findings("");
        assert_eq!(found.contains(&"overridden-range a".into()), covers, "{manager} {overrides}");
    }
}

#[test]
fn a_replaced_range_is_checked_at_the_override_unless_it_is_shipped() {
    for manager in [NPM, PNPM, CLASSIC, BERRY, BUN] {
        let project = |value: &str| overriding(manager, json!({ "a": value }));
        for text in ["*", "latest", "^0.0.3", "^latest", "user/repo", "file:./gone"] {
            let found = project("0.0.3").member("m", uses("a", text)).findings("");
            assert_eq!(found, NOTHING, "{manager} {text}");
        }
        let open = project(">1").member("m", uses("a", "*"));
        assert_eq!(open.values("", &["rule", "specifier"]), ["unbounded-range >1"]);
        let shipped = project("1.0.0").member("m", ships("dependencies", "a", "*"));
        assert_eq!(shipped.values("", &["rule", "exposure"]), ["unbounded-range shipped"]);
    }
}

#[test]
fn an_override_that_is_not_read_or_leads_back_saves_nothing() {
    let root = |manager, field: &str, value| {
        Project::new(json!({ "packageManager": manager, "dependencies": { "a": "*" }, field: { "a": value } }))
            .findings("")
    };
    assert_eq!(root(PNPM, "overrides", "1.0.0"), ["ineffective-override", "unbounded-range a"]);
    assert_eq!(root(NPM, "overrides", "1.0.0"), ["invalid-override a", "unbounded-range a"]);
    assert_eq!(root(NPM, "overrides", "$a"), ["unbounded-range a"]);
    assert_eq!(root(PNPM, "resolutions", "$a"), ["unbounded-range a"]);
    assert_eq!(root(NPM, "overrides", "*"), ["unbounded-range a"]);
    assert_eq!(root(CLASSIC, "resolutions", "1.0.0"), ["unbounded-range a"]);
}

#[test]
fn an_override_settles_a_conflict_and_a_family() {
    let project = overriding(PNPM, json!({ "x": "2.0.0", "react": "19.0.0" }))
        .member("a", uses("x", "^1.0.0"))
        .member("b", uses("x", "^2.0.0"))
        .member("c", json!({ "dependencies": { "react": "latest", "react-dom": "18.0.0" } }));
    assert_eq!(project.findings(""), ["family-mismatch react-dom", "overridden-range x"]);
}

#[test]
fn a_release_tool_keeps_the_ranges_of_linked_siblings() {
    let project = |manager| {
        Project::workspace(manager)
            .member("core", json!({ "private": false, "version": "4.0.0-rc.1" }))
            .member("util", json!({ "private": false, "version": "0.0.1" }))
            .member("app", json!({ "private": false, "dependencies": { "core": "^4.0.0-rc.1", "util": "^0.0.1" } }))
            .findings("--rule unlinked-sibling=off")
    };
    assert_eq!(project(NPM), NOTHING);
    assert_eq!(project(PNPM), ["pinned-caret util", "prerelease-range core"]);
}

#[test]
fn a_catalog_entry_is_reported_once_and_hidden_through_either_end() {
    let project = || {
        Project::workspace(PNPM)
            .file("pnpm-workspace.yaml", "packages: [p/*]\ncatalog:\n  x: 1.4.2\n")
            .member("a", ships("peerDependencies", "x", "catalog:"))
            .member("b", ships("peerDependencies", "x", "catalog:"))
    };
    assert_eq!(project().values("", &["rule", "file"]), ["pinned-peer pnpm-workspace.yaml"]);
    assert_eq!(project().report("")["findings"][0]["related"].as_array().unwrap().len(), 2);
    for field in ["catalog", "peerDependencies"] {
        let ignore =
            json!({ "ignore": [{ "rule": "pinned-peer", "fields": [field], "reason": "ours" }] });
        let off =
            json!({ "overrides": [{ "fields": [field], "rules": { "pinned-peer": "off" } }] });
        assert_eq!(project().config(ignore).findings(""), NOTHING);
        assert_eq!(project().config(off).findings(""), NOTHING);
    }
}

#[test]
fn a_catalog_entry_is_used_by_a_script_or_by_an_unread_override() {
    let found = |more: Value| {
        let mut manifest = json!({ "packageManager": "pnpm@11.0.0" });
        manifest.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        Project::new(manifest)
            .file("pnpm-workspace.yaml", "catalog:\n  '@s/x': ^1.0.0\n")
            .findings("")
    };
    assert_eq!(found(json!({ "scripts": { "a": "pnpm dlx @s/x@catalog: go" } })), NOTHING);
    assert_eq!(found(json!({ "resolutions": { "@s/x": "catalog:" } })), ["ineffective-override"]);
    assert_eq!(
        found(json!({ "scripts": { "a": "pnpm dlx x@catalog:" } })),
        ["unused-catalog-entry @s/x"]
    );
}

#[test]
fn a_template_is_one_info_unless_something_installs_it() {
    let texts = json!({ "dependencies": {
        "a": "<a-version>", "b": "^<%= b %>", "c": "{{ c }}", "d": "__D__", "{{name}}": "1.0.0", "e": "*",
    } });
    let project = || Project::new(json!({})).json("base/package.json", texts.clone());
    assert_eq!(project().graded(""), ["error unbounded-range e", "info invalid-manifest"]);
    assert_eq!(project().graded("base/package.json"), project().graded(""));
    assert_eq!(project().file("base/package-lock.json", "{}").report("")["summary"]["errors"], 6);
    assert_eq!(Project::new(texts.clone()).report("")["summary"]["errors"], 6);
    assert_eq!(
        Project::workspace(NPM).member("a", texts.clone()).report("")["summary"]["errors"],
        6
    );

    let nested = |text: &str| Project::new(json!({})).file("base/package.json", text).graded("");
    assert_eq!(nested("{ <% if (a) { %> \"a\": 1 <% } %> }"), ["info invalid-manifest"]);
    assert_eq!(nested("{ \"a\" }"), ["error invalid-manifest"]);
    assert_eq!(nested(&uses("a", "<latest").to_string()), ["error invalid-specifier a"]);
}

#[test]
fn a_release_fills_in_its_placeholders() {
    let found = |version: &str| {
        let peers = json!({ "name": "a", "version": "1.0.0", "peerDependencies": { "x": version }, "devDependencies": { "x": "2.0.0" } });
        Project::new(peers).findings("")
    };
    assert_eq!(found("0.0.0-PEER-DEP"), NOTHING);
    assert_eq!(found("^0.0.0-PLACEHOLDER"), NOTHING);
    assert_eq!(found("0.0.0-canary.1"), ["peer-mismatch x", "pinned-peer x"]);
}

#[test]
fn a_vendored_copy_is_linted_only_on_request() {
    let project = Project::new(json!({}))
        .json("lib/old/package.json", json!({ "_id": "old@1.0.0", "dependencies": { "x": "*" } }))
        .json("lib/old/test/package.json", uses("y", "*"));
    assert_eq!(project.linted("--all"), [""]);
    assert_eq!(project.findings("lib/old/package.json"), ["unbounded-range x"]);
    assert_eq!(project.findings("lib/old"), ["unbounded-range x", "unbounded-range y"]);
}

#[test]
fn a_gitignored_path_is_left_to_the_build() {
    let paths = json!({ "a": "link:../core/dist", "b": "workspace:../core/dist/esm", "c": "link:../core/out", "d": "link:../core/lib", "e": "link:../core/gone" });
    let project = Project::workspace(PNPM)
        .file(".gitignore", "dist/\nlib\n")
        .file("p/core/.gitignore", "/out\n!lib\n")
        .member("app", json!({ "dependencies": paths }));
    assert_eq!(project.findings(""), ["missing-path d", "missing-path e"]);
}

/// `pnpm pack` gives `1.0.0` up to 10.28.2, and `^*` from 10.29.1.
#[test]
fn workspace_caret_star_is_open_only_where_it_is_published_so() {
    let found = |manager| {
        Project::workspace(manager)
            .member("ui", json!({ "private": false }))
            .member("app", ships("dependencies", "ui", "workspace:^*"))
            .findings("")
    };
    assert_eq!(found("pnpm@10.28.2"), NOTHING);
    assert_eq!(found("pnpm@10.29.1"), ["unbounded-range ui"]);
    assert_eq!(found(BERRY), ["unbounded-range ui"]);
}

#[test]
fn a_member_with_its_own_lockfile_has_its_own_overrides() {
    let found = |field: &str| {
        Project::workspace(PNPM)
            .member("kit", json!({ field: { "x": "1.0.0" } }))
            .file("p/kit/package-lock.json", "{}")
            .findings("--rule unchecked-lockfile=off")
    };
    assert_eq!(found("overrides"), NOTHING);
    assert_eq!(found("resolutions"), ["ineffective-override"]);
}
