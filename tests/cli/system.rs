//! Links, permissions, pipes and full disks.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use serde_json::json;

use crate::project::*;

fn set_mode(project: &Project, path: &str, mode: u32) {
    fs::set_permissions(project.path(path), Permissions::from_mode(mode)).unwrap();
}

/// Root may read and write anything, so it runs a copy of the binary as nobody.
fn run_unprivileged(project: &Project, arguments: &str) -> Run {
    if project.path("").metadata().unwrap().uid() != 0 {
        return project.run(arguments);
    }
    set_mode(project, "", 0o755);
    let copy = project.path("rangelint-copy");
    assert!(
        Command::new("cp")
            .arg(env!("CARGO_BIN_EXE_rangelint"))
            .arg(&copy)
            .status()
            .unwrap()
            .success()
    );
    Run::of(
        Command::new(copy)
            .args(arguments.split(' '))
            .current_dir(project.path(""))
            .uid(65534)
            .gid(65534),
    )
}

#[test]
fn link_loops_end_and_a_linked_member_counts_once() {
    let project = Project::new(json!({ "workspaces": ["p/**"] }))
        .member("a", json!({}))
        .json("elsewhere/package.json", json!({ "name": "e" }));
    for (target, link) in [
        ("..", "p/a/up"),
        ("self", "p/self"),
        ("a", "p/0"),
        ("../elsewhere", "p/e"),
        ("../p", "elsewhere/back"),
        ("gone", "p/dead"),
    ] {
        symlink(target, project.path(link)).unwrap();
    }
    assert_eq!(project.linted(""), ["", "p/a", "p/e"]);
    assert_eq!(project.findings(""), NOTHING);
}

#[test]
fn a_path_through_a_link_keeps_its_workspace() {
    let member = json!({ "dependencies": { "ui": "workspace:*", "x": "*" } });
    let project = Project::workspace(PNPM)
        .member("ui", json!({}))
        .member("app", member.clone())
        .json("elsewhere/package.json", member);
    symlink("p/app", project.path("shortcut")).unwrap();
    symlink("../elsewhere", project.path("p/linked")).unwrap();
    for path in
        ["shortcut", "shortcut/package.json", "p/linked", "elsewhere", "elsewhere/package.json"]
    {
        assert_eq!(project.findings(path), ["unbounded-range x"], "{path}");
    }
    assert_eq!(names(&project.run_in("elsewhere", "--format json").json()), ["unbounded-range x"]);
}

#[test]
fn a_package_json_that_is_not_a_file_is_a_finding() {
    for root in [json!({ "workspaces": ["p/*"] }), json!({})] {
        let project =
            Project::new(root).file("p/a/package.json/x", "").file("p/b/x", "").file("p/c/x", "");
        symlink("gone", project.path("p/b/package.json")).unwrap();
        assert!(
            Command::new("mkfifo")
                .arg(project.path("p/c/package.json"))
                .status()
                .unwrap()
                .success()
        );
        let run = project.run("--format short");
        assert_eq!(run.code, 1);
        for (file, kind) in [("a", "a folder"), ("b", "a broken symbolic link"), ("c", "a pipe")] {
            assert!(run.stdout.contains(&format!("p/{file}/package.json:1:1: error[invalid-manifest]: cannot be read: it is {kind}")), "{}", run.stdout);
        }
    }
}

#[test]
fn what_may_not_be_read_fails_the_run_and_the_rest_is_linted() {
    for root in [json!({ "workspaces": ["p/*"] }), json!({ "workspaces": ["p/**"] }), json!({})] {
        for closed in ["p/a/package.json", "p/a"] {
            let project = Project::new(root.clone())
                .member("a", json!({}))
                .member("b", json!({ "dependencies": { "x": "*" } }));
            set_mode(&project, closed, 0);
            let run = run_unprivileged(&project, "--format json --fail-on never");
            set_mode(&project, closed, 0o755);
            run.assert_refused("cannot read p/a");
            assert_eq!(
                names(&run.json()),
                ["invalid-manifest", "unbounded-range x"],
                "{root} {closed}"
            );
        }
    }
}

#[test]
fn a_fix_keeps_the_mode_and_the_link() {
    let project =
        Project::empty().json("real/manifest", json!({ "dependencies": { "a": "^0.0.3" } }));
    symlink("real/manifest", project.path("package.json")).unwrap();
    set_mode(&project, "real/manifest", 0o640);
    project.run("--fix");
    assert!(
        project.path("package.json").is_symlink()
            && project.read("real/manifest").contains("\"0.0.3\"")
    );
    assert_eq!(project.path("real/manifest").metadata().unwrap().mode() & 0o777, 0o640);
}

#[test]
fn a_failed_write_names_the_file_and_leaves_it_whole() {
    let project = Project::with_dependencies(json!({ "a": "^0.0.3" }));
    let before = project.read("package.json");
    // With the signal ignored, a write past the size limit fails as one to a full disk does.
    let mut no_space = Command::new("sh");
    no_space.args([
        "-c",
        "trap '' XFSZ; ulimit -f 0; exec \"$0\" --fix",
        env!("CARGO_BIN_EXE_rangelint"),
    ]);
    Run::of(no_space.current_dir(project.path(""))).assert_refused("cannot write package.json");
    assert_eq!(files_below(&project.path("")).len(), 1);
    set_mode(&project, "package.json", 0o444);
    run_unprivileged(&project, "--fix").assert_refused("cannot write package.json");
    assert_eq!(project.read("package.json"), before);
}

#[test]
fn a_closed_pipe_is_not_an_error_and_hides_no_failure() {
    for (arguments, code) in
        [("", 1), ("--format json", 1), ("audit --format csv", 0), ("completions bash", 0)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(Project::fixture("shop").command(arguments).stdout(writer));
        assert_eq!((run.code, run.stderr.as_str()), (code, ""), "{arguments}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_failure() {
    let project = Project::new(json!({}));
    Run::of(project.command("").stdout(File::create("/dev/full").unwrap()))
        .assert_refused("No space left");
    project.run("--format sarif --output /dev/full").assert_refused("No space left");
}

#[test]
#[cfg(target_os = "linux")]
fn a_folder_name_need_not_be_utf8() {
    let file =
        <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b"p/caf\xE9/package.json");
    let project = Project::workspace(NPM).file(file, r#"{"dependencies":{"a":"^0.0.3"}}"#);
    assert_eq!(place(&project.report("")["findings"][0]), "p/caf\u{fffd}/package.json:1:22");
    assert_eq!(project.findings("--fix"), NOTHING);
}
