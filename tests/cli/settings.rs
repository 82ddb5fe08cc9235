//! The managers' own settings: included files, links, allowed sources and typos.

use serde_json::{Value, json};

use crate::project::{BERRY, BUN, NOTHING, NPM, PNPM, Project, place, uses};

const COMMIT: &str = "0f4c1d5b8e2a7c3f9d6b1e8a4c7f2d5b9e3a6c1f";

fn including(source: &str) -> Project {
    Project::new(json!({ "packageManager": "pnpm@12.15.0", "dependencies": { "a": "catalog:", "ui": "workspace:*" } }))
        .file("pnpm-workspace.yaml", format!("include: {{'{source}': '*'}}"))
        .member("ui", json!({}))
}

#[test]
fn an_included_file_is_read_from_its_own_folder() {
    let project = including("./config/more.yaml")
        .file("config/more.yaml", "packages: [../p/*]\ncatalog: {a: latest}");
    for target in ["", "config/more.yaml"] {
        let report = project.report(target);
        assert_eq!(
            report["findings"].as_array().unwrap().iter().map(place).collect::<Vec<_>>(),
            ["config/more.yaml:2:14"]
        );
    }
}

#[test]
fn a_broken_include_is_one_finding() {
    assert_eq!(including("./gone.yaml").findings(""), ["invalid-manifest"]);
    assert_eq!(
        including("./a.yaml")
            .file("a.yaml", "packages: [p/*]\ninclude: {./a.yaml: '*'}")
            .findings(""),
        ["invalid-manifest"]
    );
}

#[test]
fn a_file_outside_the_workspace_is_never_included() {
    let project = Project::empty()
        .file("private.yaml", "hunter2: [")
        .json("app/package.json", json!({ "packageManager": "pnpm@12.15.0" }))
        .file("app/pnpm-workspace.yaml", "include: {../private.yaml: '*'}");
    assert!(!project.run_in("app", "").stdout.contains("hunter2"));
}

#[test]
fn a_sibling_that_is_not_linked_leaves_the_star_to_the_registry() {
    let is_fetched = |project: Project| {
        let found = project.member("ui", json!({})).member("app", uses("ui", "*")).findings("");
        found.contains(&"unbounded-range ui".to_owned())
    };
    let npmrc =
        |manager| Project::workspace(manager).file(".npmrc", "link-workspace-packages=true");
    assert_eq!([npmrc(PNPM), npmrc("pnpm@11.0.0")].map(is_fetched), [false, true]);

    let bunfig = |value| {
        Project::workspace(BUN)
            .file("bunfig.toml", format!("[install]\nlinkWorkspacePackages = {value}"))
    };
    assert_eq!([bunfig(true), bunfig(false)].map(is_fetched), [false, true]);

    let lerna = |version| {
        Project::new(json!({ "packageManager": NPM, "devDependencies": { "lerna": version } }))
            .json("lerna.json", json!({ "packages": ["p/*"] }))
    };
    assert_eq!([lerna("^6.0.0"), lerna("^8.0.0")].map(is_fetched), [false, true]);

    let rush = |value| {
        let projects = ["app", "ui"]
            .map(|name| json!({ "packageName": name, "projectFolder": format!("p/{name}") }));
        Project::empty()
            .json("rush.json", json!({ "pnpmVersion": "10.0.0", "projects": projects }))
            .json("common/config/rush/pnpm-config.json", json!({ "useWorkspaces": value }))
    };
    assert_eq!([rush(false), rush(true)].map(is_fetched), [false, true]);
}

#[test]
fn a_broken_bunfig_is_named_and_never_shown() {
    let project = Project::new(json!({ "packageManager": BUN }))
        .file("bunfig.toml", "[install]\nregistry = { token = \"hunter2 }");
    assert_eq!(project.graded(""), ["warning invalid-manifest"]);
    let output = project.run("").stdout;
    assert!(output.contains("line 2") && !output.contains("hunter2"), "{output}");
}

#[test]
fn a_source_is_blocked_until_the_project_allows_it() {
    let git = format!("github:acme/common#{COMMIT}");
    let url = "https://h.example/common.tgz";
    for (manager, source, file, setting, is_blocked) in [
        (NPM, &*git, ".npmrc", "", false),
        ("npm@12.0.0", &git, ".npmrc", "allow-git=none", true),
        ("npm@12.0.0", &git, ".npmrc", "allow-git = all", false),
        ("npm@12.0.0", url, ".npmrc", "allow-git=all", true),
        ("npm@12.0.0", url, ".npmrc", "allow-remote=root", false),
        ("npm@12.0.0", url, ".npmrc", "registry=https://h.example/npm/", true),
        (
            BERRY,
            &git,
            ".yarnrc.yml",
            "approvedGitRepositories: ['https://github.com/other/*']",
            true,
        ),
        (
            BERRY,
            &git,
            ".yarnrc.yml",
            "approvedGitRepositories: ['https://github.com/acme/*.git']",
            false,
        ),
        (BERRY, &git, ".yarnrc.yml", "approvedGitRepositories: ['**']", false),
        (BERRY, &git, "yarn.lock", "__metadata:\n  version: 8\n", false),
        (BERRY, &git, "yarn.lock", "__metadata:\n  version: 10\n", true),
    ] {
        let project = Project::new(
            json!({ "packageManager": manager, "dependencies": { "common": source } }),
        )
        .file(file, setting);
        assert_eq!(
            project.findings("").contains(&"blocked-source common".to_owned()),
            is_blocked,
            "{manager} {setting}"
        );
    }
}

#[test]
fn only_a_near_miss_is_a_misspelling() {
    let is_slip = |key: &str, value: &Value| {
        Project::new(json!({ key: value })).findings("") == ["misspelled-key"]
    };
    let map = json!({ "a": "^1.0.0" });
    for key in [
        "dependancies",
        "devDependency",
        "dev-dependencies",
        "devdependencies",
        "Dependencies",
        "peerDepedenices",
        "resolution",
        "engine",
    ] {
        assert!(is_slip(key, &map), "{key}");
    }
    for key in [
        "_dependencies",
        "dependencies2",
        "webDependencies",
        "libDependencies",
        "dependenciesMeta",
        "devEngines",
        "overridesComments",
        "description",
    ] {
        assert!(!is_slip(key, &map), "{key}");
    }
    assert!(!is_slip("engine", &json!("godot")));
}

#[test]
fn a_misspelled_setting_is_named_where_it_is_missed() {
    let root =
        || Project::new(json!({ "packageManager": PNPM, "dependencies": { "a": "catalog:" } }));
    for (file, text, typo) in [
        ("pnpm-workspace.yaml", "catalgo: {a: ^1.0.0}", "`catalgo` is never read"),
        ("pnpm-workspaces.yaml", "catalog: {a: ^1.0.0}", "`pnpm-workspaces.yaml` is never read"),
    ] {
        let project = root().file(file, text);
        assert_eq!(project.findings(""), ["missing-catalog-entry a", "misspelled-key"]);
        assert!(project.help("--rule misspelled-key=off").contains(typo));
    }
    assert_eq!(
        Project::workspace(PNPM)
            .file("pnpm-workspace.yaml", "catalogMode: strict\nsomethingNew: {a: b}")
            .findings(""),
        NOTHING
    );
}
