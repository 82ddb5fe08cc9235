//! A baseline hides the recorded findings, and no new ones.

use serde_json::json;

use crate::project::*;

const FILE: &str = "rangelint-baseline.json";

fn recorded(project: Project) -> Project {
    assert_eq!(project.run("--write-baseline").code, 0);
    project
}

/// Format version 1 as users have it stored. Every later rangelint must read this.
#[test]
fn format_1_is_read_and_keeps_its_entries_when_it_is_rewritten() {
    let project = Project::fixture("baseline-v1");
    let stored = project.read(FILE);
    assert_eq!(project.findings(""), NOTHING);
    assert_eq!(recorded(project).read(FILE), stored.replace("\"version\": 1", "\"version\": 2"));
}

#[test]
fn reformatting_revives_nothing_and_a_new_finding_cannot_hide() {
    let project = recorded(Project::with_dependencies(json!({ "a": "*", "b": "*", "c": "*" })))
        .file(
            "package.json",
            r#"{"devDependencies":{"b":"*"},"dependencies":{"c":">1","d":"*","a":"*"}}"#,
        );
    assert_eq!(
        project.findings(""),
        ["unbounded-range b", "unbounded-range c", "unbounded-range d"]
    );
    assert!(
        project
            .run("")
            .stdout
            .contains("Hidden: 1 finding in the baseline.\nStale: 2 baseline entries")
    );
    assert_eq!(project.findings("--no-baseline").len(), 4);
}

#[test]
fn a_partial_run_keeps_the_other_files_entries() {
    let risky = |name: &str| json!({ "dependencies": { name: "*" } });
    let project = recorded(Project::workspace(NPM).member("a", risky("x")).member("b", risky("y")))
        .member("a", risky("z"));
    assert_eq!(project.run_in("p/a", "--format json").json()["summary"]["stale"], 1);
    project.run_in("p/a", "--write-baseline");
    assert_eq!(names(&project.read_json(FILE)), ["unbounded-range y", "unbounded-range z"]);
}

#[test]
fn a_recorded_conflict_returns_only_when_it_grows() {
    let uses = |range| json!({ "dependencies": { "x": range } });
    let project = || {
        recorded(
            Project::workspace(NPM)
                .member("a", uses("^1.0.0"))
                .member("b", uses("^2.0.0"))
                .member("c", uses("^2.0.0")),
        )
    };
    assert_eq!(project().member("d", uses("^2.0.0")).findings(""), NOTHING);
    assert_eq!(project().member("d", uses("^1.0.0")).findings(""), ["version-conflict x"]);
    assert_eq!(project().member("d", uses("^3.0.0")).findings(""), ["version-conflict x"]);
}

#[test]
fn an_unreadable_file_is_never_recorded_and_loses_no_entries() {
    let project =
        recorded(Project::with_dependencies(json!({ "a": "*" }))).file("package.json", "{");
    assert_eq!(project.run("--write-baseline").code, 1);
    assert_eq!(names(&project.read_json(FILE)), ["unbounded-range a"]);
}

#[test]
fn a_folder_of_projects_gets_one_baseline() {
    let risky = json!({ "dependencies": { "x": "*" } });
    let project = recorded(
        Project::empty().json("a/package.json", risky.clone()).json("b/package.json", risky),
    );
    assert_eq!(entries(&project.read_json(FILE)).len(), 2);
    assert_eq!(project.run_in("b", "").code, 0);
}

#[test]
fn a_baseline_that_cannot_be_used_is_refused_and_left_alone() {
    for (text, words) in [
        (r#"{"version":3}"#, "upgrade rangelint"),
        ("{\n<<<<<<< HEAD\n", "merge conflict"),
        (r#"{"version":1,"findings":[{}]}"#, "missing field"),
    ] {
        let project = Project::new(json!({})).file(FILE, text);
        project.run("").assert_refused(words);
        project.run("--write-baseline").assert_refused(words);
        assert_eq!(project.read(FILE), text);
    }
    let project = Project::with_dependencies(json!({ "a": "*" }));
    project.run("--baseline old.json").assert_refused("the file does not exist");
    project.run("--baseline old.json --write-baseline");
    assert_eq!((project.run("--baseline old.json").code, project.run("").code), (0, 1));
}

#[test]
fn an_entry_follows_its_finding_to_the_rule_that_reports_it_now() {
    let entry = json!({ "file": "package.json", "rule": "misread-range", "field": "dependencies", "dependency": "a", "specifier": "0.85-stable" });
    let project = Project::with_dependencies(json!({ "a": "0.85-stable" }));
    assert_eq!(project.findings(""), ["dist-tag a"]);
    assert_eq!(
        project.json(FILE, json!({ "version": 1, "findings": [entry] })).findings(""),
        NOTHING
    );
}
