//! Specifiers that break a package once it is published.

use serde_json::json;

use crate::project::{BERRY, NOTHING, PNPM, Project, ships};

const FLAGGED: [&str; 1] = ["unpublishable-specifier a"];

#[test]
fn packing_needs_the_siblings_version() {
    let found = |manager, specifier| {
        let sibling = json!({ "version": null });
        Project::workspace(manager)
            .member("a", sibling)
            .member("lib", ships("devDependencies", "a", specifier))
            .findings("")
    };
    assert_eq!(found(PNPM, "workspace:*"), FLAGGED);
    assert_eq!(found(BERRY, "workspace:*"), NOTHING);
}

#[test]
fn a_patch_is_shipped_unchanged() {
    let found = |field| {
        let project = Project::workspace(BERRY)
            .member("lib", ships(field, "a", "patch:a@npm%3A1.0.0#~/a.patch"));
        project.file("a.patch", "").findings("")
    };
    assert_eq!(found("dependencies"), FLAGGED);
    assert_eq!(found("devDependencies"), NOTHING);
}

#[test]
fn only_a_script_that_packs_the_folder_with_npm_counts() {
    let found = |script| {
        let lib = json!({ "private": false, "scripts": { "release": script }, "dependencies": { "a": "workspace:^", "b": "workspace:^" } });
        let published = || json!({ "private": false });
        Project::workspace(PNPM)
            .member("a", published())
            .member("b", published())
            .member("lib", lib)
            .findings("")
    };
    for script in ["npm publish", "tsc && npm publish --tag next --access public"] {
        assert_eq!(found(script), FLAGGED, "{script}");
    }
    for script in [
        "pnpm publish",
        "pnpm pack && npm publish *.tgz",
        "cd dist && npm publish",
        "npm publish dist",
        "echo npm publish",
    ] {
        assert_eq!(found(script), NOTHING, "{script}");
    }
}

#[test]
fn a_loose_range_is_made_strict() {
    let project =
        Project::workspace(PNPM).member("lib", ships("dependencies", "a", ">=1.2.0 && <1.5.0"));
    assert_eq!(project.findings(""), FLAGGED);
    project.run("--fix");
    assert_eq!(project.read_json("p/lib/package.json")["dependencies"]["a"], ">=1.2.0 <1.5.0");
}
