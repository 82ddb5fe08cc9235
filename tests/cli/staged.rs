//! `--staged`

use serde_json::json;

use crate::project::*;

#[test]
fn the_index_is_linted_and_not_the_working_tree() {
    let project = Project::workspace(NPM).member("a", uses("old", "*")).commit();
    let project = project.member("b", uses("staged", "*")).git("add .");
    let project = project.member("b", uses("unstaged", "*")).member("c", uses("untracked", "*"));
    let project = project.member("d", uses("announced", "*")).git("add --intent-to-add p/d");
    let project = project.config(json!({ "rules": { "unbounded-range": "off" } }));
    let before = project.contents();
    assert_eq!(project.findings("--staged"), ["unbounded-range old", "unbounded-range staged"]);
    assert_eq!(project.findings("--staged --since HEAD"), ["unbounded-range staged"]);
    assert_eq!(project.findings("--staged --config rangelint.json"), NOTHING);
    assert!(project.run("--staged p/b").stdout.contains(r#""staged": "*""#));
    assert!(project.run("changes --staged").stdout.contains("1 change since"));
    assert!(project.contents() == before, "the repository was written to");
}

#[test]
fn what_was_not_added_is_missing() {
    let project = Project::workspace(PNPM)
        .member("a", json!({ "dependencies": { "b": "workspace:*", "c": "file:../../c" } }));
    let project =
        project.init().git("add .").member("b", json!({})).json("c/package.json", json!({}));
    assert_eq!(project.findings(""), NOTHING);
    assert_eq!(project.findings("--staged"), ["missing-path c", "unknown-workspace-package b"]);
}

#[test]
fn a_file_that_is_only_in_the_index_is_linted() {
    let project = Project::workspace(NPM).member("a", uses("x", "*")).init().git("add .");
    std::fs::remove_dir_all(project.path("p")).unwrap();
    assert_eq!(project.findings("--staged p/a/package.json"), ["unbounded-range x"]);
}

#[test]
fn what_git_ignores_is_context_only() {
    let project = Project::new(json!({ "packageManager": BUN, "workspaces": ["p/*"], "dependencies": { "made": "workspace:*" } }))
        .member("made", uses("x", "*"))
        .file("p/made/.gitignore", "*")
        .file("bun.lock", "<<<<<<< HEAD")
        .config(json!({ "extends": ["policy"] }))
        .json("node_modules/policy/rangelint.json", json!({}))
        .file(".gitignore", "node_modules\nbun.lock\n")
        .commit();
    assert_eq!(project.findings("").len(), 2);
    for arguments in ["--staged", "--since HEAD", "--staged --since HEAD"] {
        assert_eq!(
            (project.findings(arguments).len(), project.past(arguments).1),
            (0, 0),
            "{arguments}"
        );
    }
    let project = project.git("add --force p/made/package.json");
    assert_eq!(project.findings("--since HEAD"), ["unbounded-range x"]);
}

#[test]
fn the_index_that_a_hook_names_is_the_one_that_counts() {
    let project =
        Project::new(json!({})).commit().json("package.json", uses("a", "*")).git("add .");
    std::fs::copy(project.path(".git/index"), project.path(".git/next")).unwrap();
    let project = project.git("reset");
    assert_eq!(project.run("--staged").code, 0);
    assert_eq!(Run::of(project.command("--staged").env("GIT_INDEX_FILE", ".git/next")).code, 1);
}

#[test]
fn it_refuses_to_write_and_to_lint_a_conflict() {
    let project = Project::new(json!({})).init();
    project.run("--staged").assert_refused("git's index has no package.json in this folder");
    for flag in ["--fix", "--fix-named", "--diff", "--write-baseline", "--prune-baseline"] {
        project.run(&format!("--staged {flag}")).assert_refused("cannot be used with");
    }
    let project = project.commit().json("package.json", uses("a", "1")).commit();
    let blob = project.git_output("rev-parse HEAD:package.json");
    let project = project
        .json("package.json", uses("a", "2"))
        .commit()
        .git("read-tree -m HEAD~2 HEAD HEAD~1");
    assert!(project.git_output("ls-files --unmerged").contains(&blob));
    project.run("--staged").assert_refused("package.json has a merge conflict");
}
