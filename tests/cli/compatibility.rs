//! What the first release offered still works. That release wrote the baseline and answers.json in
//! fixtures/first-release, so they must never be regenerated.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::project::{NOTHING, Project};

fn released() -> Project {
    Project::fixture("first-release")
}

fn answer(key: &str) -> Value {
    released().read_json("answers.json")[key].take()
}

pub fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

/// Such as `/findings/*/rule`.
pub fn key_paths(value: &Value, above: &str) -> BTreeSet<String> {
    match value {
        Value::Array(items) => {
            items.iter().flat_map(|item| key_paths(item, &format!("{above}/*"))).collect()
        }
        Value::Object(members) => members
            .iter()
            .flat_map(|(key, inner)| {
                let path = format!("{above}/{key}");
                key_paths(inner, &path).into_iter().chain([path])
            })
            .collect(),
        _ => BTreeSet::new(),
    }
}

#[test]
fn its_config_gives_the_same_findings() {
    assert_eq!(released().graded("--no-baseline"), strings(&answer("findings")));
}

#[test]
fn its_baseline_hides_them_all_and_keeps_its_entries_when_it_is_rewritten() {
    let project = released();
    let stored = project.read("rangelint-baseline.json");
    assert_eq!(project.findings(""), NOTHING);
    assert_eq!(project.run("--write-baseline").code, 0);
    assert_eq!(
        project.read("rangelint-baseline.json"),
        stored.replace("\"version\": 1", "\"version\": 2")
    );
}

pub fn fingerprints(project: &Project) -> Vec<String> {
    let report = project.run("--no-baseline --format gitlab").json();
    let mut fingerprints = Vec::new();
    for issue in report.as_array().unwrap() {
        fingerprints.push(issue["fingerprint"].as_str().unwrap().to_owned());
    }
    fingerprints.sort_unstable();
    fingerprints
}

#[test]
fn its_fingerprints_are_the_same() {
    assert_eq!(fingerprints(&released()), strings(&answer("fingerprints")));
}

#[test]
fn its_json_keys_are_still_there() {
    for (arguments, keys) in answer("keys").as_object().unwrap() {
        let present = key_paths(&released().run(&format!("{arguments} --format json")).json(), "");
        let missing: Vec<&str> =
            strings(keys).into_iter().filter(|&key| !present.contains(key)).collect();
        assert_eq!(missing, NOTHING, "{arguments}");
    }
}

#[test]
fn its_rules_can_still_be_named() {
    let flags: String =
        strings(&answer("rules")).iter().map(|id| format!(" --rule {id}=off")).collect();
    assert_eq!(released().findings(&format!("--no-baseline{flags}")), NOTHING);
}

#[test]
fn its_commands_and_flags_give_the_same_exit_codes() {
    let each = |flag: &'static str, values: &'static str| {
        values.split(' ').map(move |value| format!("{flag} {value}"))
    };
    let passing = PASSING
        .lines()
        .map(String::from)
        .chain(each("--format", "pretty short json github sarif gitlab junit"))
        .chain(each("--color", "auto always never"))
        .chain(each("audit --format", "terminal json csv html"))
        .chain(each("audit --kind", KINDS))
        .chain(each("completions", "bash elvish fish powershell zsh"));
    let failing = FAILING
        .lines()
        .map(String::from)
        .chain(each("--no-baseline --fail-on", "error warning info"));
    for (arguments, code) in passing.map(|line| (line, 0)).chain(failing.map(|line| (line, 1))) {
        let run = released().run(&arguments);
        assert_eq!(run.code, code, "{arguments}: {}{}", run.stdout, run.stderr);
    }
    assert_eq!(Project::fixture("readme").run("init").code, 0);
}

const KINDS: &str = "version range tag alias git url directory tarball workspace catalog jsr patch link \
    portal other-protocol invalid directive";

const PASSING: &str = "\
check .
apps/web/package.json --quiet
-q -o report.txt
--output report.json --format json
--fix --unsafe-fixes
--diff --unsafe-fixes
--all --exclude examples
--config rangelint.json --baseline rangelint-baseline.json
--write-baseline --baseline other.json
--no-baseline --fail-on never
audit apps --all --exclude web -d react -p admin --field dependencies
audit --dependency react --package web --no-config --no-baseline --rule dist-tag=off
audit --config rangelint.json --baseline rangelint-baseline.json --format csv -o audit.csv
explain ^1.2.3 1.3.0-beta.1 --include-prerelease --format pretty
explain ^1.2.3 2.0.0
rule
rule dist-tag
--help
-V";

const FAILING: &str = "\
--no-baseline
--no-config
--no-baseline --fix
--no-baseline --diff";
