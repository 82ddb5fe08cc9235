//! Help names the real mistake, and following it does no harm.

use serde_json::json;

use crate::project::*;

#[test]
fn a_typo_is_named() {
    for (text, help) in [
        ("workspace", "the colon is missing: write `workspace:*`"),
        ("workspace^", "the colon is missing: write `workspace:^`"),
        ("catalog", "the colon is missing: write `catalog:`"),
        ("a@^4.1.0", "the package name belongs only in the key: write `^4.1.0`"),
        ("@s/b@^4", "an alias starts with `npm:`: write `npm:@s/b@^4`"),
        ("npm:^4", "`npm:` must be followed by a package name here: write `^4`"),
        (
            "example.com/u/r",
            "without a protocol, this is read as a folder: write `git+https://example.com/u/r`",
        ),
    ] {
        assert_eq!(
            Project::new(json!({ "packageManager": NPM, "dependencies": { "a": text } })).help(""),
            help
        );
    }
}

#[test]
fn a_package_that_is_not_a_member_is_named_as_such() {
    let project = |text| {
        Project::workspace(PNPM)
            .member("ui", json!({}))
            .json("p/ui/fixtures/x/package.json", uses("ui", text))
    };
    for (text, arguments) in
        [("workspace:*", "--all"), ("catalog:", "p/ui/fixtures/x/package.json")]
    {
        assert!(
            project(text).run(arguments).stdout.contains("this package is not a workspace member")
        );
        assert!(project(text).help(arguments).contains("members in pnpm-workspace.yaml"));
    }
    let unlisted = Project::workspace(PNPM)
        .member("app", uses("kit", "workspace:*"))
        .json("libs/kit/package.json", json!({ "name": "kit" }));
    assert_eq!(
        unlisted.help(""),
        "it is in `libs/kit`: add that to the members in pnpm-workspace.yaml"
    );
}

#[test]
fn an_app_that_is_named_after_its_framework_is_told_to_rename_itself() {
    let project = Project::workspace(NPM)
        .member("kit", uses("kit", "^15.0.0"))
        .member("b", uses("kit", "15.3.1"));
    assert_eq!(project.graded(""), ["info self-dependency kit"]);
    assert!(project.help("").starts_with("rename this package"));
}

#[test]
fn a_sibling_without_a_real_version_is_not_suggested() {
    for version in [json!(null), json!("0.0.0-development")] {
        let project = Project::workspace(NPM)
            .member("ui", json!({ "version": version }))
            .member("app", uses("ui", "^2.0.0"));
        assert!(project.help("").starts_with("to use the sibling, give it a version"));
        assert_eq!(project.report("")["summary"]["unsafeFixes"], 0);
    }
}

#[test]
fn catalog_and_path_mistakes_are_named() {
    let catalog = |yaml: &str| {
        Project::new(json!({ "packageManager": PNPM, "dependencies": { "lodash": "catalog:" } }))
            .file("pnpm-workspace.yaml", format!("catalog:\n  {yaml}\n"))
            .help("--rule unused-catalog-entry=off")
    };
    assert!(catalog("lodash: 'catalog:'").starts_with("write the range here"));
    assert!(catalog("lodahs: ^4.0.0").starts_with("it has `lodahs`"));
    let from_root =
        Project::workspace(NPM).member("ui", json!({})).member("app", uses("ui", "file:p/ui"));
    assert!(from_root.help("").ends_with("the member is at `../ui`"));
}

#[test]
fn the_locked_version_is_shown_even_where_it_proves_no_fix() {
    let lock = json!({ "packages": { "": uses("a", "^4.0.0"), "node_modules/a": { "version": "4.1.2" } } });
    for text in ["*", "latest", "^latest", "^4.0.0-rc.1"] {
        let project = Project::with_dependencies(json!({ "a": text }))
            .json("package-lock.json", lock.clone());
        assert_eq!(project.help(LENIENT), "the lockfile has 4.1.2: write `^4.1.2`");
        assert_eq!(project.report("")["summary"]["unsafeFixes"], 0);
    }
}

#[test]
fn a_bound_keeps_what_the_specifier_was_for() {
    let help = |private: bool, name: &str, text: &str| {
        let manifest = json!({ "name": "p", "version": "1.0.0", "private": private, "dependencies": { name: text } });
        let lock = format!("# yarn lockfile v1\n\"{name}@{text}\":\n  version \"4.1.2\"\n");
        Project::new(manifest).file("yarn.lock", lock).help(LENIENT)
    };
    assert!(help(true, "a", ">=2.0.0").ends_with("`^4.1.2`"));
    assert!(help(false, "a", ">=2.0.0").ends_with("`>=2.0.0 <5.0.0`"));
    assert!(help(false, "a", "^2.1.0 || >=4.0.0").ends_with("`^2.1.0 || ^4.0.0`"));
    assert!(help(true, "a", "ts3.9").ends_with("`4.1.2`"));
    assert!(help(true, "a-beta", "npm:a@beta").contains("this is intentional"));
}

#[test]
fn an_open_override_is_bound_around_the_locked_versions() {
    let fix = |versions: &[&str]| {
        let packages: String =
            versions.iter().map(|version| format!("  a@{version}: {{}}\n")).collect();
        Project::new(json!({ "packageManager": PNPM }))
            .file("pnpm-workspace.yaml", "overrides:\n  a@<2: '>=2.0.0'\n")
            .file("pnpm-lock.yaml", format!("lockfileVersion: '9.0'\nimporters: {{}}\npackages:\n{packages}snapshots:\n{packages}"))
            .report(LENIENT)["findings"][0]["fix"]["description"]
            .clone()
    };
    assert_eq!(fix(&["1.0.0", "2.1.0"]), "write `^2.1.0`");
    assert_eq!(fix(&["2.1.0", "2.4.0"]), "write `^2.1.0`");
    assert_eq!(fix(&["2.1.0", "3.0.0"]), "write `^2.1.0 || ^3.0.0`");
    assert_eq!(fix(&["1.0.0"]), json!(null));
}
