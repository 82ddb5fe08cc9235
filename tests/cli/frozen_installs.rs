//! rangelint says that a frozen install fails exactly when the real package manager's did.

use serde_json::Value;

use crate::project::entries;
use crate::recording::trials;

fn is_about_lockfile(finding: &Value) -> bool {
    let rule = finding["rule"].as_str().unwrap();
    rule.contains("lockfile") || rule == "missing-integrity"
}

fn claims_failure(finding: &Value) -> bool {
    finding["rule"] == "stale-lockfile"
        || finding["rule"] == "invalid-lockfile"
        || finding["message"].as_str().unwrap().contains("` fails")
}

fn replay(manager: &str) {
    let trials = trials(manager);
    assert!(trials.iter().any(|trial| trial.fails) && trials.iter().any(|trial| !trial.fails));
    for trial in trials {
        let report = trial.project().report("");
        let findings: Vec<&Value> =
            entries(&report).iter().filter(|it| is_about_lockfile(it)).collect();
        let story = format!("{}: {findings:#?}", trial.name);
        let is_claimed = findings.iter().any(|finding| claims_failure(finding));
        assert_eq!(is_claimed, trial.fails && trial.is_seen, "{story}");
        assert!(!trial.fails || !findings.is_empty(), "{story}");
    }
}

#[test]
fn npm_10() {
    replay("npm-10");
}

#[test]
fn npm_12() {
    replay("npm-12");
}

#[test]
fn pnpm_10() {
    replay("pnpm-10");
}

#[test]
fn pnpm_11() {
    replay("pnpm-11");
}

#[test]
fn pnpm_12() {
    replay("pnpm-12");
}

#[test]
fn yarn_1() {
    replay("yarn-1");
}

#[test]
fn yarn_4() {
    replay("yarn-4");
}

#[test]
fn bun_1_3() {
    replay("bun-1.3");
}

#[test]
fn bun_1_4() {
    replay("bun-1.4");
}

#[test]
fn deno_2() {
    replay("deno-2");
}
