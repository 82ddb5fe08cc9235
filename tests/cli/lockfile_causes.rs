//! A baseline or `--since` hides only the problems of a lockfile that it recorded.

use serde_json::{Value, json};

use crate::project::{NOTHING, Project};
use crate::recording::recorded;

const BASELINE: &str = "rangelint-baseline.json";
const LOCKFILE: &str = "package-lock.json";

/// Damages the entry of one package in a package-lock.json.
type Damage = fn(&mut Value);

const DAMAGE: [(&str, Damage); 4] = [
    ("missing-integrity", |entry| entry["integrity"] = Value::Null),
    ("invalid-lockfile", |entry| entry["integrity"] = json!("sha512-AAAA")),
    ("stale-lockfile", |entry| entry["dependencies"]["gone"] = json!("1.0.0")),
    ("insecure-source", |entry| {
        entry["resolved"] = json!(entry["resolved"].as_str().unwrap().replace("https:", "http:"));
    }),
];

fn damaged(project: Project, package: &str, damage: Damage) -> Project {
    project.edit(LOCKFILE, |lockfile| {
        damage(&mut lockfile["packages"][format!("node_modules/{package}")]);
    })
}

fn locked() -> Project {
    recorded("npm-12", "nothing")
}

fn rules(project: &Project, arguments: &str) -> Vec<String> {
    project.values(arguments, &["rule"])
}

#[test]
fn a_baseline_entry_does_not_hide_a_later_problem() {
    for (rule, damage) in DAMAGE {
        let project = damaged(locked(), "parent", damage);
        project.run("--write-baseline");
        assert_eq!(rules(&project, ""), NOTHING, "{rule}");
        assert_eq!(rules(&damaged(project, "leaf", damage), ""), [rule]);
    }
}

#[test]
fn an_inherited_problem_does_not_hide_a_later_one() {
    for (rule, damage) in DAMAGE {
        let project = damaged(locked(), "parent", damage).commit();
        assert_eq!(rules(&project, "--since HEAD"), NOTHING, "{rule}");
        assert_eq!(rules(&damaged(project, "leaf", damage), "--since HEAD"), [rule]);
    }
}

#[test]
fn format_1_hides_what_it_hid_until_it_is_rewritten() {
    let (rule, damage) = DAMAGE[0];
    let entry = json!({ "file": LOCKFILE, "rule": rule });
    let project = damaged(damaged(locked(), "parent", damage), "leaf", damage)
        .json(BASELINE, json!({ "version": 1, "findings": [entry] }));
    assert_eq!(rules(&project, ""), NOTHING);
    assert!(project.run("").stdout.contains("`--prune-baseline`"));

    project.run("--prune-baseline");
    let rewritten = project.read_json(BASELINE);
    assert_eq!(rewritten["version"], 2);
    assert_eq!(rewritten["findings"][0]["cause"], "leaf@1.1.0");
    assert_eq!(rewritten["findings"][1]["cause"], "parent@1.1.0");
    assert_eq!(rules(&project, ""), NOTHING);
    assert!(!project.run("").stdout.contains("format 1"));
    assert_eq!(rules(&damaged(project, "other", damage), ""), [rule]);
}

#[test]
fn a_hidden_skip_is_never_called_no_problems() {
    let project = Project::new(json!({})).file("bun.lockb", "binary");
    project.run("--write-baseline");
    assert!(project.run("").stdout.contains("but a lockfile was not fully checked"));
}
