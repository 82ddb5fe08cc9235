//! `vulnerable-version`. tools/managers follows its help with the real package managers.

use serde_json::{Value, json};

use crate::mock::{Mock, Reply};
use crate::project::{NOTHING, Project, uses};
use crate::tree::{chain, locked};

/// `middle` 1.0.0 requests `inner` at `range`.
fn registry(range: &str, outer: Value) -> Mock {
    Mock::new(json!({
        "outer": outer,
        "middle": { "versions": ["1.0.0", "2.0.0"], "needs": { "1.0.0": { "inner": range }, "2.0.0": { "inner": "^1.1.0" } } },
        "inner": { "versions": ["1.0.0", "1.1.0"], "advisories": { "<1.1.0": "Flaw" } },
    }))
}

fn only_one_outer() -> Value {
    json!({ "versions": ["1.0.0"], "needs": { "1.0.0": { "middle": "^1.0.0" } } })
}

fn project(range: &str) -> Project {
    let mut packages = chain(json!("1.0.0"));
    packages["middle"]["dependencies"]["inner"] = range.into();
    locked(uses("outer", "^1.0.0"), packages)
}

/// The names in the requests for advisories, and the paths of the other requests.
fn names_sent(registry: &Mock) -> String {
    registry
        .requests()
        .iter()
        .map(|request| format!("{} {}\n", request.path, request.body))
        .collect()
}

#[test]
fn the_help_gives_the_smallest_remedy() {
    let later = json!({ "versions": ["1.0.0", "2.0.0", "3.0.0"], "needs": {
        "1.0.0": { "middle": "^1.0.0" }, "2.0.0": { "middle": "^1.0.0" }, "3.0.0": { "middle": "^2.0.0" },
    } });
    for (range, outer, words) in [
        ("^1.0.0", only_one_outer(), "run `npm update inner`"),
        ("1.0.0", later, "change the range of `outer` in package.json to `^3.0.0`"),
        (
            "1.0.0",
            only_one_outer(),
            r#"add `"middle": { "inner": "^1.1.0" }` to `overrides` in package.json"#,
        ),
    ] {
        let project = project(range).online(&registry(range, outer));
        assert_eq!(project.graded(""), ["warning vulnerable-version outer"]);
        assert!(project.help("").contains(words), "{}", project.help(""));
    }
}

#[test]
fn a_hijacked_release_is_found_after_it_was_unpublished() {
    let mock = registry("^1.0.0", only_one_outer());
    mock.publish("inner", json!({ "versions": ["1.0.0"], "advisories": { "1.0.1": "Malware" } }));
    let project = locked(uses("outer", "^1.0.0"), chain(json!("1.0.1"))).online(&mock);
    assert!(project.help("").contains("run `npm update inner`"));
    mock.publish("inner", json!({ "versions": ["1.0.1"], "advisories": { "*": "Malware" } }));
    assert!(project.help("--refresh").starts_with("no release of `inner` fixes this"));
}

#[test]
fn only_tools_make_it_an_info() {
    let project =
        locked(json!({ "devDependencies": { "outer": "^1.0.0" } }), chain(json!("1.0.0")));
    assert_eq!(
        project.online(&registry("^1.0.0", only_one_outer())).graded(""),
        ["info vulnerable-version outer"]
    );
}

#[test]
fn one_advisory_gives_one_finding() {
    let mock = registry("^1.0.0", only_one_outer());
    let pinned = || locked(uses("inner", "1.0.0"), json!({ "inner": "1.0.0" })).online(&mock);
    assert_eq!(pinned().findings(""), ["vulnerable-version inner"]);
    assert_eq!(pinned().graded("--rule vulnerable-range=error"), ["error vulnerable-range inner"]);
    assert_eq!(pinned().findings("--rule vulnerable-version=off"), ["vulnerable-range inner"]);
    let ignore = json!({ "ignore": [{ "rule": "vulnerable-range", "dependencies": ["inner"], "reason": "not reachable" }] });
    assert_eq!(pinned().config(ignore).findings(""), NOTHING);
    assert_eq!(
        pinned()
            .config(json!({ "rules": { "vulnerable-version": { "ignore": ["1"] } } }))
            .findings(""),
        NOTHING
    );
}

#[test]
fn one_deprecation_gives_one_finding() {
    let mock =
        Mock::new(json!({ "a": { "versions": ["1.0.0"], "deprecated": { "1.0.0": "old" } } }));
    let project =
        locked(uses("a", "^1.0.0"), json!({ "a": { "version": "1.0.0", "deprecated": "old" } }));
    assert_eq!(project.online(&mock).findings(""), ["deprecated-dependency a"]);
}

#[test]
fn a_name_goes_only_to_the_registry_that_it_is_installed_from() {
    let public = Mock::new(json!({ "outer": only_one_outer() }));
    let company = Mock::new(json!({}));
    let packages = json!({
        "outer": "1.0.0",
        "@acme/scoped": "1.0.0",
        "elsewhere": { "version": "1.0.0", "resolved": "https://npm.acme.example/elsewhere/-/elsewhere-1.0.0.tgz" },
        "forked": { "version": "1.0.0", "resolved": "git+https://git.example/a/forked.git#3f78685" },
    });
    let project = locked(uses("outer", "^1.0.0"), packages)
        .file(".npmrc", format!("@acme:registry={}", company.url()));
    let project = project.online(&public);
    let run = project.run("");
    let to_public = names_sent(&public);
    assert!(
        ["scoped", "elsewhere", "forked"].iter().all(|name| !to_public.contains(name)),
        "{to_public}"
    );
    assert!(names_sent(&company).ends_with("bulk {\"@acme/scoped\":[\"1.0.0\"]}\n"));
    assert!(
        run.code == 0
            && run.stderr.contains("npm.acme.example, which is not their configured registry")
    );
    assert_eq!(project.run("--rule vulnerable-version=error").code, 2);
}

#[test]
fn a_healthy_tree_needs_no_metadata_and_a_second_run_no_request() {
    let mock = registry("^1.0.0", only_one_outer());
    let project = locked(uses("outer", "^1.0.0"), chain(json!("1.1.0"))).online(&mock);
    assert_eq!(project.findings(""), NOTHING);
    assert_eq!(mock.asked(), ["outer"]);
    project.run("");
    assert_eq!(names_sent(&mock), "");
}

#[test]
fn a_failed_request_is_not_a_clean_result() {
    let mock = registry("^1.0.0", only_one_outer())
        .failing(|request| request.body.contains("middle").then(|| Reply::new(403, "")));
    let run = project("^1.0.0").online(&mock).run("");
    assert!(run.code == 2 && run.stderr.contains("`inner`") && !run.stdout.contains("No problems"));
}

#[test]
fn an_old_advisory_is_inherited_and_a_new_one_is_not() {
    let mock = registry("^1.0.0", only_one_outer());
    assert_eq!(project("^1.0.0").commit().online(&mock).findings("--since HEAD"), NOTHING);
    let manifest = uses("outer", "^1.0.0");
    let downgraded = locked(manifest.clone(), chain(json!("1.1.0")))
        .commit()
        .with_tree(manifest, chain(json!("1.0.0")));
    assert_eq!(downgraded.online(&mock).findings("--since HEAD"), ["vulnerable-version outer"]);
}

#[test]
fn the_audit_shows_a_transitive_advisory() {
    let project = project("^1.0.0").online(&registry("^1.0.0", only_one_outer()));
    assert!(project.run("audit").stdout.contains("high: Flaw (through outer@1.0.0)"));
    assert_eq!(
        project.run("audit -d inner --format json").json()["locked"][0]["advisories"][0]["title"],
        "Flaw"
    );
}
