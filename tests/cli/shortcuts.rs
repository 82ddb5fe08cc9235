//! Names, settings and patterns that only look like the ones that matter.

use serde_json::json;

use crate::project::{NOTHING, NPM, PNPM, Project, uses};
use crate::recording::recorded;

fn rules(project: &Project) -> Vec<String> {
    project.values("", &["rule"])
}

#[test]
fn a_setting_counts_by_its_value() {
    let with_branch_lockfile = |value: bool| {
        recorded("pnpm-10", "root: a range that misses")
            .file(".npmrc", format!("git-branch-lockfile={value}"))
            .file("pnpm-lock.main.yaml", "")
    };
    assert_eq!(rules(&with_branch_lockfile(false)), ["stale-lockfile"]);
    assert_eq!(rules(&with_branch_lockfile(true)), ["unchecked-lockfile"]);
}

#[test]
fn a_name_that_contains_another_does_not_hide_it() {
    let project = recorded("yarn-4", "root: a range that misses").file(
        ".yarnrc.yml",
        "packageExtensions:\n  'grandparent@*': { dependencies: { parental: 1.0.0 } }\n",
    );
    assert!(rules(&project).contains(&"stale-lockfile".to_owned()));
}

#[test]
fn the_order_of_keys_changes_no_verdict() {
    for (trial, expected) in [("nothing", 0), ("root: a range that misses", 1)] {
        // serde_json writes the keys in alphabetical order, which npm does not.
        let project = recorded("npm-12", trial).edit("package-lock.json", |_| {});
        assert_eq!(rules(&project).len(), expected, "{trial}");
    }
}

#[test]
fn only_the_command_is_taken_for_lerna_bootstrap() {
    let with_root = |root| {
        Project::new(root)
            .json("lerna.json", json!({ "packages": ["p/*"] }))
            .member("ui", json!({}))
            .member("app", uses("ui", "*"))
    };
    let command = json!({ "scripts": { "setup": "lerna bootstrap --hoist" } });
    assert_eq!(with_root(command).findings(""), NOTHING);
    let library = json!({ "dependencies": { "bootstrap": "^5.0.0", "lerna": "^8.0.0" } });
    assert!(with_root(library).findings("").contains(&"unbounded-range ui".to_owned()));
}

#[test]
fn a_dependency_that_is_named_like_a_credential_keeps_its_specifier() {
    let project = Project::workspace(PNPM)
        .member("userAuth", json!({}))
        .member("app", uses("userAuth", "workspace:*"));
    assert_eq!(project.findings(""), NOTHING);
}

#[test]
fn ranges_and_groups_in_a_pattern_match_as_npm_matches_them() {
    for (pattern, expected) in [
        ("p/v{1..2}", &["", "p/v1", "p/v2"][..]),
        ("p/v{1..3..2}", &["", "p/v1", "p/v3"]),
        ("p/*(v1|v3)", &["", "p/v1", "p/v1v3", "p/v3"]),
        ("p/@(v1|v3)", &["", "p/v1", "p/v3"]),
        ("p/v!(1*)", &["", "p/v2", "p/v3"]),
    ] {
        let mut project = Project::new(json!({ "packageManager": NPM, "workspaces": [pattern] }));
        for name in ["v1", "v2", "v3", "v1v3"] {
            project = project.member(name, json!({}));
        }
        assert_eq!(project.linted(""), expected, "{pattern}");
    }
}
