//! What `--online` finds, fixes and shows.

use serde_json::{Value, json};

use crate::mock::Mock;
use crate::project::*;

const FUTURE: &str = "2999-01-01T00:00:00Z";

fn registry() -> Mock {
    Mock::new(json!({
        "a": { "versions": ["0.2.3", "0.2.4", "0.3.0", "1.0.0", "1.1.0", "2.0.0", "3.0.0-rc.1"], "tags": { "latest": "2.0.0", "next": "3.0.0-rc.1" } },
        "early": { "versions": ["1.0.0-beta.1"] },
        "old": { "versions": ["1.0.0", "1.1.0", "2.0.0", "2.1.0"], "deprecated": { "1.0.0": "Use 2", "1.1.0": "Use\n 2", "2.1.0": "Broken" } },
        "holed": {
            "versions": ["1.0.0", "1.0.1", "1.2.0", "1.2.1", "1.2.2", "2.0.0", "2.1.0", "3.0.0", "4.0.0"],
            "deprecated": { "1.2.1": "Oops" },
            "advisories": { "<1.0.1": "First", "1.2.0": "Second", "3.x": "Third" }
        },
        "young": { "versions": ["1.0.0", "1.1.0", "2.0.0"], "times": { "1.0.0": "2020-01-01T00:00:00Z", "2.0.0": FUTURE } },
        "gone": { "versions": [] },
    }))
}

fn online(manifest: Value) -> Project {
    Project::new(manifest).online(&registry())
}

/// The specifier after every fix.
fn fixed(project: &Project, field: &str, name: &str) -> String {
    project.run("--fix --unsafe-fixes");
    project.read_json("package.json")[field][name].as_str().unwrap().into()
}

#[test]
fn what_the_registry_lacks_is_an_error_where_an_install_needs_it() {
    let project = online(json!({
        "dependencies": { "typo": "^1.0.0", "gone": "^1.0.0", "@s/private": "^1.0.0", "alias": "npm:a@^9.0.0", "a": "^1.0.0" },
        "optionalDependencies": { "native": "1.0.0" },
        "peerDependencies": { "old": "^7.0.0", "early": "*" },
        "overrides": { "holed": "9.0.0" },
    }));
    assert_eq!(
        project.graded(""),
        [
            "error no-matching-version alias",
            "error no-matching-version holed",
            "error no-matching-version old",
            "error unknown-package gone",
            "error unknown-package typo",
            "warning unknown-package @s/private",
            "warning unknown-package native",
        ]
    );
    let tagged = online(uses("a", "nxet"));
    assert!(tagged.help("--rule dist-tag=off").contains("did you mean `next`"));
    assert_eq!(online(uses("a", ">2 <1")).findings(""), ["empty-range a"]);
}

#[test]
fn a_catalog_entry_is_checked_once() {
    let project = Project::workspace(PNPM)
        .file("pnpm-workspace.yaml", "packages: [p/*]\ncatalog:\n  a: ^9.0.0\n");
    let project = project
        .member("x", uses("a", "catalog:"))
        .member("y", uses("a", "catalog:"))
        .online(&registry());
    for selection in ["", "p/x"] {
        assert_eq!(
            project.values(selection, &["rule", "file"]),
            ["no-matching-version pnpm-workspace.yaml"]
        );
    }
}

#[test]
fn a_range_is_deprecated_only_if_all_of_it_is() {
    assert_eq!(online(uses("old", "^2.0.0")).findings(""), NOTHING);
    assert_eq!(
        online(uses("old", "^1.0.0")).values("", &["message", "help"]),
        [
            "every version of `old` that `^1.0.0` allows is deprecated: \"Use 2\" 2.0.0 is not deprecated: upgrade to `^2.0.0`"
        ]
    );
}

#[test]
fn a_vulnerable_lower_bound_counts_where_no_lockfile_helps_and_is_raised() {
    for (field, is_published, before, after) in [
        ("dependencies", true, "^1.0.0", Some("^1.2.2")),
        ("dependencies", true, "~1.0.0", Some("~1.0.1")),
        ("dependencies", true, ">=1.0.0 <3.0.0", Some(">=1.2.2 <3.0.0")),
        ("dependencies", true, "^1.0.0 || ^4.0.0", Some("^1.2.2 || ^4.0.0")),
        ("dependencies", true, "^3.0.0 || ^4.0.0", Some("^4.0.0")),
        ("overrides", false, "^1.0.0", Some("^1.2.2")),
        ("dependencies", false, "1.2.0", Some("1.2.2")),
        ("dependencies", false, "^3.0.0", Some("^3.0.0")),
        ("dependencies", false, "^1.0.0", None),
        ("devDependencies", true, "^1.0.0", None),
        ("peerDependencies", true, "^1.0.0", None),
        ("dependencies", true, "^1.0.1", None),
    ] {
        let project = online(
            json!({ "name": "me", "version": "1.0.0", "private": !is_published, field: { "holed": before } }),
        );
        let expected = Vec::from_iter(after.map(|_| "vulnerable-range holed"));
        assert_eq!(project.findings(""), expected, "{field} {before}");
        assert_eq!(fixed(&project, field, "holed"), after.unwrap_or(before));
    }
}

#[test]
fn an_outdated_range_moves_in_its_own_style() {
    for (name, before, after) in [
        ("a", "^1.0.0", "^2.0.0"),
        ("a", "~1.0.0", "~2.0.0"),
        ("a", "1.0.0", "2.0.0"),
        ("a", "3.0.0-rc.1", "3.0.0-rc.1"),
        ("old", "1.0.0", "2.0.0"),
        ("young", "1.0.0", "1.1.0"),
    ] {
        let project = online(uses(name, before)).file(".npmrc", "min-release-age=3\n");
        assert!(!project.findings("").contains(&format!("outdated-range {name}")));
        let project = project.config(json!({ "rules": { "outdated-range": "warning" } }));
        assert_eq!(fixed(&project, "dependencies", name), after, "{before}");
    }
}

#[test]
fn the_core_findings_name_versions() {
    let message = |name: &str, specifier: &str| {
        online(uses(name, specifier)).values("", &["message"]).concat()
    };
    assert!(message("a", "*").ends_with("; today it installs 2.0.0"));
    assert!(message("a", "next").ends_with("; today it installs 3.0.0-rc.1"));
    assert!(message("old", ">=1").ends_with("; today it installs 2.0.0"));
    assert!(message("a", "^0.2.3").ends_with("so it misses 4 releases, from 0.3.0 to 2.0.0"));
}

#[test]
fn no_fix_offers_a_version_that_is_deprecated_or_too_young() {
    for (name, before, after) in [
        ("a", "*", "^2.0.0"),
        ("a", "latest", "^2.0.0"),
        ("old", "*", "^2.0.0"),
        ("old", "latest", "latest"),
        ("young", "*", "^2.0.0"),
    ] {
        assert_eq!(
            fixed(&online(uses(name, before)), "dependencies", name),
            after,
            "{name}@{before}"
        );
    }
    for (manager, file, text, after) in [
        (NPM, ".npmrc", "min-release-age=1", "^1.1.0"),
        (NPM, ".npmrc", "min-release-age=1\nmin-release-age-exclude[]=y*", "^2.0.0"),
        (NPM, ".npmrc", "before=2030-01-01", "^1.1.0"),
        (PNPM, "pnpm-workspace.yaml", "minimumReleaseAge: 60", "^1.1.0"),
        ("pnpm@11.0.0", "pnpm-workspace.yaml", "", "^1.1.0"),
        ("pnpm@11.0.0", "pnpm-workspace.yaml", "minimumReleaseAge: 0", "^2.0.0"),
        (BUN, "bunfig.toml", "[install]\nminimumReleaseAge = 60", "^1.1.0"),
        ("yarn@4.10.0", ".yarnrc.yml", "npmMinimalAgeGate: 3d", "^1.1.0"),
    ] {
        let registry = registry();
        let project = Project::new(
            json!({ "packageManager": manager, "dependencies": { "young": "latest" } }),
        );
        let project = project.file(file, text).online(&registry);
        let project =
            project.user_file(".yarnrc.yml", &format!("npmRegistryServer: {}", registry.url()));
        assert_eq!(fixed(&project, "dependencies", "young"), after, "{manager} {text}");
    }
    for (locked, after) in [("1.0.1", "^1.0.1"), ("1.2.1", "^1.2.2")] {
        let packages =
            json!({ "": uses("holed", "*"), "node_modules/holed": { "version": locked } });
        let project = online(uses("holed", "*"))
            .json("package-lock.json", json!({ "lockfileVersion": 3, "packages": packages }));
        assert_eq!(fixed(&project, "dependencies", "holed"), after);
    }
}

#[test]
fn an_offline_run_sends_nothing_and_keeps_what_online_runs_recorded() {
    let registry = registry();
    let project =
        Project::with_dependencies(json!({ "typo": "1.0.0", "old": "^1.0.0" })).online(&registry);
    let project = project
        .config(json!({ "ignore": [{ "rule": "deprecated-dependency", "reason": "later" }] }));
    project.run("--write-baseline");
    registry.requests();
    let report = Run::of(&mut project.offline_command("--prune-baseline --format json")).json();
    assert_eq!((names(&report).len(), registry.requests().len()), (0, 0));
    assert_eq!(project.report("")["summary"]["baselined"], 1);
    Run::of(&mut project.config(json!({ "online": true })).offline_command(""))
        .assert_refused("online");
}

#[test]
fn since_knows_the_online_findings_of_the_base() {
    let project = online(uses("old", "^1.0.0")).commit();
    let project = project
        .json("package.json", json!({ "dependencies": { "old": "^1.0.0", "typo": "1.0.0" } }));
    assert_eq!(project.findings("--since HEAD"), ["unknown-package typo"]);
}

#[test]
fn explain_lists_the_matches_and_the_pick() {
    let project = online(json!({})).file(".npmrc", "min-release-age=1");
    let arguments = ["holed@^1", "old@^1", "young", "npm:a@next", "a@9", "typo"];
    let runs = arguments.map(|argument| project.run(&format!("explain {argument}")));
    assert_eq!(runs.each_ref().map(|run| run.code), [0, 0, 0, 0, 1, 1]);
    insta::assert_snapshot!(runs.map(|run| run.stdout).join("\n"));
    assert_eq!(project.run("explain old@2 --format json").json()["published"]["pick"], "2.0.0");
    project.run("explain ^1.0.0").assert_refused("use the form `react@^18`");
}

#[test]
fn the_audit_shows_how_current_each_dependency_is() {
    let needs = json!({ "dependencies": { "a": "^1.0.0", "old": "^1.0.0", "holed": "^3.0.0", "y": "^1.0.0" } });
    let project = Project::workspace(NPM)
        .member("x", needs)
        .member("y", uses("a", "^0.2.3"))
        .online(&registry());
    let outputs = ["audit", "audit -d holed", "audit --format csv"]
        .map(|arguments| project.run(arguments).stdout);
    insta::assert_snapshot!(outputs.join("\n"));
    let audit = project.run("audit --format json").json();
    let row = |name: &str| {
        audit["dependencies"].as_array().unwrap().iter().find(|row| row["name"] == name).unwrap()
    };
    assert_eq!(
        [&row("a")["newest"], &row("a")["latest"], &row("a")["majorsBehind"]],
        [&json!("1.1.0"), &json!("2.0.0"), &json!(1)]
    );
    assert_eq!(
        (&row("old")["deprecated"], &row("holed")["advisories"][0]["title"]),
        (&json!("Use 2"), &json!("Third"))
    );
    assert_eq!(
        (&row("y")["latest"], &audit["fragmented"][0]["latest"]),
        (&Value::Null, &json!("2.0.0"))
    );
}

#[test]
fn the_text_of_a_registry_stays_text() {
    let text = "=1\u{1b}[2J\u{202e}</script> @kim ##[error]\n::error::x";
    let registry = Mock::new(
        json!({ "a": { "versions": ["1.0.0"], "deprecated": { "1.0.0": text }, "advisories": { "*": text } } }),
    );
    let project = Project::new(uses("a", "1.0.0")).online(&registry);
    let formats = ["pretty", "short", "json", "github", "sarif", "junit", "markdown"]
        .map(|name| format!("--format {name}"));
    for arguments in
        formats.iter().map(String::as_str).chain(["audit", "audit --format csv", "explain a"])
    {
        let output = project.run(arguments).stdout;
        assert!(output.contains("@kim"), "{arguments}");
        assert!(
            !["\u{1b}", "\u{202e}", "##[", "\n::error::", ",=1", ",\"=1"]
                .iter()
                .any(|hazard| output.contains(hazard)),
            "{output}"
        );
    }
    assert!(!project.run("audit --format html").stdout.contains("</script> @kim"));
    crate::markdown::assert_inert(&project.run("--format markdown").stdout);
}
