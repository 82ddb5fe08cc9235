//! The human-readable output.

use insta::assert_snapshot;
use serde_json::json;

use crate::project::*;

#[test]
fn pretty() {
    assert_snapshot!(Project::fixture("shop").run("").stdout);
}

#[test]
fn short() {
    assert_snapshot!(Project::fixture("shop").run("--format short").stdout);
}

#[test]
fn help() {
    assert_snapshot!(Project::empty().run("--help").stdout);
}

#[test]
fn explain() {
    let runs = [
        &["^1.0.0", "1.0.1-hotfix.0", "1.2.3", "2.0.0"][..],
        &[">=1.0.0, <2.0.0"],
        &["^1 || ^3", "2.0.0"],
        &["npm:react@next", "1.0.0"],
        &["workspace:^"],
        &["=>1"],
        &["--format", "json", "--include-prerelease", "~1.2", "1.2.0-rc.1"],
    ];
    let explain = |arguments| {
        let run = Run::of(Project::empty().command("explain").args(arguments));
        format!("{}exit {}\n\n", run.stdout, run.code)
    };
    assert_snapshot!(runs.map(explain).concat());
    Project::empty().run("explain ^1 1.2").assert_refused("`1.2` is not a version");
}

#[test]
fn the_readme_shows_real_output() {
    let readme = std::fs::read_to_string(repository().join("README.md")).unwrap();
    assert!(readme.contains(&Project::fixture("readme").run("").stdout));
}

#[test]
fn the_same_finding_in_many_manifests_is_one_diagnostic() {
    let project = (0..25).fold(Project::workspace(NPM), |project, n| {
        project.member(&format!("m{n}"), json!({ "dependencies": { "x": "*" } }))
    });
    let counts = |arguments| {
        let pretty = project.run(arguments).stdout;
        (pretty.matches("error[").count(), pretty.matches("package.json:3:10").count())
    };
    assert_eq!((counts(""), counts("--verbose")), ((1, 5), (1, 25)));
    assert_eq!(project.run("--format short").stdout.matches("error[").count(), 25);
}

fn crowded() -> Project {
    let ranges = ["^1.0.0", "^2.0.0", "^3.0.0", "^4.0.0", "^5.0.0", "^6.0.0", "^7.0.0", "^8.0.0"];
    (0..12).fold(Project::workspace(NPM), |project, n| {
        let own = |prefix: &str| format!("{prefix}{}", n % 6);
        let dependencies =
            json!({ own("open"): "*", own("young"): "^0.2.0", "x": ranges[n.min(7)] });
        project.member(&format!("m{n:02}"), json!({ "dependencies": dependencies }))
    })
}

#[test]
fn a_crowded_report_is_folded() {
    assert_snapshot!(crowded().run("").stdout);
}

#[test]
fn nothing_is_folded_on_request_and_no_info_that_fails_the_run() {
    let count = |arguments, text| crowded().run(arguments).stdout.matches(text).count();
    assert_eq!(count("--verbose", "help:"), 13);
    assert_eq!(count("--verbose", " more"), 0);
    assert_eq!(count("--fail-on info", "info[zero-major-caret]: `^0.2.0`"), 6);
    assert_eq!(count("--format short", "info["), 12);
}

#[test]
fn projects_outside_the_workspace_are_named() {
    let own = |project: Project, folder: &str| {
        project
            .json(&format!("{folder}/package.json"), json!({}))
            .file(format!("{folder}/yarn.lock"), "")
    };
    let folders = ["website", "tools/a", "p/a/inner", "ignored", "test/fixtures/a"];
    let project = (folders.into_iter().fold(Project::workspace(NPM), own))
        .member("a", json!({}))
        .json("no-lockfile/package.json", json!({}))
        .file(".gitignore", "ignored");
    let unlinted = |arguments| project.report(arguments)["summary"]["unlinted"].clone();
    assert_eq!(unlinted(""), json!(["tools/a", "website"]));
    assert_eq!(unlinted("--exclude tools"), json!(["website"]));
    assert_eq!(unlinted(". website"), json!(["tools/a"]));
    assert_eq!((unlinted("--all"), unlinted("p/a")), (json!([]), json!([])));
    assert!(
        project
            .run("")
            .stdout
            .ends_with("outside the workspace (tools/a and website). Use `--all`.\n")
    );
}

#[test]
fn colour_follows_the_flag_and_the_environment() {
    let project = Project::fixture("shop");
    let is_colored = |arguments, variables: &[(&str, &str)]| {
        Run::of(project.command(arguments).envs(variables.iter().copied()))
            .stdout
            .contains('\u{1b}')
    };
    assert!(!is_colored("", &[]));
    assert!(is_colored("", &[("CLICOLOR_FORCE", "1")]));
    assert!(!is_colored("", &[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
    assert!(is_colored("check --color always", &[("NO_COLOR", "1")]));
}

#[test]
fn the_exit_code_follows_fail_on_and_quiet_shows_only_what_fails() {
    let project = Project::with_dependencies(json!({ "a": "^0.0.3", "b": "^0.2.0" }));
    assert_eq!(
        ["error", "warning", "info", "never"]
            .map(|level| project.run(&format!("--fail-on {level}")).code),
        [0, 1, 1, 0]
    );
    assert_eq!(project.run("--quiet").stdout, "");
    assert_eq!(project.findings("--quiet --fail-on warning"), ["pinned-caret a"]);
}

#[test]
fn every_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Project::empty().run(&format!("completions {shell}")).stdout.contains("write-baseline"),
            "{shell}"
        );
    }
}
