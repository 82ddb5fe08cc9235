//! Unusual checkouts must not stop a commit or show changes.

use serde_json::json;

use crate::project::{NOTHING, NPM, Project, uses};

#[test]
fn a_hook_passes_on_a_branch_without_a_manifest() {
    let project = Project::empty().file("index.html", "").commit();
    for arguments in ["--staged --since HEAD", "--staged", "--fix-named"] {
        let run = project.run(&format!("--quiet {arguments}"));
        assert_eq!((run.code, &*run.stdout, &*run.stderr), (0, "", ""));
    }
    assert!(project.run("--staged").stdout.starts_with("Nothing to lint"));
    project.run("--staged .").assert_refused("index has no package.json");
}

#[test]
fn converted_line_ends_are_not_a_change() {
    let project = Project::empty().file("package.json", "{\n\"broken\n").commit();
    std::fs::remove_file(project.path("package.json")).unwrap();
    let project = project.git("config core.autocrlf true").git("checkout --quiet .");
    assert!(project.read("package.json").contains('\r'));
    assert_eq!(project.findings("--since HEAD"), NOTHING);
    assert_eq!(project.run("changes --format json").json()["unreadable"], json!([]));
}

#[cfg(unix)]
#[test]
fn a_link_that_is_checked_out_as_a_file_is_not_a_change() {
    let project = Project::workspace(NPM).member("x", json!({}));
    let project = project.json("elsewhere/package.json", uses("a", "^1.0.0"));
    std::os::unix::fs::symlink("../elsewhere", project.path("p/linked")).unwrap();
    let project = project.commit();
    std::fs::remove_file(project.path("p/linked")).unwrap();
    let project = project.git("config core.symlinks false").git("checkout --quiet .");
    assert_eq!(project.run("changes --format json").json()["changes"], json!([]));
}

#[test]
fn a_shallow_submodule_matters_only_if_it_has_a_manifest() {
    for (file, code) in [("README.md", 0), ("package.json", 2)] {
        let project = Project::workspace(NPM).member("x", json!({})).commit();
        // The earlier commit of the submodule is one that its clone does not have.
        let project = project
            .git(&format!("update-index --add --cacheinfo 160000,{},p/sub", "1".repeat(40)))
            .git("commit --quiet --message submodule")
            .file(format!("p/sub/{file}"), "{}")
            .git("-C p/sub init --quiet")
            .git("-C p/sub add --all")
            .git("-C p/sub commit --quiet --message bump")
            .git("add p/sub");
        assert_eq!(project.run("--staged --since HEAD").code, code, "{file}");
    }
}

#[test]
fn changes_says_what_to_write_for_a_range_or_a_folder() {
    let project = Project::workspace(NPM).member("x", json!({})).commit();
    project.run("changes main..HEAD").assert_refused("name one commit, such as `main`");
    project.run("changes p/x").assert_refused("`rangelint changes HEAD p/x`");
}
