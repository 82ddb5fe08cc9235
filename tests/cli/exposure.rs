//! The exposure decides the default severity of a finding.

use serde_json::{Value, json};

use crate::project::*;

const SURPRISE: &str = "^0.0.3";

fn with_package(folder: &str, manifest: Value) -> Project {
    Project::new(json!({ "packageManager": NPM, "workspaces": ["p/*", folder] }))
        .member("other", json!({}))
        .json(&format!("{}/package.json", folder.replace('*', "any")), manifest)
}

fn exposures(project: &Project) -> Vec<String> {
    project.values("", &["exposure", "severity"])
}

#[test]
fn the_field_and_the_package_give_the_exposure() {
    let found = |fields| exposures(&Project::workspace(NPM).member("a", fields));
    assert_eq!(found(ships("dependencies", "x", SURPRISE)), ["shipped warning"]);
    assert_eq!(found(uses("x", SURPRISE)), ["run warning"]);
    assert_eq!(found(ships("devDependencies", "x", SURPRISE)), ["tool info"]);
    assert_eq!(found(ships("devDependencies", "x", "*")), ["tool error"]);
}

#[test]
fn samples_are_known_by_their_folder() {
    let found = |folder| exposures(&with_package(folder, uses("x", SURPRISE)));
    for folder in ["examples/a", "a/__tests__/b", "react-template", "test-packages/a", "Benches/a"]
    {
        assert_eq!(found(folder), ["sample info"], "{folder}");
    }
    for folder in ["apps/contest", "apps/documents", "a-test-b", "website"] {
        assert_eq!(found(folder), ["run warning"], "{folder}");
    }
    let beside_a_library =
        with_package("website", uses("x", SURPRISE)).member("lib", json!({ "private": false }));
    assert_eq!(exposures(&beside_a_library), ["sample info"]);
}

#[test]
fn the_path_of_the_checkout_does_not_make_a_sample() {
    let project = Project::empty().json("tests/app/package.json", uses("x", SURPRISE));
    assert_eq!(exposures(&project), ["sample info"]);
    assert_eq!(project.values("tests/app", &["exposure"]), ["run"]);
    assert_eq!(exposures(&project.file("tests/app/.git/HEAD", "")), ["run warning"]);
}

#[test]
fn what_is_published_or_needed_by_the_product_is_not_a_sample() {
    let example = |more: Value| {
        let mut manifest =
            json!({ "name": "kit", "version": "1.0.0", "dependencies": { "x": SURPRISE } });
        manifest.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        with_package("examples/*", json!({})).json("examples/kit/package.json", manifest)
    };
    assert_eq!(exposures(&example(json!({}))), ["shipped warning"]);
    assert_eq!(exposures(&example(json!({ "scripts": {}, "files": [] }))), ["shipped warning"]);
    assert_eq!(exposures(&example(json!({ "scripts": { "start": "x" } }))), ["sample info"]);

    let chain = || {
        let between = json!({ "name": "between", "version": "1.0.0", "private": true, "dependencies": { "kit": "*" } });
        example(json!({ "private": true })).json("examples/between/package.json", between)
    };
    assert_eq!(exposures(&chain()), ["sample info"]);
    assert_eq!(exposures(&chain().member("app", uses("between", "*"))), ["run warning"]);
}

#[test]
fn the_config_replaces_the_detection_and_a_chosen_severity_is_kept() {
    let project = || {
        with_package("examples/a", uses("x", SURPRISE))
            .member("b", ships("dependencies", "y", SURPRISE))
    };
    let found = |samples: Value| {
        project().config(json!({ "samples": samples })).values("", &["dependency", "exposure"])
    };
    assert_eq!(found(json!([])), ["x run", "y shipped"]);
    assert_eq!(found(json!(["p"])), ["x run", "y sample"]);
    assert_eq!(found(json!(["*/*", "!p/b"])), ["x sample", "y shipped"]);
    assert_eq!(project().values("--rule pinned-caret=warning", &["severity"]), ["warning"; 2]);
}

#[test]
fn a_catalog_entry_is_as_exposed_as_its_most_exposed_user() {
    let project = Project::workspace(PNPM)
        .file("pnpm-workspace.yaml", format!("packages: [p/*]\ncatalog:\n  x: {SURPRISE}\n"))
        .member("a", ships("devDependencies", "x", "catalog:"));
    assert_eq!(exposures(&project), ["tool info"]);
    assert_eq!(
        exposures(&project.member("b", ships("dependencies", "x", "catalog:"))),
        ["shipped warning"]
    );
}

#[test]
fn a_conflict_is_a_warning_only_if_it_is_there_without_the_samples() {
    let project = || {
        Project::workspace(NPM)
            .member("a-example", uses("x", "^1.0.0"))
            .member("b-example", uses("x", "^1.0.0"))
            .member("app", uses("x", "^2.0.0"))
    };
    let found = |project: Project| project.values("", &["severity", "package"]);
    assert_eq!(found(project()), ["info a-example"]);
    assert_eq!(found(project().member("web", uses("x", "^3.0.0"))), ["warning app"]);
}

#[test]
fn a_pinned_peer_matters_only_if_it_is_shipped() {
    let found = |name: &str, private: bool, version: &str| {
        let manifest = json!({ "name": name, "version": "2.1.0", "private": private, "peerDependencies": { "@s/b": version } });
        Project::new(manifest).findings("")
    };
    assert_eq!(found("@s/a", false, "2.0.0"), ["pinned-peer @s/b"]);
    assert_eq!(found("@t/a", false, "2.1.0"), ["pinned-peer @s/b"]);
    assert_eq!(found("@s/a", false, "2.1.0"), NOTHING);
    assert_eq!(found("@s/a", true, "2.0.0"), NOTHING);
}

#[test]
fn the_audit_shows_and_filters_by_exposure() {
    let project = Project::workspace(NPM)
        .member("a", json!({ "dependencies": { "x": "^1" }, "devDependencies": { "y": "^1" } }));
    let rows = project.run("audit --format json --exposure tool").json()["dependencies"].clone();
    assert_eq!(
        (rows.as_array().unwrap().len(), &rows[0]["name"], &rows[0]["exposure"]),
        (1, &json!("y"), &json!("tool"))
    );
}
