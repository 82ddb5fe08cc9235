//! `--since`

use serde_json::{Value, json};

use crate::project::*;

const SINCE: &str = "--since HEAD";

fn with_old_finding() -> Project {
    Project::workspace(NPM).member("a", uses("old", "*")).member("b", json!({})).commit()
}

#[test]
fn only_what_the_merge_base_lacks_is_reported() {
    let project = with_old_finding().member("gone", uses("x", "latest")).commit();
    // Main fixes the old finding after the branch has left it.
    let project = project.git("branch topic").member("a", json!({})).commit().git("switch topic");
    let project = project.member("b", uses("new", "*")).member("gone", json!({})).commit();
    assert_eq!(project.findings("--since main"), ["unbounded-range new"]);
    assert_eq!(project.past("--since main"), (1, 1));
    let run = project.run("--since main");
    assert_eq!(run.code, 1);
    assert!(
        run.stdout.contains("Compared with `main`: 1 existing finding not shown, 1 fixed."),
        "{}",
        run.stdout
    );
    assert_eq!((project.run(SINCE).code, project.past(SINCE)), (0, (2, 0)));
    for format in ["pretty", "short", "json", "github", "sarif", "gitlab", "junit", "markdown"] {
        let output = project.run(&format!("--since main --format {format}")).stdout;
        assert!(output.contains("`new`") && !output.contains("`old`"), "{output}");
    }
}

#[test]
fn a_finding_that_the_change_causes_in_an_untouched_file_is_new() {
    let project = Project::workspace(PNPM).member("a", uses("b", "workspace:^1.0.0"));
    let project =
        project.member("b", json!({})).commit().member("b", json!({ "version": "2.0.0" }));
    assert_eq!(
        project.values(SINCE, &["rule", "file"]),
        ["workspace-range-mismatch p/a/package.json"]
    );
}

#[test]
fn a_moved_package_is_the_same_and_a_copy_is_not() {
    let project = with_old_finding().git("mv p/a p/elsewhere");
    for arguments in [SINCE, "--since HEAD p/elsewhere", "--since HEAD p/elsewhere/package.json"] {
        assert_eq!((project.findings(arguments).len(), project.past(arguments)), (0, (1, 0)));
    }
    assert_eq!(project.past("--since HEAD p/b"), (0, 0));
    let project = project.member("copy", uses("old", "*"));
    assert_eq!(project.values(SINCE, &["package"]), ["copy"]);
}

#[test]
fn a_renamed_package_and_a_moved_project_are_the_same() {
    let project =
        with_old_finding().member("a", json!({ "name": "z", "dependencies": { "old": "*" } }));
    assert_eq!(project.findings(SINCE), NOTHING);

    let nameless = Project::workspace(NPM).json("p/a/package.json", uses("old", "*")).commit();
    assert_eq!(nameless.git("mv p/a p/b").findings(SINCE), NOTHING);

    let web = json!({ "name": "web", "dependencies": { "old": "*" } });
    let project = Project::empty().json("web/package.json", web.clone()).commit();
    let project = project.json("copy/package.json", web);
    assert_eq!(project.run_in("copy", SINCE).code, 1);
    let project = project.git("rm -r web");
    assert_eq!((project.run_in("copy", SINCE).code, project.run(SINCE).code), (0, 0));
}

#[test]
fn the_base_is_linted_with_the_config_of_today() {
    let project = Project::with_dependencies(json!({ "a": "~1.2.3" }))
        .file("rangelint.json", "{ broken")
        .commit();
    let project = project.config(json!({ "rules": { "range-style": "error" } }));
    assert_eq!((project.findings(SINCE).len(), project.past(SINCE)), (0, (1, 0)));
}

#[test]
fn a_finding_that_gets_more_severe_is_new() {
    let project = Project::workspace(NPM).member("a", uses("x", "^0.0.3"));
    let project = project.config(json!({
        "overrides": [{ "packages": ["strict"], "rules": { "pinned-caret": "error" } }]
    }));
    let project = project
        .commit()
        .member("a", json!({ "name": "strict", "dependencies": { "x": "^0.0.3" } }));
    assert_eq!(project.graded(SINCE), ["error pinned-caret x"]);
}

#[test]
fn a_conflict_is_new_only_when_more_uses_differ() {
    let with = |project: Project, names: &[&str], range: &str| {
        names.iter().fold(project, |project, name| project.member(name, uses("react", range)))
    };
    let base = || {
        with(with(Project::workspace(NPM), &["a", "b", "c"], "^18.2.0"), &["z"], "^17.0.0").commit()
    };
    for (names, range, is_new) in [
        (&["d"][..], "^18.2.0", false),
        (&["a", "b", "c"], "^18.3.0", false),
        (&["d"], "^17.0.0", true),
        (&["d"], "^16.0.0", true),
    ] {
        let project = with(base(), names, range);
        assert_eq!(project.findings(SINCE).len(), usize::from(is_new), "{names:?} {range}");
        assert_eq!(project.past(SINCE).1, 0);
    }
    assert_eq!(with(base(), &["z"], "^18.2.0").past(SINCE), (0, 1));
}

#[test]
fn one_more_cause_makes_a_folded_finding_new() {
    let lock = |names: &[&str]| -> Value {
        let mut packages = json!({ "": {} });
        names.iter().for_each(|name| {
            packages[format!("node_modules/{name}")] = json!({ "version": "1.0.0" })
        });
        json!({ "lockfileVersion": 3, "packages": packages })
    };
    let rules =
        |project: &Project| project.values("--since HEAD --rule lockfile-drift=off", &["rule"]);
    let project = Project::with_dependencies(json!({ "m": "^1.0.0", "n": "^1.0.0" }));
    let project = project.json("package-lock.json", lock(&["x", "y"])).commit();
    let project =
        project.json("package.json", uses("n", "^1.0.0")).json("package-lock.json", lock(&["y"]));
    assert_eq!(rules(&project), NOTHING);
    let project =
        project.json("package.json", json!({ "dependencies": { "m": "^1.0.0", "z": "^1.0.0" } }));
    let project = project.json("package-lock.json", lock(&["x", "y", "w"]));
    assert_eq!(rules(&project), ["missing-integrity", "stale-lockfile"]);
}

#[test]
fn a_broken_manifest_is_old_only_while_it_is_unchanged() {
    let project = with_old_finding().file("p/b/package.json", "{ broken").commit();
    assert_eq!(project.findings(SINCE), NOTHING);
    let project = project.file("p/b/package.json", "{ broken too");
    assert_eq!(project.findings(SINCE), ["invalid-manifest"]);
    let project = project.member("b", uses("new", "*"));
    assert_eq!(
        (project.findings(SINCE), project.past(SINCE)),
        (vec!["unbounded-range new".into()], (1, 1))
    );
    assert_eq!(project.file("p/a/package.json", "{").past(SINCE), (0, 1));

    let project =
        with_old_finding().file("package.json", "<<<<<<< HEAD").commit().git("checkout HEAD~1 .");
    assert_eq!(project.run(SINCE).code, 0);
}

#[test]
fn only_new_findings_are_fixed() {
    let project = Project::workspace(NPM).member("a", uses("old", "^0.0.3")).commit();
    let project = project.member("b", uses("new", "^0.0.4"));
    project.run("--since HEAD --fix");
    assert_eq!(project.findings(""), ["pinned-caret old"]);
    project.run("--since HEAD --write-baseline").assert_refused("cannot be used with");
}

#[test]
fn before_the_first_commit_everything_is_new() {
    let project = Project::with_dependencies(json!({ "a": "*" })).init().git("add .");
    for arguments in [SINCE, "--since main", "--staged --since HEAD"] {
        assert_eq!(project.findings(arguments), ["unbounded-range a"]);
    }
    assert_eq!(project.run("changes --format json").json()["base"], Value::Null);
}

#[test]
fn bad_input_is_refused_with_help() {
    let project = Project::new(json!({}));
    for arguments in [SINCE, "--staged", "changes"] {
        project
            .run(arguments)
            .assert_refused("this folder is not in a git repository; run the command in");
    }
    let project = project.commit().git("update-ref refs/remotes/origin/next HEAD");
    Run::of(project.command(SINCE).env("PATH", project.path(""))).assert_refused("install git");
    project.run("--since nope").assert_refused("cannot find the commit `nope`; check the name");
    project.run("changes next").assert_refused("did you mean `origin/next`?");
    project.run("--since=--output=x").assert_refused("cannot find the commit");
    project.run("--since HEAD:package.json").assert_refused("cannot find the commit");
    let other = Project::new(json!({}));
    Run::of(project.command("--since HEAD .").arg(other.path("")))
        .assert_refused("outside the git repository");
    let project = project.git("checkout --orphan apart").file("a", "").commit();
    project.run("--since main").assert_refused("no commit in common");
}

#[test]
fn a_clone_that_lacks_the_base_is_refused_and_nothing_is_fetched() {
    let origin = with_old_finding().git("branch topic").commit().git("switch topic");
    let origin = origin.member("a", json!({})).commit().git("config uploadpack.allowFilter true");
    let clone = |options: &str| {
        let address = origin.path("").display().to_string().replace('\\', "/");
        Project::empty().git(&format!("clone {options} file://{address} ."))
    };
    clone("--depth 1").run("--since origin/main").assert_refused("fetch-depth: 0");
    clone("--depth 1 --no-single-branch")
        .run("--since origin/main")
        .assert_refused("git fetch --unshallow");
    let partial = clone("--filter blob:none");
    partial.run("--since origin/main").assert_refused("the earlier version of p/a/package.json");
    assert_eq!(partial.git("diff --stat origin/main").past("--since origin/main"), (0, 1));
}
