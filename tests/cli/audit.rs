//! `rangelint audit`. The page is tried in a browser by tools/e2e.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::project::*;

fn column(project: &Project, arguments: &str, key: &str) -> Vec<Value> {
    let audit = project.run(&format!("audit --format json {arguments}")).json();
    audit["dependencies"].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn terminal() {
    let run = Project::fixture("shop").run("audit");
    assert_eq!(run.code, 0);
    assert_snapshot!(run.stdout);
}

#[test]
fn uses_of_one_dependency() {
    assert_snapshot!(Project::fixture("shop").run("audit --dependency react").stdout);
}

#[test]
fn csv() {
    assert_snapshot!(Project::fixture("shop").run("audit --format csv --package apps/*").stdout);
}

#[test]
fn json() {
    assert_snapshot!(
        Project::fixture("shop")
            .run("audit --format json --dependency zod --package apps/*")
            .stdout
    );
}

#[test]
fn the_totals_are_those_of_check_and_hidden_findings_stay_visible() {
    let project = Project::fixture("shop")
        .config(json!({ "ignore": [{ "rule": "dist-tag", "reason": "nightly" }] }));
    project.run("--write-baseline apps/admin");
    let check = project.report("");
    let audit = project.run("audit --format json").json();
    for key in ["packages", "errors", "warnings", "infos", "ignored", "baselined"] {
        assert_eq!(audit["summary"][key], check["summary"][key], "{key}");
    }
    let csv = project.run("audit --format csv").stdout;
    assert!(csv.contains("dist-tag (ignored: nightly)") && csv.contains("(baselined)"));
}

#[test]
fn float_classes() {
    let pinned_git = "u/r#0123456789abcdef0123456789abcdef01234567";
    let cases = [
        ("^0.0.3", "pinned"),
        (pinned_git, "pinned"),
        ("^0.2.3", "patch"),
        ("~1.2.0-rc.1", "patch"),
        ("^1.2.3", "minor"),
        ("^1 || 2.0.0-rc.1", "several-majors"),
        (">=1", "unbounded"),
        ("next", "unbounded"),
        ("u/r", "mutable-source"),
        ("file:.", "local"),
        ("^latest", "unknown"),
    ];
    let project = Project::with_dependencies(
        cases.iter().zip('a'..).map(|((text, _), name)| (name.to_string(), *text)).collect(),
    );
    assert_eq!(column(&project, "", "float"), cases.map(|(_, float)| float));
}

#[test]
fn filters_combine_and_see_through_aliases() {
    let project = Project::new(
        json!({ "dependencies": { "a": "1.0.0", "old": "npm:a@^1" }, "devDependencies": { "b": "1.0.0" } }),
    );
    assert_eq!(column(&project, "-d a", "name"), ["a", "old"]);
    assert_eq!(column(&project, "--kind version --field dependencies", "name"), ["a"]);
    project.run("audit --field devDependency").assert_refused("did you mean `devDependencies`");
}

#[test]
fn cells_stay_text_in_a_spreadsheet() {
    let project = Project::with_dependencies(
        json!({ "@s/a": "=1.2.3", "b": "1.10", "c": " +1", "d": "1.2.3" }),
    );
    let csv = project.run("audit --format csv").stdout;
    for cells in [",'@s/a,'=1.2.3,", ",b,'1.10,", ",c,' +1,", ",d,1.2.3,"] {
        assert!(csv.contains(cells), "{csv}");
    }
}

#[test]
fn a_broken_manifest_appears_as_unread() {
    let project = Project::workspace(NPM).file("p/a/package.json", "{");
    for format in ["terminal", "json", "csv", "html"] {
        let run = project.run(&format!("audit --format {format}"));
        assert!(
            run.code == 0
                && run.stdout.contains("p/a/package.json")
                && run.stdout.contains("unexpected end of file"),
            "{format}"
        );
    }
    Project::empty().run("audit").assert_refused("no package.json found");
}
