//! Nothing is written if the workspace is uncertain, or over something that was read.

use serde_json::json;

use crate::project::*;

const BASELINE: &str = "rangelint-baseline.json";
const CONFLICT: &str = "<<<<<<< HEAD\n\"workspaces\": [\"p/*\"]\n=======\n>>>>>>> b\n";

#[test]
fn a_broken_root_stops_every_write() {
    for (manager, broken) in
        [(NPM, "package.json"), (PNPM, "pnpm-workspace.yaml"), (PNPM, "package.json")]
    {
        let project = Project::workspace(manager)
            .member("a", uses("x", "^0.0.3"))
            .json("e2e/x/package.json", uses("x", "^0.0.3"))
            .file(broken, CONFLICT);
        let before = project.contents();
        for arguments in [
            "--fix",
            "--diff",
            "--write-baseline",
            "--prune-baseline",
            "init",
            "--fix-named p/a/package.json",
        ] {
            project
                .run(arguments)
                .assert_refused(&format!("{broken} is invalid, so nothing was written"));
        }
        assert!(project.run("--fix").stdout.contains("merge conflict"));
        assert_eq!(project.contents(), before);
    }
}

#[test]
fn pruning_accepts_nothing_new_and_writing_says_what_it_did() {
    let project = Project::with_dependencies(json!({ "a": "*", "b": "*" }));
    assert!(project.run("--prune-baseline").stderr.contains("no baseline to prune"));
    assert!(!project.path(BASELINE).exists());
    assert!(project.run("--write-baseline").stderr.ends_with(": 2 added, 0 removed.\n"));

    let project = project.json("package.json", json!({ "dependencies": { "a": "*", "c": "*" } }));
    assert!(
        project
            .run("")
            .stdout
            .contains("Stale: 1 baseline entry, which `--prune-baseline` removes.")
    );
    let pruned = project.run("--prune-baseline");
    assert_eq!(
        (pruned.code, &*pruned.stderr),
        (1, "Wrote 1 entry to rangelint-baseline.json: 0 added, 1 removed.\n")
    );
    assert_eq!(names(&project.read_json(BASELINE)), ["unbounded-range a"]);
}

#[test]
fn a_stale_info_is_counted_but_not_mentioned() {
    let manifest = |young: &str, tool: &str| json!({ "dependencies": { "a": young }, "devDependencies": { "b": tool } });
    let project = Project::new(manifest("^0.2.0", "^0.0.2"));
    project.run("--write-baseline");
    let project = project.json("package.json", manifest("^0.3.0", "^0.0.3"));
    assert_eq!(project.report("")["summary"]["stale"], 2);
    assert!(!project.run("").stdout.contains("Stale"));
    assert!(project.run("--rule zero-major-caret=warning").stdout.contains("Stale: 2"));
}

#[test]
fn the_output_never_replaces_an_input() {
    let project = Project::workspace(PNPM)
        .member("a", uses("x", "^0.0.3"))
        .file("pnpm-lock.yaml", "lockfileVersion: '9.0'\n")
        .json("base.json", json!({}))
        .config(json!({ "extends": ["./base.json"] }));
    std::fs::hard_link(project.path("p/a/package.json"), project.path("twin")).unwrap();
    let before = project.contents();
    for file in [
        "p/a/package.json",
        "p/../pnpm-lock.yaml",
        "rangelint.json",
        "base.json",
        BASELINE,
        ".npmrc",
        "twin",
    ] {
        for command in ["--fix", "--diff", "audit"] {
            project.run(&format!("{command} -o {file}")).assert_refused("--output would overwrite");
        }
    }
    assert_eq!(project.contents(), before);
    assert_eq!([0, 0], [0, 1].map(|_| project.run("--format json -o reports/rangelint.json").code));
}

#[test]
fn a_hook_lints_everything_and_edits_only_what_is_staged() {
    let project = Project::workspace(PNPM)
        .member("a", uses("x", "^0.0.3"))
        .member("b", uses("y", "^0.0.3"))
        .json("e2e/package.json", json!({ "dependencies": { "x": "^0.0.3", "z": "*" } }))
        .file("haskell/package.yaml", "dependencies:\n- base >= 4.7\n")
        .file(".npmrc", "");
    let before = project.contents();
    let others = "--fix-named .npmrc pnpm-workspace.yaml e2e/package.json haskell/package.yaml";
    assert_eq!(project.findings(others), ["pinned-caret x", "pinned-caret y"]);
    assert_eq!((project.run("--fix-named").code, project.contents()), (0, before));
    assert_eq!(project.findings("--fix-named p/a/package.json"), ["pinned-caret y"]);
    assert_eq!(project.findings("haskell/package.yaml"), NOTHING);
}
