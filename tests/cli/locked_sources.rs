//! Where a lockfile's packages come from.

use serde_json::json;

use crate::project::{HASH, NOTHING, NPM, Project};

/// `a` and `@s/b`, both at 1.0.0, from `base` with each one's usual path, unless `url` is given for `a`.
fn locked(base: &str, url: Option<&str>) -> Project {
    let wanted = json!({ "a": "1.0.0", "@s/b": "1.0.0" });
    let entry = |url: String| json!({ "version": "1.0.0", "resolved": url, "integrity": HASH });
    let packages = json!({
        "": { "dependencies": wanted },
        "node_modules/a": entry(url.map_or(format!("{base}/a/-/a-1.0.0.tgz"), str::to_owned)),
        "node_modules/@s/b": entry(format!("{base}/@s%2fb/-/@s/b-1.0.0.tgz")),
    });
    Project::with_dependencies(wanted)
        .json("package-lock.json", json!({ "lockfileVersion": 3, "packages": packages }))
}

#[test]
fn a_tarball_must_be_its_packages_own() {
    let found = |path: &str| {
        locked("https://h.example/npm", Some(&format!("https://h.example/{path}"))).findings("")
    };
    for path in ["a/-/a-1.0.0.tgz#0f", "deep/er/a/-/a-1.0.0.tgz?b", "download/0f4c1d"] {
        assert_eq!(found(path), NOTHING, "{path}");
    }
    for path in
        ["c/-/c-1.0.0.tgz", "a/-/a-1.0.1.tgz", "@evil/a/-/a-1.0.0.tgz", "a/-/evil-1.0.0.tgz"]
    {
        assert_eq!(found(path), ["mismatched-tarball a"], "{path}");
    }
}

#[test]
fn http_and_credentials_are_one_warning_per_host() {
    assert_eq!(locked("http://h.example", None).graded(""), ["warning insecure-source"]);
    for loopback in ["http://localhost:4873", "http://127.0.0.1", "http://[::1]:80"] {
        assert_eq!(locked(loopback, None).findings(""), ["unexpected-host"], "{loopback}");
    }
    for login in ["kim:hunter2", "kim:hun/ter2", "kim:hun%2Fter2"] {
        let project = locked(&format!("https://{login}@h.example"), None);
        assert_eq!(project.graded(""), ["warning embedded-credentials"], "{login}");
        let shown = ["", "--format json", "--format sarif", "audit --format html"]
            .map(|arguments| project.run(arguments).stdout)
            .concat();
        project.run("--write-baseline");
        assert!(!(shown + &project.read("rangelint-baseline.json")).contains("ter2"), "{login}");
    }
}

#[test]
fn only_the_listed_hosts_pass() {
    let found = |hosts: &[&str]| {
        let project = locked("https://npm.acme.example:8443", Some("https://Evil.example/a.tgz"));
        project.config(json!({ "rules": { "lockfile-host": { "hosts": hosts } } })).graded("")
    };
    assert_eq!(found(&["*.acme.example", "evil.example"]), NOTHING);
    assert_eq!(found(&["npm.acme.example:8443"]), ["error lockfile-host"]);
    assert_eq!(found(&["other.example"]).len(), 2);
}

#[test]
fn an_override_is_unused_by_its_name_or_its_parents() {
    let found = |overrides| {
        let manifest = json!({ "packageManager": NPM, "dependencies": { "a": "1.0.0", "@s/b": "1.0.0" }, "overrides": overrides });
        locked("https://h.example", None).json("package.json", manifest).graded("")
    };
    assert_eq!(found(json!({ "a": "1.0.0", "swapped": "npm:other@1.0.0" })), NOTHING);
    assert_eq!(found(json!({ "gone": "1.0.0" })), ["info unused-override gone"]);
    assert_eq!(found(json!({ "gone": { "a": "1.0.0" } })), ["info unused-override a"]);
}

#[test]
fn a_family_is_checked_against_its_locked_versions() {
    let found = |[first, second]: [&str; 2]| {
        let lock = format!(
            "# yarn lockfile v1\n{first}@^19.0.0:\n  version \"19.1.0\"\n{second}@^19.0.0:\n  version \"19.2.0\"\n"
        );
        Project::with_dependencies(json!({ first: "^19.0.0", second: "^19.0.0" }))
            .file("yarn.lock", lock)
            .findings("")
    };
    assert_eq!(found(["react", "react-dom"]), ["family-mismatch react-dom"]);
    assert_eq!(found(["jest", "babel-jest"]), NOTHING);
}
