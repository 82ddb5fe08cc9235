//! What gets linted.

use serde_json::{Value, json};

use crate::project::*;

fn with_packages(project: Project, folders: &[&str]) -> Project {
    folders.iter().fold(project, |project, folder| {
        project.json(
            &format!("{folder}/package.json"),
            json!({ "name": folder.replace('/', "-"), "version": "1.0.0" }),
        )
    })
}

fn members(manager: &str, patterns: Value) -> String {
    let root = Project::new(json!({ "packageManager": manager, "workspaces": patterns }));
    let root = if manager == PNPM {
        root.file("pnpm-workspace.yaml", format!("packages: {patterns}"))
    } else {
        root
    };
    with_packages(root, &["p/a", "p/b", "p/b/c", "p/.d", "p/node_modules/m"]).linted("")[1..]
        .join(" ")
}

#[test]
fn negation_follows_each_manager() {
    let (a, ab, abc, ac) = ("p/a", "p/a p/b", "p/a p/b p/b/c", "p/a p/b/c");
    for (patterns, expected) in [
        (json!(["!p/b", "p/*"]), [a, a, ab, a, a]),
        (json!(["p/*", "!p/b", "p/b"]), [ab, a, ab, a, ab]),
        (json!(["p/a", "p/b", "!p/b"]), [a, a, ab, a, ab]),
        (json!(["p/**", "!p/b"]), [ac, ac, abc, a, ac]),
        (json!(["p/**", "!p/b/**", "p/b/c"]), [abc, a, abc, a, ac]),
        (json!(["/p/a"]), [a, "", "", "", ""]),
        (json!(["p\\a"]), [a, "", "", "", a]),
    ] {
        assert_eq!(
            [NPM, PNPM, CLASSIC, BERRY, BUN].map(|manager| members(manager, patterns.clone())),
            expected,
            "{patterns}"
        );
    }
}

#[test]
fn globs_have_braces_classes_and_groups() {
    for (pattern, expected) in [
        ("./p/{a,b/c}/", "p/a p/b/c"),
        ("p/[ab]", "p/a p/b"),
        ("p/@(a|x)", "p/a"),
        ("p/!(a)", "p/b"),
        ("p/.*", "p/.d"),
        ("p/.d", "p/.d"),
        ("**/c", "p/b/c"),
    ] {
        assert_eq!(members(NPM, json!([pattern])), expected, "{pattern}");
    }
}

#[test]
fn only_yarn_follows_a_members_own_workspaces() {
    let nested = |manager| {
        with_packages(
            Project::workspace(manager).member("a", json!({ "workspaces": ["*"] })),
            &["p/a/x", "p/b"],
        )
    };
    assert_eq!(nested(BERRY).linted(""), ["", "p/a", "p/a/x", "p/b"]);
    assert_eq!(nested(NPM).linted(""), ["", "p/a", "p/b"]);
    assert_eq!(nested(NPM).findings(""), ["unmatched-workspace-pattern"]);
}

#[test]
fn lerna_rush_and_deno_declare_members_too() {
    let linted = |file: &str, text: &str| {
        with_packages(Project::empty().file(file, text), &["p/a", "other"]).linted("")
    };
    assert_eq!(linted("lerna.json", "{ /* why */ \"packages\": [\"p/*\"] }"), ["p/a"]);
    assert_eq!(
        linted("rush.json", "{ projects: [{ packageName: 'p-a', projectFolder: 'p/a' },] }"),
        ["p/a"]
    );
    assert_eq!(linted("deno.json", r#"{ "workspace": ["./p/a"] }"#), ["p/a"]);
}

#[test]
fn the_manager_is_detected_from_any_evidence() {
    let manager = |files: &[(&str, &str)]| {
        let project = files
            .iter()
            .fold(Project::new(json!({})), |project, (name, text)| project.file(name, text));
        project.run("audit --format json").json()["workspaces"][0]["manager"].clone()
    };
    assert_eq!(
        manager(&[(
            "package.json",
            r#"{"devEngines":{"packageManager":{"name":"yarn","version":"^4"}}}"#
        )]),
        "Yarn"
    );
    assert_eq!(
        manager(&[
            ("package.json", r#"{"packageManager":"pnpm@10.0.0+sha512.ab"}"#),
            ("pnpm-lock.yaml", ""),
            ("yarn.lock", "")
        ]),
        "pnpm"
    );
    assert_eq!(manager(&[("yarn.lock", "# yarn lockfile v1\n")]), "Yarn 1");
    assert_eq!(manager(&[("yarn.lock", "__metadata:\n")]), "Yarn");
    assert_eq!(manager(&[("pnpm-workspace.yaml", ""), ("bun.lock", "")]), "Bun");
    assert_eq!(manager(&[("package-lock.json", ""), ("yarn.lock", "")]), Value::Null);
}

#[test]
fn a_plain_folder_is_walked_and_its_workspaces_kept_apart() {
    let project = Project::empty()
        .file(".gitignore", "dist\n")
        .json("mono/package.json", json!({ "workspaces": ["p/*"] }));
    let project = with_packages(
        project,
        &[
            "web",
            "web/docs",
            "web/dist",
            "web/fixtures/a",
            "web/node_modules/m",
            "mono/p/a",
            "mono/extra",
        ],
    );
    assert_eq!(project.linted(""), ["mono", "mono/p/a", "web", "web/docs"]);
    assert_eq!(
        project.linted("--all"),
        ["mono", "mono/extra", "mono/p/a", "web", "web/docs", "web/fixtures/a"]
    );
    assert_eq!(project.linted("--exclude docs --exclude mono/p/**"), ["mono", "web"]);
    assert_eq!(project.linted("mono/extra mono/p"), ["mono/extra", "mono/p/a"]);
    assert_eq!(project.linted("web/dist/package.json web/dist/package.json"), ["web/dist"]);
}

#[test]
fn naming_a_workspace_file_means_the_whole_workspace() {
    let project = with_packages(Project::workspace(PNPM), &["p/a"]);
    assert_eq!(project.linted("pnpm-workspace.yaml"), ["", "p/a"]);
    assert_eq!(project.linted("package.json"), [""]);
}

#[test]
fn a_member_may_lie_outside_the_root() {
    let project = with_packages(
        Project::empty().json("root/package.json", json!({ "workspaces": ["../p/*"] })),
        &["p/a"],
    );
    assert_eq!(
        project.run_in("root", "--format json").json()["files"],
        json!(["package.json", "../p/a/package.json"])
    );
}

#[test]
fn finding_nothing_is_a_failure_but_a_hook_may_pass_only_excluded_files() {
    Project::empty().run("").assert_refused("no package.json found");
    let project = Project::with_dependencies(json!({ "a": "*" })).file("src/a.js", "");
    project.run("gone").assert_refused("cannot read gone");
    project.run("chekc").assert_refused("did you mean `rangelint check");
    project.run(". src").assert_refused("no package.json found in src");
    project.run("--exclude package.json").assert_refused("is excluded");
    assert_eq!(project.run("--exclude package.json package.json").code, 0);
    let project = project.file("ci/.npmrc", "").file("old/pnpm-workspace.yaml", "[");
    assert_eq!(project.run("--exclude old ci/.npmrc old/pnpm-workspace.yaml").code, 0);
}

#[test]
fn a_misnamed_pnpm_workspace_file_is_the_one_finding() {
    let project =
        Project::new(json!({ "packageManager": PNPM, "dependencies": { "a": "workspace:*" } }))
            .file("pnpm-workspace.yml", "packages: [p/*]")
            .member("a", json!({}));
    assert_eq!(project.findings(""), ["invalid-manifest"]);
}
