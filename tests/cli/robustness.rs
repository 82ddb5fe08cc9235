//! Parallel runs, other shells, narrow terminals, and text that tools downstream would misread.

use std::process::Stdio;

use serde_json::json;

use crate::project::{NOTHING, NPM, Project, Run, uses};

#[test]
fn parallel_runs_on_members_share_one_baseline() {
    let names = ["a", "b", "c", "d", "e", "f"];
    let mut project = Project::workspace(NPM);
    for name in names {
        project = project.member(name, uses(&format!("{name}-open"), "*"));
    }
    let runs = names.map(|name| {
        let mut command = project.command(&format!("--write-baseline p/{name}"));
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    });
    for mut run in runs {
        assert!(run.wait().unwrap().success());
    }
    assert_eq!(project.findings(""), NOTHING);
}

#[test]
fn a_wildcard_that_the_shell_left_is_expanded() {
    let project = Project::workspace(NPM).member("ab", json!({})).member("ac", json!({}));
    let project = project.member("b", json!({}));
    assert_eq!(project.linted("p/a*"), ["p/ab", "p/ac"]);
    assert_eq!(project.linted("*/?/package.json"), ["p/b"]);
    assert_eq!(project.run("q/*").code, 2);
}

#[test]
fn a_patch_applies_next_to_a_command_of_a_ci_runner() {
    let marker = "\"description\": \"##[group]\"";
    for (before, after) in [(marker, "\"a\": 1"), ("\"a\": 1", marker)] {
        let text =
            format!("{{\n{before},\n\"dependencies\": {{ \"a\": \"=1.0.0\" }},\n{after}\n}}\n");
        let project = Project::empty().file("package.json", &text).commit();
        let patch = project.run("--diff").stdout;
        assert!(!patch.contains("##[") || patch.starts_with("::stop-commands::"), "{patch}");
        let project = project.file("fix.patch", patch).git("apply fix.patch");
        assert_eq!(project.read("package.json"), text.replace('=', ""));
    }
}

#[cfg(unix)]
#[test]
fn a_reader_of_the_old_report_never_sees_a_part_of_the_new_one() {
    let project = Project::new(uses("a", "*")).file("report.json", "old");
    let old = std::fs::File::open(project.path("report.json")).unwrap();
    project.run("--format json --output report.json");
    assert_eq!(std::io::read_to_string(old).unwrap(), "old");
    assert_eq!(project.read_json("report.json")["version"], 1);
}

#[test]
fn a_cell_with_a_semicolon_is_quoted() {
    let csv = Project::new(uses("a", "x;=1+1")).run("audit --format csv").stdout;
    assert!(csv.contains(",\"x;=1+1\","), "{csv}");
}

#[test]
fn no_part_of_a_password_or_a_query_value_is_shown() {
    let entry = "x@1.0.0:\n  version \"1.0.0\"\n  resolved \"https://me:abc/@hush@r.example/x/-/y-1.0.0.tgz\"\n";
    let mut projects = vec![Project::new(uses("x", "1.0.0")).file("yarn.lock", entry)];
    for separator in [" ", "\"", "`"] {
        for query in [format!("token=a{separator}hush"), format!("v={separator}&key=hush")] {
            projects.push(Project::new(uses("a", &format!("https://h.example/a.tgz?{query}"))));
        }
    }
    for project in projects {
        for arguments in ["-v", "--format json", "--format sarif", "audit --format html", "why x"] {
            let run = project.run(arguments);
            assert!(
                !(run.stdout.clone() + &run.stderr).contains("hush"),
                "{arguments}: {}",
                run.stdout
            );
        }
    }
}

#[test]
fn audit_and_rule_fit_the_terminal() {
    let project = Project::fixture("shop");
    for arguments in ["audit", "rule", "rule dist-tag"] {
        for width in [60, 90] {
            let shown =
                Run::of(project.command(arguments).env("COLUMNS", width.to_string())).stdout;
            // An example is not wrapped.
            let mut prose = shown.split("```").step_by(2).flat_map(str::lines);
            assert!(prose.all(|line| line.chars().count() <= width), "{shown}");
        }
    }
}

#[test]
fn a_flag_that_had_no_effect_says_so() {
    let project = Project::new(uses("a", "^1.0.0"));
    assert!(project.run("--fix").stdout.contains("No fix was applied"));
    assert!(project.run("--rule outdated-range=error").stderr.contains("needs --online"));
    assert_eq!(project.run("--rule outdated-range=off").stderr, "");
}

#[test]
fn an_editor_always_gets_the_server() {
    let project = Project::empty().json("server/package.json", json!({}));
    for flags in
        ["--stdio --clientProcessId=1", "--clientProcessId 1 --stdio", "--stdio --other=x y"]
    {
        // Without input, the server ends as it does when no `shutdown` came.
        let run = project.run(&format!("server {flags}"));
        assert_eq!((run.code, &*run.stdout, &*run.stderr), (1, "", ""), "{flags}");
    }
}
