//! While a merge is in progress, whatever either parent has is inherited.

use serde_json::json;

use crate::project::{HASH, NOTHING, NPM, OTHER_HASH, Project, uses};
use crate::tree::locked;

const HOOK: &str = "--staged --since HEAD";

fn merging(base: Project, theirs: impl FnOnce(Project) -> Project) -> Project {
    let other = theirs(base.commit().git("switch --quiet --create other")).commit();
    let ours = other.git("switch --quiet main").file("README.md", "ours").commit();
    ours.git("merge --quiet --no-commit other")
}

fn changed_names(project: &Project) -> Vec<String> {
    let report = project.run("changes --format json").json();
    let changes = report["changes"].as_array().unwrap().iter();
    changes.map(|change| change["dependency"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn only_what_the_merge_itself_adds_is_new() {
    let base = Project::workspace(NPM).member("x", uses("b", "^1.0.0"));
    let project =
        merging(base, |it| it.member("y", uses("a", "*")).member("z", uses("b", "^2.0.0")));
    assert_eq!(project.findings(HOOK), NOTHING);
    assert_eq!(changed_names(&project), NOTHING);

    let project = project.member("new", uses("c", "latest")).git("add --all");
    assert_eq!(project.findings(HOOK), ["dist-tag c"]);
    assert_eq!(changed_names(&project), ["c"]);
}

#[test]
fn a_hash_from_the_other_branch_is_not_a_change() {
    let base = locked(uses("a", "^1.0.0"), json!({ "a": "1.0.0" }));
    let project = merging(base, |project| {
        let text = project.read("package-lock.json").replace(HASH, OTHER_HASH);
        project.file("package-lock.json", text)
    });
    assert_eq!(project.findings(HOOK), NOTHING);
    assert_eq!(project.run("changes --format json").json()["lockfiles"], json!([]));
    assert_eq!(project.commit().findings("--since HEAD~1"), ["changed-integrity a"]);
}
