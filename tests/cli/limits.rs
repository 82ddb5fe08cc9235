//! An input above a limit gets a clear error, and one below it a normal report.

use serde_json::{Value, json};

use crate::project::*;

#[track_caller]
fn assert_reports(project: Project, words: &str) {
    let run = project.run("");
    assert!(
        run.code == 1 && run.stdout.contains(words) && run.stdout.len() < 4000,
        "{}",
        run.stdout
    );
}

fn saved(text: String) -> Project {
    Project::empty().file("package.json", text)
}

#[test]
fn a_file_over_the_size_limit() {
    assert_reports(saved(" ".repeat(9 << 20)), "limit of 8 MiB");
}

#[test]
fn nesting_over_the_limit() {
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    assert_reports(saved(format!("{{\"overrides\":{deep}}}")), "limit of 64 levels");
    assert_reports(
        Project::new(json!({})).file(
            "pnpm-workspace.yaml",
            format!("a: {}1", "\n".to_owned() + &"- ".repeat(100_000)),
        ),
        "limit of 64 levels",
    );
    Project::new(json!({}))
        .file("rangelint.json", &deep)
        .run("")
        .assert_refused("limit of 64 levels");
    assert_eq!(saved(format!("{{\"unrelated\":{deep}}}")).run("").code, 0);
}

#[test]
fn a_specifier_over_the_length_limit() {
    assert_reports(
        Project::with_dependencies(json!({ "a": "1 ".repeat(40_000) })),
        "limit of 64 KiB",
    );
}

#[test]
fn yaml_aliases_that_multiply() {
    let levels = (1..30).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}, *a{0}]\n", n - 1));
    let yaml = "a0: &a0 x\n".to_owned() + &levels.collect::<String>();
    assert_reports(
        Project::new(json!({})).file("pnpm-workspace.yaml", yaml),
        "aliases expand beyond",
    );
}

#[test]
fn a_finding_far_along_one_line() {
    assert_reports(
        saved(format!(r#"{{"d":"{}","dependencies":{{"a":"*"}}}}"#, "é".repeat(70_000))),
        "package.json:1:70029",
    );
}

#[test]
fn many_findings_on_one_line() {
    let dependencies: Value = (0..20_000).map(|n| (format!("p{n}"), "*")).collect();
    let output = saved(json!({ "dependencies": dependencies }).to_string()).run("").stdout;
    assert!(output.contains("\nFound 20000 errors in 1 package.\n"));
    assert!(output.lines().all(|line| line.chars().count() < 200));
}

#[test]
fn a_thousand_alternatives() {
    let range = (1..=1000).map(|n| format!("~{n}.1.0")).collect::<Vec<_>>().join(" || ");
    assert_eq!(Project::with_dependencies(json!({ "a": range })).findings(""), NOTHING);
    assert_reports(
        Project::with_dependencies(json!({ "a": format!("{range} || >2000") })),
        "or 998 more",
    );
}

#[test]
fn numbers_of_forty_digits() {
    let huge = "9".repeat(40);
    let project = Project::with_dependencies(
        json!({ "a": format!("^{huge}.0.0"), "b": format!("1.{huge}.0"), "c": format!("1.0.0-{huge}") }),
    );
    assert_eq!(project.findings(""), ["invalid-specifier a", "misread-range b"]);
}

#[test]
fn a_pattern_whose_braces_multiply() {
    assert_reports(
        Project::new(json!({ "workspaces": ["{a,b}".repeat(40)] })),
        "1024 brace expansions",
    );
}

#[test]
fn patterns_that_multiply_together() {
    let patterns: Vec<String> = (0..200).map(|n| format!("{n}*{}", "{a,b}".repeat(10))).collect();
    assert_reports(
        Project::new(json!({ "workspaces": patterns }))
            .config(json!({ "rules": { "unmatched-workspace-pattern": "off" } })),
        "4096 in total",
    );
}

#[test]
fn patterns_that_each_try_every_folder() {
    let patterns: Vec<String> = (0..4000).map(|n| format!("p/*-{n}")).collect();
    let project = (0..300).fold(Project::new(json!({ "workspaces": patterns })), |project, n| {
        project.file(format!("p/{n}/x"), "")
    });
    assert_reports(
        project.config(json!({ "rules": { "unmatched-workspace-pattern": "off" } })),
        "1000000 comparisons",
    );
}
