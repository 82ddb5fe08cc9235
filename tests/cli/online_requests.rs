//! What `--online` sends, what it caches, and how it handles a faulty registry.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

use crate::mock::*;
use crate::project::*;

fn package() -> Value {
    json!({ "versions": ["1.0.0"] })
}

fn registry() -> Mock {
    Mock::new(json!({ "a": package(), "b": package(), "@s/c": package() }))
}

/// It has one finding that needs no registry.
fn project(registry: &Mock) -> Project {
    Project::with_dependencies(json!({ "a": "^1.0.0", "b": "^1.0.0", "g": "user/repo" }))
        .online(registry)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn each_name_is_queried_once_even_while_fixing() {
    let registry = registry();
    let project = Project::workspace(NPM)
        .member("x", json!({ "dependencies": { "a": "*", "@s/c": "1.0.0" } }));
    let project = project
        .member("y", json!({ "dependencies": { "a": "latest", "alias": "npm:a@1" } }))
        .online(&registry);
    assert_eq!(project.run("--fix --unsafe-fixes").code, 0);
    let requests = registry.requests();
    let paths: Vec<&str> = requests.iter().map(|request| request.path.as_str()).collect();
    assert_eq!(paths, ["-/npm/v1/security/advisories/bulk", "@s%2fc", "a"]);
    assert_eq!(requests[0].body, r#"{"@s/c":["1.0.0"],"a":["1.0.0"]}"#);
    assert!(requests[2].is_abbreviated() && requests[2].header("accept-encoding") == Some("gzip"));
}

#[test]
fn the_names_of_private_and_linked_members_are_never_sent() {
    let registry = registry();
    let needs = json!({ "hidden": "^9.0.0", "linked": "^1.0.0", "broken": "1.0.0", "alias": "npm:hidden@1", "a": "^1.0.0" });
    let project = Project::workspace(NPM)
        .member("hidden", json!({}))
        .member("linked", json!({ "private": false }))
        .member("a", json!({ "private": false, "version": "2.0.0" }))
        .file("p/broken/package.json", r#"{ "name": "broken", "#)
        .member("x", json!({ "dependencies": needs }))
        .member("y", json!({ "dependencies": { "linked": "^9.0.0", "local": "file:." }, "peerDependencies": { "local": "*" } }))
        .json("example/package.json", uses("hidden", "1.0.0"))
        .online(&registry);
    project.run("--all");
    project.run("explain hidden").assert_refused("never sent");
    let sent: Vec<_> = registry
        .requests()
        .into_iter()
        .map(|request| if request.body.is_empty() { request.path } else { request.body })
        .collect();
    assert_eq!(sent, [r#"{"a":["1.0.0"]}"#, "a"]);
}

#[test]
fn the_cache_is_fresh_for_a_while_and_then_revalidated() {
    let registry = registry();
    let project = project(&registry);
    let first = project.report("");
    assert_eq!(registry.asked(), ["a", "b"]);
    assert_eq!((project.report(""), registry.requests().len()), (first.clone(), 0));

    assert_eq!(project.report("--refresh"), first);
    let requests = registry.requests();
    assert!(
        requests.len() == 3
            && requests[1..].iter().all(|request| request.header("if-none-match").is_some())
    );

    // No error is based on the cache.
    registry.publish("a", json!({ "versions": ["1.0.0", "2.0.0"] }));
    let project = project.json("package.json", uses("a", "^2.0.0"));
    assert_eq!((project.run("").code, registry.asked()), (0, vec!["a".into()]));

    files_below(&project.home().join("cache"))
        .iter()
        .for_each(|file| std::fs::write(file, "{").unwrap());
    assert_eq!((project.run("").code, registry.asked()), (0, vec!["a".into()]));
    let unwritable = project.path("package.json");
    assert_eq!(Run::of(project.command("").env("RANGELINT_CACHE_DIR", unwritable)).code, 0);
}

#[test]
fn an_answer_that_may_not_be_kept_is_always_revalidated() {
    let body = packument("a", &package(), true).to_string();
    let reply = move || Reply::new(200, body.clone()).with("cache-control", "no-cache");
    let registry = registry().failing(move |request| (request.path == "a").then(&reply));
    let project = project(&registry);
    project.run("");
    project.run("");
    assert_eq!(registry.asked(), ["a", "a", "b"]);
}

#[test]
fn times_are_queried_only_where_a_release_may_be_too_young() {
    let registry = registry();
    registry.publish(
        "b",
        json!({ "versions": ["1.0.0"], "times": { "1.0.0": "2999-01-01T00:00:00Z" } }),
    );
    project(&registry).file(".npmrc", "min-release-age=1").run("");
    assert_eq!(registry.asked(), ["a", "b", "b"]);
}

#[test]
fn temporary_errors_and_odd_replies_are_tolerated() {
    let whole = || packument("a", &package(), true).to_string().into_bytes();
    let past = "Wed, 21 Oct 2015 07:28:00 GMT";
    for first in [
        Reply::new(429, "").with("retry-after", "1"),
        Reply::new(503, "").with("retry-after", past),
        Reply::new(500, ""),
        Reply { ending: Ending::Cut, ..Reply::new(200, "{") },
        Reply { ending: Ending::Stalled, ..Reply::new(200, "{") },
        Reply::new(304, ""),
        Reply::new(404, ""),
        Reply::new(302, "").with("location", "/moved/a"),
        Reply::new(200, gzip(&whole())),
        Reply::new(200, gzip(&whole())).with("content-encoding", "gzip"),
        Reply::new(200, &gzip(&whole())[..20]),
    ] {
        let status = first.status;
        let mut first = Some(first);
        let registry = registry().failing(move |request| first.take_if(|_| request.path == "a"));
        let run = project(&registry).file(".npmrc", "fetch-timeout=2000").run("");
        assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{status}");
    }
}

#[test]
fn what_could_not_be_queried_is_named_and_fails_the_run() {
    type Make = fn() -> Reply;
    let faults: [(Make, &str, usize); 8] = [
        (|| Reply::new(503, ""), "answered 503", 3),
        (|| Reply::new(429, "").with("retry-after", "3600"), "too many requests", 1),
        (|| Reply::new(401, ""), "no setting gives it a credential", 1),
        (|| Reply { ending: Ending::Cut, ..Reply::new(200, "{") }, "truncated", 3),
        (|| Reply::new(200, "<html>"), "something other than a package's metadata", 1),
        (|| Reply::new(200, "{}"), "something other than a package's metadata", 1),
        (|| Reply::new(301, "").with("location", "a"), "redirects too many times", 6),
        (|| Reply::new(200, gzip(&vec![b' '; 1 << 20]).repeat(129)), "limit of 128 MiB", 1),
    ];
    for (reply, cause, attempts) in faults {
        let registry = registry().failing(move |request| (request.path == "a").then(reply));
        let run = project(&registry).run("--format json --fail-on never");
        run.assert_refused("cannot query the registry for `a`");
        run.assert_refused(cause);
        assert_eq!(names(&run.json()), ["unpinned-git g"]);
        assert_eq!(run.json()["summary"]["unasked"][0]["package"], "a");
        assert_eq!(registry.asked().len(), attempts + 1, "{cause}");
    }
}

#[test]
fn requests_stop_when_a_registry_is_down() {
    let registry =
        registry().failing(|_| Some(Reply { ending: Ending::Stalled, ..Reply::new(200, "") }));
    let names = (0..300).map(|nth| (format!("d{nth}"), "1.0.0".into()));
    let project = Project::with_dependencies(Value::Object(names.collect())).online(&registry);
    let project = project.file(".npmrc", "fetch-timeout=200\nfetch-retries=0");
    for arguments in ["--quiet", "audit"] {
        let run = project.run(arguments);
        run.assert_refused("did not answer in time");
        assert!(
            run.stdout.contains("Not checked online: 300 packages")
                && !run.stdout.contains("No problems")
        );
        assert!(registry.asked().len() < 50);
    }
}

#[test]
fn advisories_that_fail_are_a_failure_and_those_that_do_not_exist_a_note() {
    let failing = |status| {
        registry()
            .failing(move |request| request.is_for_advisories().then(|| Reply::new(status, "")))
    };
    let project_of = |status| project(&failing(status)).file(".npmrc", "fetch-retries=0");
    project_of(503).run("").assert_refused("`a` and `b`: for advisories");
    assert_eq!(project_of(503).run("--rule vulnerable-range=off").code, 0);
    let run = project_of(404).run("");
    assert!(
        run.code == 0 && run.stderr.contains("has no service for advisories"),
        "{}",
        run.stderr
    );
    project_of(404)
        .run("--rule vulnerable-range=error")
        .assert_refused("has no service for advisories");
}
