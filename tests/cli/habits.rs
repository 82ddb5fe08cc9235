//! Common command-line habits either work or get a hint.

use serde_json::json;

use crate::project::*;

fn workspace() -> Project {
    Project::workspace(NPM).member("a", uses("x", "*")).member("b", uses("y", "*"))
}

#[test]
fn a_source_folder_selects_the_package_around_it() {
    let project = workspace().file("p/a/src/deep/index.js", "").file("docs/index.md", "");
    let found = |folder| names(&project.run_in(folder, "--format json").json());
    assert_eq!(found("p/a/src/deep"), ["unbounded-range x"]);
    assert_eq!(found("docs"), ["unbounded-range x", "unbounded-range y"]);
    project.run("docs").assert_refused("no package.json found in docs");
    project.file("docs/.git/HEAD", "").run_in("docs", "").assert_refused("no package.json found");
}

#[test]
fn a_backslash_separates_folders() {
    for pattern in [r"p\a", r".\p\a\", r"p\a\*"] {
        assert_eq!(
            workspace().findings(&format!("--exclude {pattern}")),
            ["unbounded-range y"],
            "{pattern}"
        );
    }
}

#[test]
fn flags_may_come_before_the_subcommand_and_the_last_of_two_wins() {
    let project = workspace();
    assert_eq!(project.run("--no-config --format json audit").json()["summary"]["packages"], 3);
    assert_eq!(project.run("--color never explain ^1").code, 0);
    assert_eq!(project.run("--exclude audit -q check --fail-on info --fail-on never").code, 0);
    assert_eq!(
        project.json("audit/package.json", uses("z", "*")).findings("audit"),
        ["unbounded-range z"]
    );
}

#[test]
fn a_dash_is_stdout() {
    let project = workspace();
    assert_eq!(names(&project.report("-o -")).len(), 2);
    assert!(project.run("audit --format csv -o -").stdout.starts_with("workspace,"));
    assert!(!project.path("-").exists());
}

#[test]
fn a_near_miss_gets_a_hint() {
    let project = workspace();
    assert!(project.run("audit -o a.html").stderr.contains("add `--format html`"));
    assert!(project.run("-o a.sarif").stderr.contains("add `--format sarif`"));
    assert_eq!(project.run("-o a.txt").stderr, "");
    project.run("lint").assert_refused("did you mean `rangelint`?");
    project.run("fix").assert_refused("did you mean `rangelint --fix`?");
    for name in ["lodash", "@s/a"] {
        assert!(
            project
                .run(&format!("explain {name}@^4"))
                .stdout
                .contains("try `rangelint explain '^4'`")
        );
    }
}

#[test]
fn an_npmrc_is_read_however_it_is_saved_or_else_reported() {
    let found = |npmrc: &str| {
        Project::workspace(PNPM)
            .member("ui", json!({}))
            .member("app", uses("ui", "^1.0.0"))
            .file(".npmrc", npmrc)
            .graded("")
    };
    assert_eq!(found("a=1\rlink-workspace-packages = true ; why\rb=2\r"), NOTHING);
    assert_eq!(found("; link-workspace-packages=true"), ["info unlinked-sibling ui"]);
    assert_eq!(
        found(&" ".repeat(9 << 20)),
        ["info unlinked-sibling ui", "warning invalid-manifest"]
    );
}

/// Only where the disk ignores letter case is there anything to find.
#[test]
fn a_path_in_another_letter_case_keeps_its_workspace() {
    let project =
        Project::workspace(PNPM).member("ui", json!({})).member("app", uses("ui", "workspace:*"));
    let expected = if project.path("P/App").exists() { 0 } else { 2 };
    assert_eq!(["P/App", "p/app/Package.json"].map(|path| project.run(path).code), [expected; 2]);
}

#[test]
fn a_folder_that_is_named_like_a_later_command_is_still_linted() {
    let project = Project::empty()
        .json("server/package.json", uses("a", "*"))
        .json("changes/package.json", uses("a", "*"));
    for arguments in ["server", "server --quiet", "changes"] {
        assert!(project.run(arguments).stdout.contains("unbounded-range"), "{arguments}");
    }
    let messages = [
        r#"{"id":1,"method":"initialize"}"#,
        r#"{"id":2,"method":"shutdown"}"#,
        r#"{"method":"exit"}"#,
    ];
    let project = project.file(
        "input",
        messages
            .map(|message| format!("Content-Length: {}\r\n\r\n{message}", message.len()))
            .concat(),
    );
    let run = Run::of(
        project.command("server").stdin(std::fs::File::open(project.path("input")).unwrap()),
    );
    assert!(run.code == 0 && run.stdout.contains("hoverProvider"), "{}", run.stdout);
}
