//! deno.json, with and without a package.json.

use serde_json::{Value, json};

use crate::project::{NOTHING, PNPM, Project, uses};

fn importing(imports: Value) -> Project {
    Project::empty().json("deno.json", json!({ "imports": imports }))
}

#[test]
fn imports_are_checked_and_only_a_refusal_is_an_error() {
    let project = importing(json!({
        "a": "npm:a", "b/": "npm:/b@latest/", "@s/c": "jsr:@s/c@^1.0.0", "d": "npm:d@>=2",
        "~/": "./src/", "$std/": "https://h.example/std/", "fs": "node:fs",
    }));
    assert_eq!(
        project.graded(""),
        ["error invalid-specifier d", "warning dist-tag b/", "warning unbounded-range a"]
    );
}

#[test]
fn the_lockfile_gives_a_fix_unless_a_subpath_would_be_left_behind() {
    let project = importing(json!({ "a": "npm:a@*", "b": "npm:b@*", "b/hooks": "npm:b@*/hooks" }))
        .json("deno.lock", json!({ "version": "5", "specifiers": { "npm:a@*": "1.2.3_b@2.0.0", "npm:b@*": "2.0.0" } }));
    project.run("--fix --unsafe-fixes");
    assert_eq!(
        project.read_json("deno.json")["imports"],
        json!({ "a": "npm:a@^1.2.3", "b": "npm:b@*", "b/hooks": "npm:b@*/hooks" })
    );
}

#[test]
fn a_member_has_either_manifest_or_both() {
    let project = Project::empty()
        .file("deno.jsonc", r#"{ /* why */ "workspace": ["!./p/out", "./p/*"], "imports": { "lib": "jsr:@s/lib@*" }, }"#)
        .json("p/lib/deno.json", json!({ "name": "@s/lib", "version": "1.0.0", "imports": { "a": "npm:a@^1.0.0" } }))
        .member("both", json!({ "dependencies": { "plain": "workspace:*", "a": "^1.0.0" } }))
        .json("p/both/deno.json", json!({ "name": "both", "imports": { "b": "npm:b@*" } }))
        .member("plain", uses("both", "*"))
        .member("out", uses("c", "*"));
    assert_eq!(project.findings(""), ["unbounded-range b"]);
    assert_eq!(project.findings("p/both/deno.json"), ["unbounded-range b"]);
    assert_eq!(project.findings("p/both/package.json"), NOTHING);
}

#[test]
fn another_managers_project_has_it_only_to_publish() {
    assert_eq!(
        Project::new(json!({ "packageManager": PNPM }))
            .json("deno.json", json!({ "imports": { "a": "npm:a" } }))
            .findings(""),
        NOTHING
    );
}
