//! A git tree reads as the disk does with that tree checked out.

use serde_json::json;

use crate::project::*;

/// The index gives what the disk gave, also once the disk has lost `folders`.
#[track_caller]
fn assert_alike(project: &Project, arguments: &str, folders: &[&str]) {
    let on_disk = project.report(arguments);
    assert!(!entries(&on_disk).is_empty());
    assert_eq!(project.findings(&format!("--since HEAD {arguments}")), NOTHING);
    assert_eq!(
        project.past(&format!("--since HEAD {arguments}")),
        (entries(&on_disk).len() as u64, 0)
    );
    folders.iter().for_each(|folder| std::fs::remove_dir_all(project.path(folder)).unwrap());
    assert_eq!(project.report(&format!("--staged {arguments}")), on_disk);
}

#[test]
fn a_workspace_with_its_lockfile_and_either_hash() {
    for format in ["sha1", "sha256"] {
        let project =
            Project::fixture("shop").git(&format!("init --object-format {format}")).commit();
        assert_alike(&project, "", &["apps", "packages"]);
    }
}

#[test]
fn a_folder_of_projects_with_ignore_files_and_odd_names() {
    let names = ["a", "a-b", "a/b", "a.b", "é 名", "skipped", "a/quiet", "a/fixtures/x", "-x"];
    let project = names.iter().fold(Project::empty(), |project, name| {
        project.json(&format!("all/{name}/package.json"), uses("x", "*"))
    });
    let project =
        project.commit().file(".gitignore", "skipped\n").file("all/a/.ignore", "/quiet\n").commit();
    assert_eq!(project.linted("").len(), 6);
    assert_alike(&project, "--all", &["all"]);
}

#[test]
fn ignore_files_rank_alike_on_disk_and_in_a_tree() {
    let mut project = Project::empty();
    for folder in ["a", "a/build", "b/build", "c/build", "d", "e", "node_modules/x"] {
        project = project.json(&format!("all/{folder}/package.json"), uses("x", "*"));
    }
    let project = project
        .commit()
        .file(".gitignore", "build/\n")
        .file("all/b/.gitignore", "!build\n")
        .file("all/.ignore", "!/c/build\n/d/package.json\n")
        .file(".git/info/exclude", "e\n")
        .commit();
    assert_eq!(project.linted(""), ["all/a", "all/b/build", "all/c/build"]);
    assert_alike(&project, "", &["all"]);
}

#[test]
fn a_glob_at_any_depth_finds_the_same_members_on_disk_and_in_a_tree() {
    let mut project =
        Project::new(json!({ "packageManager": NPM, "workspaces": ["p/**", "q/**/lib"] }));
    for folder in ["p/a", "p/a/b/c", "p/.hidden", "p/a/node_modules/x", "q/lib", "q/a/b/lib", "q/a"]
    {
        project = project.json(
            &format!("{folder}/package.json"),
            json!({ "name": folder, "dependencies": { "x": "*" } }),
        );
    }
    assert_eq!(project.linted(""), ["", "p/a", "p/a/b/c", "q/a/b/lib", "q/lib"]);
    assert_alike(&project.commit(), "", &["p", "q"]);
}

#[cfg(unix)]
#[test]
fn an_endless_ignore_file_is_not_read() {
    let project = Project::empty().json("a/b/package.json", uses("x", "*"));
    std::os::unix::fs::symlink("/dev/zero", project.path("a/.gitignore")).unwrap();
    assert_eq!(project.linted(""), ["a/b"]);
}

#[cfg(unix)]
#[test]
fn links_to_members_to_manifests_and_to_nowhere() {
    let project =
        Project::workspace(NPM).member("a", json!({})).json("real/b/package.json", uses("x", "*"));
    let project = project.json("real/c.json", uses("y", "*")).file("p/c/x", "").file("p/d/x", "");
    for (target, link) in [
        ("../real/b", "p/b"),
        ("../../real/c.json", "p/c/package.json"),
        ("nowhere", "p/d/package.json"),
        ("circle", "p/circle"),
    ] {
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
    }
    assert_alike(&project.commit(), "", &["p", "real"]);
}

#[test]
fn members_in_a_submodule_are_read_at_its_commit() {
    let library =
        Project::new(json!({ "name": "library", "dependencies": { "old": "*" } })).commit();
    let project = Project::workspace(NPM).init();
    let project =
        project.git(&format!("submodule add {} p/library", library.path("").display())).commit();
    assert_alike(&project, "", &[]);
    let project = project.json(
        "p/library/package.json",
        json!({ "name": "library", "dependencies": { "old": "*", "new": "*" } }),
    );
    let project = project.git("-C p/library commit --all --message change");
    assert_eq!(project.findings("--since HEAD"), ["unbounded-range new"]);
    assert_eq!(project.findings("--staged --since HEAD"), NOTHING);
}

#[test]
fn a_workspace_below_the_top_of_a_linked_worktree() {
    let main = Project::empty().json("web/package.json", uses("old", "*")).commit();
    let linked = Project::empty();
    let main = main.git(&format!("worktree add -b topic {}", linked.path("").display()));
    let both = json!({ "dependencies": { "old": "*", "new": "*" } });
    let linked = linked.json("web/package.json", both).git("add .");
    let mut in_hook = linked.command("--format json --staged --since main");
    in_hook
        .current_dir(linked.path("web"))
        .env("GIT_DIR", linked.git_output("rev-parse --absolute-git-dir"));
    let mut from_outside = main.command("--format json --since HEAD");
    from_outside.arg(linked.path("web"));
    for mut command in [in_hook, from_outside] {
        assert_eq!(names(&Run::of(&mut command).json()), ["unbounded-range new"]);
    }
}
