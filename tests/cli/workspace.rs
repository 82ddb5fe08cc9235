//! Siblings, catalogs, peers and consistency.

use serde_json::{Value, json};

use crate::project::*;

#[test]
fn whether_a_range_links_depends_on_the_manager() {
    let found = |manager, version: &str, range| {
        Project::workspace(manager)
            .member("ui", json!({ "version": version }))
            .member("app", uses("ui", range))
            .findings("")
    };
    assert_eq!(found(NPM, "1.0.0-rc.1", "*"), NOTHING);
    assert_eq!(found(BERRY, "1.0.0", "*"), NOTHING);
    assert_eq!(found(BERRY, "1.0.0-rc.1", "*"), ["unbounded-range ui", "unlinked-sibling ui"]);
    assert_eq!(found(NPM, "1.4.0-rc.1", "^1.0.0"), ["unlinked-sibling ui"]);
    assert_eq!(found("pnpm@8.15.0", "1.0.0", "latest"), NOTHING);
    assert_eq!(found(PNPM, "1.0.0", "^1.0.0"), ["unlinked-sibling ui"]);
    assert_eq!(found(NPM, "2.0.0", "npm:ui@^1.0.0"), NOTHING);
}

#[test]
fn pnpm_links_ranges_when_its_settings_or_its_lockfile_say_so() {
    let project =
        || Project::workspace(PNPM).member("ui", json!({})).member("app", uses("ui", "*"));
    let lock = "lockfileVersion: '9.0'\nimporters:\n  p/app:\n    dependencies:\n      ui: { specifier: '*', version: link:../ui }\n";
    assert_eq!(project().report("")["summary"]["errors"], 1);
    assert_eq!(project().file(".npmrc", "link-workspace-packages = deep\n").findings(""), NOTHING);
    assert_eq!(project().file("pnpm-lock.yaml", lock).findings(LENIENT), NOTHING);
    let in_conflict = project().file("pnpm-lock.yaml", format!("<<<<<<< ours\n{lock}"));
    assert_eq!(
        in_conflict.findings(""),
        ["invalid-lockfile"],
        "no verdict rests on a broken lockfile"
    );
}

#[test]
fn a_published_package_ships_what_workspace_becomes() {
    let app = |range| json!({ "private": false, "dependencies": { "ui": range } });
    let project = |range, private| {
        Project::workspace(PNPM)
            .member("ui", json!({ "private": private }))
            .member("app", app(range))
    };
    assert_eq!(project("workspace:*", false).findings(""), NOTHING);
    assert_eq!(project("workspace:>=1.0.0", false).findings(""), ["unbounded-range ui"]);
    assert!(project("workspace:~", true).run("").stdout.contains("published as `~1.0.0`"));
}

#[test]
fn workspace_paths_lead_to_members() {
    let found = |manager, text| {
        Project::workspace(manager)
            .member("ui", json!({}))
            .member("app", uses("x", text))
            .findings("")
    };
    assert_eq!(found(PNPM, "workspace:../ui"), NOTHING);
    assert_eq!(found(BERRY, "workspace:p/ui"), NOTHING);
    assert_eq!(found(BERRY, "workspace:./p/ui"), NOTHING);
    assert_eq!(found(PNPM, "workspace:../gone"), ["missing-path x"]);
    assert_eq!(found(BERRY, "workspace:p/gone"), ["unknown-workspace-package x"]);
}

#[test]
fn a_conflict_is_one_finding_with_every_place_and_the_odd_one_first() {
    let project = Project::workspace(NPM)
        .member("a", uses("x", "^2.0.0"))
        .member("b", uses("x", "2.x"))
        .member("c", uses("x", "^1.0.0"));
    let report = project.report("");
    let [finding] = entries(&report) else { panic!("{report:#}") };
    assert_eq!((&finding["rule"], &finding["package"]), (&json!("version-conflict"), &json!("c")));
    assert_eq!(
        finding["related"].as_array().unwrap().iter().map(place).collect::<Vec<_>>(),
        ["p/a/package.json:3:10", "p/b/package.json:3:10"]
    );
    assert_eq!(project.findings("--exclude p/c"), NOTHING);
}

#[test]
fn ranges_that_overlap_only_in_pairs_conflict() {
    let project = Project::workspace(NPM)
        .member("a", uses("x", "^1 || ^2"))
        .member("b", uses("x", "^2 || ^3"))
        .member("c", uses("x", "^1 || ^3"));
    assert_eq!(project.findings(""), ["version-conflict x"]);
}

#[test]
fn catalogs_are_followed_and_a_choice_between_them_is_deliberate() {
    let yaml = "packages: [p/*]\ncatalog:\n  x: ^2.0.0\ncatalogs:\n  old:\n    x: ^1.0.0\n";
    let project = Project::workspace(PNPM)
        .file("pnpm-workspace.yaml", yaml)
        .member("a", uses("x", "catalog:"))
        .member("b", uses("x", "catalog:old"));
    assert_eq!(project.findings(""), NOTHING);
    assert_eq!(project.member("c", uses("x", "^3.0.0")).findings(""), ["version-conflict x"]);
}

#[test]
fn each_manager_keeps_its_catalogs_its_own_way() {
    let berry = Project::workspace(BERRY)
        .file(".yarnrc.yml", "catalog:\n  x: 1.2\n")
        .member("a", uses("x", "catalog:default"));
    assert_eq!(berry.findings(""), ["missing-catalog-entry x", "unused-catalog-entry x"]);
    let pnpm = |yaml: &str| {
        Project::new(json!({ "packageManager": PNPM, "peerDependencies": { "x": "catalog:" } }))
            .file("pnpm-workspace.yaml", yaml)
            .findings("")
    };
    assert_eq!(pnpm("catalog:\n  x: '>=1'\n"), NOTHING);
    assert_eq!(pnpm("catalog:\n  x: 1.2\n"), ["invalid-manifest x"]);
    assert_eq!(pnpm("catalog:\n  x: workspace:*\n"), ["invalid-specifier x"]);
    assert_eq!(pnpm("catalog:\n  x: ^1\n  y: link:.\n"), ["unused-catalog-entry y"]);
    assert_eq!(pnpm("catalog:\n  x: ^1\ncatalogs:\n  default:\n    x: ^1\n"), ["duplicate-key"]);
}

#[test]
fn rush_has_alternatives_subspaces_and_decoupled_siblings() {
    let project = |name: &str, more: Value| {
        let mut project = json!({ "packageName": name, "projectFolder": format!("p/{name}") });
        project.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        project
    };
    let projects = [
        project("a", json!({})),
        project("b", json!({})),
        project("c", json!({ "subspaceName": "other" })),
        project("d", json!({ "decoupledLocalDependencies": ["a"] })),
    ];
    let rush = Project::empty()
        .json("rush.json", json!({ "pnpmVersion": "10.27.0", "projects": projects }))
        .json(
            "common/config/rush/pnpm-config.json",
            json!({ "globalCatalogs": { "default": { "x": "^1.0.0" } } }),
        )
        .member("a", uses("x", "catalog:"))
        .member("b", uses("x", "^2.0.0"))
        .member("c", uses("x", "^3.0.0"))
        .member(
            "d",
            json!({ "private": false, "dependencies": { "a": "0.9.0", "b": "workspace:*" } }),
        );
    assert_eq!(rush.findings(""), ["version-conflict x"]);
    let allowed = json!({ "allowedAlternativeVersions": { "x": ["^2.0.0"] } });
    assert_eq!(rush.json("common/config/rush/common-versions.json", allowed).findings(""), NOTHING);
}

#[test]
fn the_peer_of_a_sibling_constrains_its_dependents() {
    let project = Project::workspace(BERRY)
        .member("ui", json!({ "peerDependencies": { "react": "^19.0.0" } }))
        .member("app", json!({ "dependencies": { "ui": "workspace:*", "react": "^18.0.0" } }));
    assert_eq!(project.findings(""), ["peer-mismatch react"]);
}

#[test]
fn the_winning_field_depends_on_the_manager() {
    for (manager, loser) in [(NPM, "dependencies"), (PNPM, "devDependencies")] {
        let manifest = json!({ "packageManager": manager, "dependencies": { "x": "1.0.0" }, "devDependencies": { "x": "2.0.0" } });
        assert_eq!(
            entries(&Project::new(manifest).report(""))
                .iter()
                .map(|finding| &finding["field"])
                .collect::<Vec<_>>(),
            [loser]
        );
    }
}

#[test]
fn only_pnpm_lets_members_share_a_name() {
    let twins = |manager| {
        Project::workspace(manager)
            .member("a", json!({}))
            .member("b", json!({ "name": "a" }))
            .findings("")
    };
    assert_eq!(twins(PNPM), NOTHING);
    assert_eq!(twins(BUN), ["duplicate-package-name"]);
}

#[test]
fn a_partial_run_reports_what_touches_it() {
    let project = Project::workspace(PNPM)
        .file("pnpm-workspace.yaml", "packages: [p/*]\ncatalog:\n  x: '*'\n")
        .member("ui", json!({ "version": "2.0.0" }))
        .member("app", json!({ "dependencies": { "ui": "workspace:^1.0.0", "y": "*" } }))
        .member("web", uses("x", "catalog:"));
    assert_eq!(project.findings("p/ui/package.json"), ["workspace-range-mismatch ui"]);
    assert_eq!(project.findings("p/web"), ["unbounded-range x"]);
}

#[test]
fn one_broken_file_causes_no_further_findings() {
    let project = || {
        Project::workspace(PNPM)
            .file("pnpm-workspace.yaml", "packages: [p/*]\ncatalog:\n  x: ^1.0.0\n  y: ^1.0.0\n")
            .member("ui", uses("y", "catalog:"))
            .member(
                "app",
                json!({ "dependencies": { "ui": "workspace:*", "x": "catalog:", "z": "*" } }),
            )
    };
    let expected = ["invalid-manifest", "unbounded-range z"];
    assert_eq!(project().file("p/ui/package.json", "{").findings(""), expected);
    assert_eq!(project().file("pnpm-workspace.yaml", "packages: [p/*\n").findings(""), expected);
    assert_eq!(
        project().file("pnpm-workspace.yaml", "packages: [p/*\n").findings("p/app"),
        expected
    );
    let npm = || Project::workspace(NPM).member("ui", json!({})).member("app", uses("ui", "*"));
    assert_eq!(
        npm().file("p/ui/package.json", r#"{"name":"ui","#).findings(""),
        ["invalid-manifest"]
    );
    assert_eq!(
        npm().file("package.json", r#"{"workspaces":["p/*"]"#).findings(""),
        ["invalid-manifest"]
    );
}

#[test]
fn what_still_installs_is_not_an_error() {
    let root = json!({ "packageManager": NPM, "workspaces": ["p/*"], "dependencies": { "ui": "workspace:*" }, "devDependencies": [] });
    let npm = Project::new(root).member("ui", json!({}));
    assert_eq!(npm.findings(""), ["invalid-manifest", "unsupported-protocol ui"]);
    assert_eq!(npm.run("--fail-on warning").code, 0);
    let peer = json!({ "peerDependencies": { "ui": "workspace:*" } });
    assert_eq!(
        Project::workspace(CLASSIC).member("ui", json!({})).member("app", peer).run("").code,
        0
    );
}

#[test]
fn an_alias_for_a_second_major_is_deliberate() {
    let project = Project::workspace(NPM)
        .member("a", uses("x", "^3.0.0"))
        .member("b", uses("x", "npm:x@^2.0.0"))
        .member("c", uses("old", "npm:x@^1.0.0"));
    assert_eq!(project.findings(""), NOTHING);
    assert_eq!(
        project.member("d", uses("old", "npm:x@^2.0.0")).findings(""),
        ["version-conflict old"]
    );
}

#[test]
fn a_bare_workspace_is_open_where_it_is_published_empty() {
    let found = |manager, private: bool| {
        let app = json!({ "private": private, "dependencies": { "ui": "workspace:" } });
        Project::workspace(manager)
            .member("ui", json!({ "private": false }))
            .member("app", app)
            .findings("")
    };
    assert_eq!(found(BERRY, false), ["unbounded-range ui"]);
    assert_eq!(found(BERRY, true), NOTHING);
    assert_eq!(found(PNPM, false), NOTHING);
}
