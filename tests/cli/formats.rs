//! The machine-readable formats.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::project::*;

/// A repository whose project is in a folder with an awkward name.
fn repository_with(manifest: &str) -> Project {
    Project::empty().file(".git/HEAD", "").file("web, 100%/package.json", manifest)
}

fn from_subfolder(format: &str) -> String {
    let project = repository_with(
        r#"{"name":"web","dependencies":{"a":"^0.0.3","b":">=1, <2"},"devDependencies":{"a":"0.0.3"}}"#,
    );
    project.run_in("web, 100%", &format!("--format {format}")).stdout
}

#[test]
fn json() {
    assert_snapshot!(from_subfolder("json"));
}

#[test]
fn github() {
    assert_snapshot!(from_subfolder("github"));
}

#[test]
fn gitlab() {
    assert_snapshot!(from_subfolder("gitlab"));
}

#[test]
fn junit() {
    assert_snapshot!(from_subfolder("junit"));
}

#[test]
fn sarif() {
    let log: Value = serde_json::from_str(&from_subfolder("sarif")).unwrap();
    let run = &log["runs"][0];
    for result in run["results"].as_array().unwrap() {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!(rule["id"], result["ruleId"]);
        assert!(rule["help"]["markdown"].as_str().unwrap().contains("## Why it matters"));
    }
    assert_snapshot!(format!("{:#}", run["results"]));
}

#[test]
fn fingerprints_survive_moved_lines() {
    let fingerprint = |manifest| {
        repository_with(manifest).run("--format gitlab").json()[0]["fingerprint"].clone()
    };
    assert_eq!(
        fingerprint(r#"{"dependencies":{"a":"*"}}"#),
        fingerprint("{\n\n\"dependencies\": {\n\"a\": \"*\"}}")
    );
    assert_ne!(
        fingerprint(r#"{"dependencies":{"a":"*"}}"#),
        fingerprint(r#"{"dependencies":{"b":"*"}}"#)
    );
}

#[test]
fn github_actions_gets_annotations_and_a_report_without_workflow_commands() {
    let project = Project::with_dependencies(json!({ "a": "##[error]\n::error::x" }));
    let output = Run::of(project.command("").env("GITHUB_ACTIONS", "true")).stdout;
    let commands: Vec<&str> = output.lines().filter(|line| line.starts_with("::")).collect();
    let token = commands[1].strip_prefix("::stop-commands::").unwrap();
    assert!(commands[0].starts_with("::error file=package.json,line=3,"));
    assert_eq!(commands[2..], [format!("::{token}::")]);
    assert!(output.split(token).nth(1).unwrap().contains("error[invalid-specifier]"));
}

#[test]
fn no_output_contains_a_workflow_command() {
    let project =
        Project::with_dependencies(json!({ "a": "##[error]x", "##vso[task]": "*", "z": "^0.0.3" }));
    for output in every_output(&project) {
        assert!(!output.contains("##[") && !output.contains("##vso["), "{output}");
    }
    assert!(project.values("", &["specifier"]).contains(&"##[error]x".into()));
}

#[test]
fn sarif_stays_within_the_limits_of_github() {
    let mut dependencies: Value = (0..25_000).map(|n| (format!("p{n}"), "^0.2.0")).collect();
    dependencies["z"] = "*".into();
    let run = Project::with_dependencies(dependencies).run("--format sarif");
    let log = &run.json()["runs"][0];
    assert_eq!(
        (log["results"].as_array().unwrap().len(), &log["results"][0]["level"]),
        (25_000, &json!("error"))
    );
    assert!(
        log["invocations"].to_string().contains("1 least severe finding")
            && run.stderr.contains("25000")
    );
    assert!(!log["tool"].to_string().contains(r#""level":"none""#));
}

#[test]
fn a_report_in_a_file_leaves_the_summary_on_screen() {
    let project = Project::with_dependencies(json!({ "a": "*" }));
    let run = project.run("--format json --output reports/lint.json");
    assert_eq!(
        (run.code, run.stdout.as_str()),
        (1, "Found 1 error in 1 package.\n  errors:   1 unbounded-range\n")
    );
    assert_eq!(names(&project.read_json("reports/lint.json")), ["unbounded-range a"]);
    project.run("--output reports").assert_refused("cannot write reports");
}

pub fn every_output(project: &Project) -> Vec<String> {
    let check =
        ["pretty", "pretty --verbose", "short", "json", "github", "sarif", "gitlab", "junit"]
            .map(|name| format!("--format {name}"));
    let audit = ["terminal", "terminal -d *", "json", "csv", "html"]
        .map(|name| format!("audit --format {name}"));
    let runs = check
        .into_iter()
        .chain(audit)
        .chain(["--diff --unsafe-fixes".into()])
        .map(|arguments| project.run(&arguments));
    runs.map(|run| run.stdout + &run.stderr).collect()
}

#[test]
fn no_output_holds_a_raw_control_character() {
    let manifest = "{\"name\":\"\\u001b[2J\",\"x\":\"\u{9b}\u{7f}\u{202e}\",\"dependencies\":{\"z\":\"^0.0.3\",\"a\\u001b]0;\\u0007\":\"\\r\\u009b\u{202e}\"}}";
    let folder = if cfg!(unix) { "p\u{1b}[31m\n" } else { "p" };
    for output in every_output(&Project::empty().file(format!("{folder}/package.json"), manifest)) {
        assert!(
            !output.contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'),
            "{output:?}"
        );
    }
}

#[test]
fn threads_do_not_change_a_byte() {
    let project = (0..120).fold(Project::workspace(NPM), |project, n| {
        let ranges = ["*", "^1.0.0", "1.x", "^1.2.0", "^2.0.0", "latest", "^0.0.3"];
        let dependencies: Value = (0..6)
            .map(|k| (format!("x{}", (n * 7 + k * k) % 23), ranges[(n + k) % (2 + k)]))
            .collect();
        project.member(&format!("m{n}"), json!({ "dependencies": dependencies }))
    });
    for arguments in
        ["", "--format json", "--format sarif", "audit --format json", "--diff --unsafe-fixes"]
    {
        let with =
            |threads| Run::of(project.command(arguments).env("RAYON_NUM_THREADS", threads)).stdout;
        assert!(with("1") == with("8"), "{arguments}");
    }
}
