//! `--debug` says what a run was based on.

use serde_json::json;

use crate::recording::recorded;

#[test]
fn it_names_the_inputs_and_the_result_of_each_check() {
    let project = recorded("pnpm-10", "root: a range that misses").config(json!({}));
    let run = project.run("--debug --format json");
    for line in [
        "manager: pnpm, according to package.json (pnpm@10.",
        "config: rangelint.json",
        "baseline: none",
        "lockfile: pnpm-lock.yaml (in use, 4 packages)",
        "locked packages: passed",
        "manifests: failed with 1 problem",
        "time: ",
    ] {
        assert!(run.stderr.contains(line), "{line}\n{}", run.stderr);
    }
    assert_eq!(run.stdout, project.run("--format json").stdout);
}
