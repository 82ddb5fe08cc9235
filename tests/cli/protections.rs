//! Install protections that do nothing, and what `audit` and `changes` say about those that work.

use serde_json::{Value, json};

use crate::project::{NOTHING, Project, uses};
use crate::tree::locked;

const NPM_12: &str = "npm@12.2.3";
const PNPM_10: &str = "pnpm@10.34.0";
const PNPM_11: &str = "pnpm@11.29.0";
const YARN: &str = "yarn@4.18.0";
const PNPM_FILE: &str = "pnpm-workspace.yaml";
const FIX: &str = "--fix --unsafe-fixes";

fn with_setting(manager: &str, file: &str, text: &str) -> Project {
    Project::new(json!({ "packageManager": manager })).file(file, format!("{text}\n"))
}

fn rules(project: &Project) -> Vec<String> {
    project.values("", &["rule"])
}

/// npm 12, with an install script in `a` 1.1.0.
fn scripted(approvals: Value) -> Project {
    let mut manifest = uses("a", "^1.0.0");
    manifest["packageManager"] = json!(NPM_12);
    manifest["allowScripts"] = approvals;
    locked(manifest, json!({ "a": { "version": "1.1.0", "hasInstallScript": true } }))
}

#[test]
fn a_key_in_the_wrong_place_says_where_it_belongs() {
    for (manager, file, text, help) in [
        (PNPM_11, ".npmrc", "ignore-scripts=true", "`ignoreScripts: true` in pnpm-workspace.yaml"),
        (YARN, ".npmrc", "min-release-age=3", "`npmMinimalAgeGate: 4320` in .yarnrc.yml"),
        ("yarn@1.22.22", ".npmrc", "ignore-scripts=true", "`ignore-scripts true` in .yarnrc"),
        ("bun@1.3.14", "bunfig.toml", "minimumReleaseAge = 259200", "the `[install]` table"),
        ("npm@10.9.0", ".npmrc", "min-release-age=3", "upgrade npm"),
    ] {
        let project = with_setting(manager, file, text);
        assert_eq!(project.values("", &["rule", "file"]), [format!("ineffective-setting {file}")]);
        assert!(project.help("").contains(help), "{}", project.help(""));
    }
}

#[test]
fn nothing_is_reported_without_a_mistake() {
    for (manager, file, text) in [
        (PNPM_10, ".npmrc", "ignore-scripts=true"),
        (PNPM_11, ".npmrc", "ignore-scripts=false"),
        (PNPM_11, ".npmrc", "some-other-key=true"),
        (PNPM_11, PNPM_FILE, "minimumReleaseAge: 4320"),
        (PNPM_11, PNPM_FILE, "minimumReleaseAge: 0"),
        (YARN, ".yarnrc.yml", "npmMinimalAgeGate: 3d"),
        (NPM_12, ".npmrc", "min-release-age=${AGE}"),
    ] {
        assert_eq!(rules(&with_setting(manager, file, text)), NOTHING, "{text}");
    }
}

#[test]
fn a_copy_for_another_tool_is_accepted() {
    let project = with_setting(PNPM_11, ".npmrc", "ignore-scripts=true");
    assert_eq!(rules(&project.file(PNPM_FILE, "ignoreScripts: true\n")), NOTHING);
}

#[test]
fn an_unpinned_release_gets_only_findings_that_hold_for_every_release() {
    let project = Project::new(json!({})).file(PNPM_FILE, "minimumReleaseAge: 3\n");
    assert_eq!(rules(&project.file(".npmrc", "ignore-scripts=true\n")), ["misread-duration"]);
}

#[test]
fn a_fix_rewrites_the_setting_in_its_own_file() {
    for (manager, file, before, after) in [
        (NPM_12, ".npmrc", "minimum-release-age=4320", "min-release-age=3"),
        (NPM_12, ".npmrc", "min-release-age=4320", "min-release-age=3"),
        (PNPM_11, PNPM_FILE, "minimumReleaseAge: 3 # days", "minimumReleaseAge: 4320 # days"),
        (PNPM_11, PNPM_FILE, "minimumReleaseAge: 3d", "minimumReleaseAge: 4320"),
        (PNPM_11, PNPM_FILE, "trustPolicy: no-downgrades", "trustPolicy: no-downgrade"),
        (PNPM_11, PNPM_FILE, "allowBuilds:\n  a: 'true'", "allowBuilds:\n  a: true"),
        (PNPM_11, PNPM_FILE, "onlyBuiltDependencies:\n  - a", "allowBuilds:\n  a: true"),
        ("yarn@4.10.0", ".yarnrc.yml", "npmMinimalAgeGate: 3d", "npmMinimalAgeGate: 4320"),
        (
            "bun@1.3.14",
            "bunfig.toml",
            "[install]\nminimumReleaseAge = 3",
            "[install]\nminimumReleaseAge = 259200",
        ),
    ] {
        let project = with_setting(manager, file, before);
        project.run("--fix");
        assert_eq!(project.read(file), format!("{before}\n"));
        project.run(FIX);
        assert_eq!(project.read(file), format!("{after}\n"));
        assert_eq!(rules(&project), NOTHING, "{after}");
    }
}

#[test]
fn a_fix_never_loses_a_comment_or_edits_a_second_file() {
    for (file, text) in [
        (PNPM_FILE, "onlyBuiltDependencies:\n  - a # native\n  - b"),
        (".npmrc", "ignore-scripts=true"),
    ] {
        let project = with_setting(PNPM_11, file, text);
        let before = project.contents();
        project.run(FIX);
        assert_eq!(project.contents(), before);
        assert_eq!(rules(&project), ["ineffective-setting"]);
    }
}

#[test]
fn credentials_near_a_setting_are_not_shown() {
    for (manager, file, text) in [
        (
            NPM_12,
            ".npmrc",
            "//r.example/:_authToken=hunter2\nmin-release-age=4320\n_password=hunter2",
        ),
        (
            "bun@1.3.14",
            "bunfig.toml",
            "[install]\nregistry = { token = \"hunter2\" }\nminimumReleaseAge = 3",
        ),
        (YARN, ".yarnrc.yml", "npmAuthToken: hunter2\nnpmMinimalAgeGate: 3"),
    ] {
        let project = with_setting(manager, file, text);
        assert_eq!(rules(&project), ["misread-duration"]);
        for arguments in ["", "--format json", "--format sarif", "--diff --unsafe-fixes"] {
            let run = project.run(arguments);
            assert!(!(run.stdout + &run.stderr).contains("hunter2"), "{file} {arguments}");
        }
    }
}

#[test]
fn an_install_script_needs_an_entry_that_covers_the_locked_version() {
    for approvals in [json!({ "a": true }), json!({ "a": false }), json!({ "a@1.1.0": true })] {
        assert_eq!(rules(&scripted(approvals)), NOTHING);
    }
    assert_eq!(rules(&scripted(json!({}))), ["unreviewed-script"]);
    assert_eq!(rules(&scripted(json!({})).file(".npmrc", "ignore-scripts=true")), NOTHING);
    assert_eq!(rules(&scripted(json!({ "a@^1.0.0": true }))), ["invalid-setting"]);
    let lapsed = scripted(json!({ "a@1.0.0": true })).values("", &["message"]);
    assert_eq!(lapsed.len(), 1);
    assert!(lapsed[0].starts_with("the approval `a@1.0.0` does not cover `a@1.1.0`"));
}

#[test]
fn unused_approvals_are_one_info_and_the_fix_removes_only_them() {
    let project = scripted(json!({ "gone": true, "a": true, "denied": false, "old@1.0.0": true }));
    assert_eq!(project.values("", &["severity", "rule"]), ["info unused-exception"]);
    project.run(FIX);
    assert_eq!(
        project.read_json("package.json")["allowScripts"],
        json!({ "a": true, "denied": false })
    );
}

#[test]
fn the_audit_shows_only_what_is_in_effect() {
    let settings = "minimumReleaseAge: 4320\nminimumReleaseAgeExclude: ['@shop/*']\nallowBuilds: { a: true, b: false }";
    let project = with_setting(PNPM_11, PNPM_FILE, settings).file(".npmrc", "ignore-scripts=true");
    let protections = &project.run("audit --format json").json()["protections"][0];
    assert_eq!(protections["ignoresScripts"], false);
    assert_eq!(protections["unlistedScripts"], "fail");
    assert_eq!(protections["approvedScripts"], json!(["a"]));
    assert_eq!(protections["releaseAgeSeconds"], 259_200);
    assert_eq!(protections["releaseAgeExceptions"], json!(["@shop/*"]));
    assert!(project.run("audit").stdout.contains("3 days, set in pnpm-workspace.yaml"));
}

fn loosenings(project: &Project) -> Vec<String> {
    let report = project.run("changes --format json").json();
    let items = report["policy"].as_array().unwrap();
    items.iter().map(|item| item["change"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn changes_reports_a_weaker_policy_and_not_a_stronger_one() {
    for (strong, weak, kind) in [
        ("minimumReleaseAge: 4320", "minimumReleaseAge: 60", "lower-age"),
        ("minimumReleaseAge: 4320", "# removed", "lower-age"),
        ("allowBuilds: { a: false }", "allowBuilds: { a: true }", "new-approval"),
        ("minimumReleaseAgeExclude: []", "minimumReleaseAgeExclude: [a]", "new-exception"),
        ("trustPolicy: no-downgrade", "trustPolicy: off", "policy-off"),
        ("allowBuilds: {}", "dangerouslyAllowAllBuilds: true", "scripts-enabled"),
    ] {
        let loosened = with_setting(PNPM_11, PNPM_FILE, strong).commit().file(PNPM_FILE, weak);
        assert_eq!(loosenings(&loosened), [kind], "{weak}");
        let tightened = with_setting(PNPM_11, PNPM_FILE, weak).commit().file(PNPM_FILE, strong);
        assert_eq!(loosenings(&tightened), NOTHING, "{strong}");
    }
}

#[test]
fn an_upgrade_that_stops_reading_a_setting_weakens_the_policy() {
    let project = with_setting(PNPM_10, ".npmrc", "minimum-release-age=10080").commit();
    let project = project.json("package.json", json!({ "packageManager": PNPM_11 }));
    for format in ["terminal", "markdown"] {
        let shown = project.run(&format!("changes --format {format}")).stdout;
        assert!(shown.contains("the minimum release age went down: 7 days → 1 day"), "{shown}");
    }
}
