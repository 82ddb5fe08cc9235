//! Runs each recipe in docs/other-linters.md, as it is written there.

use std::fs;

use serde_json::{Value, json};

use crate::mock::Mock;
use crate::project::{NOTHING, PNPM, Project, repository, uses};

const FIX: &str = "--fix --unsafe-fixes";

/// The code block under a heading.
fn recipe(title: &str) -> String {
    let page = fs::read_to_string(repository().join("docs/other-linters.md")).unwrap();
    let (_, section) = page.split_once(&format!("### {title}\n")).unwrap();
    section.split("```").nth(1).unwrap().split_once('\n').unwrap().1.to_owned()
}

fn workspace(title: &str) -> Project {
    Project::workspace(PNPM).file("rangelint.json", recipe(title))
}

fn specifier(project: &Project, member: &str, field: &str, name: &str) -> Value {
    project.read_json(&format!("p/{member}/package.json"))[field][name].clone()
}

#[test]
fn exact_versions_for_tools_and_carets_elsewhere() {
    let project = workspace("Exact versions for tools, and carets elsewhere")
        .member("app", uses("a", "1.2.0"))
        .member("tests", json!({ "devDependencies": { "a": "^1.2.0" } }));
    assert_eq!(project.run(FIX).code, 0);
    assert_eq!(specifier(&project, "app", "dependencies", "a"), "^1.2.0");
    assert_eq!(specifier(&project, "tests", "devDependencies", "a"), "1.2.0");
    assert_eq!(project.findings(""), NOTHING);
}

#[test]
fn siblings_through_workspace_star() {
    let project = workspace("Siblings through workspace:*")
        .member("core", json!({}))
        .member("a", uses("core", "workspace:^"))
        .member("b", uses("core", "^1.0.0"));
    assert_eq!(project.run(FIX).code, 0);
    for member in ["a", "b"] {
        assert_eq!(specifier(&project, member, "dependencies", "core"), "workspace:*");
    }
}

#[test]
fn one_version_of_a_package_everywhere() {
    let project = workspace("One version of a package everywhere")
        .member("old", uses("typescript", "^5.0.0"))
        .member("new", uses("typescript", "^5.9.3"));
    assert_eq!(project.run(&format!("{FIX} --rule version-drift=off")).code, 0);
    assert_eq!(specifier(&project, "old", "dependencies", "typescript"), "~5.9.0");
    assert_eq!(specifier(&project, "new", "dependencies", "typescript"), "~5.9.3");
}

#[test]
fn old_packages_that_keep_their_own_versions() {
    let project = workspace("Old packages that keep their own versions")
        .member("app", uses("react", "^19.0.0"))
        .member("legacy-a", uses("react", "^16.0.0"));
    assert_eq!(project.findings(""), NOTHING);
    assert_eq!(
        project.member("legacy-b", uses("react", "^17.0.0")).graded(""),
        ["error version-conflict react"]
    );
}

#[test]
fn a_package_that_is_not_checked() {
    let risky = json!({ "dependencies": { "a": "*", "b": "latest" } });
    let project = workspace("A package that is not checked").member("app", json!({}));
    assert_eq!(project.findings(""), ["unused-ignore"]);
    let project = project.member("generated", risky);
    assert_eq!(project.findings(""), NOTHING);
    assert_eq!(project.member("app", uses("c", "*")).findings(""), ["unbounded-range c"]);
}

#[test]
fn a_banned_package() {
    assert_eq!(
        workspace("A banned package").member("app", uses("moment", "^2.0.0")).help(""),
        "use Temporal"
    );
}

#[test]
fn update_ranges() {
    let registry = Mock::new(json!({ "a": { "versions": ["1.0.0", "2.1.0"] } }));
    let project = Project::with_dependencies(json!({ "a": "~1.0.0", "a-v1": "npm:a@^1.0.0" }))
        .online(&registry);
    let command = recipe("Update ranges");
    project.run("update").assert_refused(command.trim());
    project.run(command.strip_prefix("rangelint ").unwrap());
    assert_eq!(
        project.read_json("package.json")["dependencies"],
        json!({ "a": "~2.1.0", "a-v1": "npm:a@^1.0.0" })
    );
}
