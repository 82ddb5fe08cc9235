//! Projects with the lockfiles of several managers, or of the wrong one.

use serde_json::json;

use crate::project::{NOTHING, PNPM, Project};

const NPM_LOCK: &str = r#"{ "lockfileVersion": 3, "packages": { "": {} } }"#;
const PNPM_LOCK: &str = "lockfileVersion: '9.0'\nimporters:\n  .: {}\n";
const STALE_PNPM_LOCK: &str = "lockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:\n      \
    a: { specifier: 'link:a', version: 'link:a' }\n";

fn pinned(manager: &str) -> Project {
    Project::new(json!({ "packageManager": manager }))
}

#[test]
fn another_managers_lockfile_is_foreign_unless_it_has_a_reason() {
    let project = pinned(PNPM).file("pnpm-lock.yaml", PNPM_LOCK);
    let project = project.file("deno.lock", r#"{ "version": "5" }"#).file("deno.json", "{}");
    let project = project.file("npm-shrinkwrap.json", NPM_LOCK);
    assert_eq!(project.findings(""), NOTHING);
    assert_eq!(
        project.file("yarn.lock", "").file("bun.lockb", "").values("", &["rule", "file"]),
        ["foreign-lockfile bun.lockb", "foreign-lockfile yarn.lock"]
    );
    assert_eq!(
        pinned("npm@12.0.0").file("npm-shrinkwrap.json", NPM_LOCK).help(""),
        "rename it to package-lock.json"
    );
}

#[test]
fn of_two_lockfiles_the_one_that_is_up_to_date_is_named() {
    let project = Project::new(json!({}))
        .file("package-lock.json", NPM_LOCK)
        .file("pnpm-lock.yaml", STALE_PNPM_LOCK);
    assert_eq!(
        project.values("", &["message"]),
        [
            "there are lockfiles of several managers: package-lock.json is up to date and pnpm-lock.yaml is out of date"
        ]
    );
    assert!(project.help("").ends_with("keep only package-lock.json"));
}

#[test]
fn the_only_lockfile_that_is_up_to_date_is_never_to_be_deleted() {
    let project = pinned(PNPM).file("package-lock.json", NPM_LOCK);
    assert_eq!(project.graded(""), ["warning manager-mismatch"]);
    assert!(!project.help("").contains("delete"));

    let project = project.file("pnpm-lock.yaml", STALE_PNPM_LOCK);
    assert!(project.help("--rule stale-lockfile=off").starts_with("someone installs with npm"));
}

#[test]
fn a_stale_lockfile_is_a_warning_in_docs_and_an_info_in_other_samples() {
    for (folder, severity) in [("docs", "warning"), ("examples/a", "info")] {
        let project = Project::empty()
            .json(&format!("{folder}/package.json"), json!({ "private": true }))
            .file(format!("{folder}/pnpm-lock.yaml"), STALE_PNPM_LOCK);
        assert_eq!(
            project.init().values("--all", &["severity", "rule"]),
            [format!("{severity} stale-lockfile")]
        );
    }
}
