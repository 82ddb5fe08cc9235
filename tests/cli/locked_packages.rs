//! The rules about what a lockfile records of its packages: sources, deprecations, peers and engines.

use serde_json::{Value, json};

use crate::project::{BERRY, BUN, CLASSIC, HASH, LENIENT, NOTHING, PNPM, Project, uses};
use crate::tree::{chain, locked, needs};

const FORK: &str =
    "git+https://git.example/someone/fork.git#3f786850e387550fdab836ed7e6dc881de23001b";

fn from_host(name: &str, host: &str) -> Value {
    json!({ "version": "1.0.0", "resolved": format!("https://{host}/{name}/-/{name}-1.0.0.tgz") })
}

/// The three packages of a chain, each from a host.
fn from_hosts(hosts: [&str; 3]) -> Project {
    let mut packages = chain(json!({ "version": "1.0.0" }));
    for (name, host) in ["outer", "middle", "inner"].into_iter().zip(hosts) {
        packages[name]["resolved"] = from_host(name, host)["resolved"].clone();
    }
    locked(uses("outer", "^1.0.0"), packages)
}

fn with_manager(manager: &str, dependencies: Value, file: &str, lockfile: String) -> Project {
    Project::new(json!({ "packageManager": manager, "dependencies": dependencies }))
        .file(file, lockfile)
}

#[test]
fn a_registry_range_is_not_locked_to_git_or_to_another_package() {
    for inner in [
        json!({ "version": "1.0.0", "resolved": FORK }),
        json!({ "name": "evil", "version": "1.0.0" }),
    ] {
        assert_eq!(
            locked(uses("outer", "^1.0.0"), chain(inner.clone())).findings(""),
            ["mismatched-tarball inner"]
        );
        let direct = locked(uses("inner", "^1.0.0"), json!({ "inner": inner }));
        assert_eq!(direct.findings(""), ["mismatched-tarball inner"]);
    }
    let classic = format!("a@^1.0.0:\n  version \"1.0.0\"\n  resolved \"{FORK}\"\n");
    let berry = "__metadata:\n  version: 8\n\n\"a@npm:^1.0.0\":\n  version: 1.0.0\n  resolution: \"evil@npm:1.0.0\"\n  linkType: hard\n";
    let pnpm = format!(
        "lockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:\n      a: {{specifier: ^1.0.0, version: evil@1.0.0}}\n\
         packages:\n  evil@1.0.0:\n    resolution: {{integrity: {HASH}}}\nsnapshots:\n  evil@1.0.0: {{}}\n"
    );
    let bun = json!({ "lockfileVersion": 1, "workspaces": { "": uses("a", "^1.0.0") }, "packages": { "a": ["a@github:someone/fork#3f78685", {}, "x"] } });
    for (manager, file, text) in [
        (CLASSIC, "yarn.lock", classic),
        (BERRY, "yarn.lock", berry.into()),
        (PNPM, "pnpm-lock.yaml", pnpm),
        (BUN, "bun.lock", bun.to_string()),
    ] {
        let findings =
            with_manager(manager, json!({ "a": "^1.0.0" }), file, text).findings(LENIENT);
        assert!(findings.contains(&"mismatched-tarball a".into()), "{manager}: {findings:?}");
    }
}

#[test]
fn a_substitute_that_a_dependent_requests_is_accepted() {
    let fork = json!({ "version": "1.0.0", "resolved": FORK });
    let overridden =
        json!({ "dependencies": { "outer": "^1.0.0" }, "overrides": { "inner": FORK } });
    assert_eq!(
        locked(overridden, chain(fork.clone())).findings("--rule blocked-source=off"),
        NOTHING
    );
    let mut shared = chain(fork);
    shared["outer"]["dependencies"]["inner"] = FORK.into();
    assert_eq!(locked(uses("outer", "^1.0.0"), shared).findings(""), NOTHING);
    let mut aliased = chain(json!({ "name": "real", "version": "1.0.0" }));
    aliased["middle"]["dependencies"]["inner"] = "npm:real@^1.0.0".into();
    assert_eq!(locked(uses("outer", "^1.0.0"), aliased).findings(""), NOTHING);
}

#[test]
fn a_host_is_unexpected_until_the_project_names_it() {
    let stray = || from_hosts(["registry.example", "registry.example", "mirror.example"]);
    assert_eq!(stray().graded(""), ["warning unexpected-host"]);
    for (file, text) in [
        (".npmrc", "@s:registry=https://MIRROR.example:443/npm/\n"),
        (".npmrc", "//mirror.example/:_authToken=${TOKEN}\n"),
        (".yarnrc.yml", "npmScopes:\n  s:\n    npmRegistryServer: ${S:-https://mirror.example}\n"),
        ("rangelint.json", r#"{ "rules": { "lockfile-host": { "hosts": ["*.example"] } } }"#),
    ] {
        assert_eq!(stray().file(file, text).findings(""), NOTHING, "{text}");
    }
    assert_eq!(from_hosts(["npm.acme.example"; 3]).findings(""), NOTHING);
    let private = from_hosts(["10.0.0.5:8081"; 3]).values("", &["message"]);
    assert!(private.len() == 1 && private[0].ends_with("a private network (and 2 more packages)"));
}

#[test]
fn a_path_after_a_host_allows_only_what_is_below_it() {
    for (pattern, host, is_allowed) in [
        ("r.example/release", "r.example/release", true),
        ("r.example/release/*", "r.example/release", true),
        ("r.example/release", "r.example/release-candidates", false),
        ("r.example/release/*", "r.example/release/../snapshot", false),
        ("*.acme.example/*", "evil.example/x.acme.example", false),
    ] {
        let config = json!({ "rules": { "lockfile-host": { "hosts": [pattern] } } });
        assert_eq!(
            from_hosts([host; 3]).config(config).findings("").is_empty(),
            is_allowed,
            "{host}"
        );
    }
}

#[test]
fn init_proposes_the_hosts_in_use_unless_they_are_private() {
    let project = from_hosts(["registry.example"; 3]);
    project.run("init");
    assert_eq!(
        project.read_json("rangelint.json")["rules"]["lockfile-host"]["hosts"],
        json!(["registry.example"])
    );
    for hosts in
        [["nexus.acme.internal"; 3], ["registry.example", "registry.example", "stray.example"]]
    {
        let project = from_hosts(hosts);
        assert!(!project.run("init").stdout.contains(hosts[2]));
        assert!(!project.read("rangelint.json").contains("lockfile-host"));
    }
}

#[test]
fn a_deprecation_matters_less_in_a_tool_and_not_at_all_deeper_down() {
    let old = json!({ "version": "1.0.0", "deprecated": "use\nb" });
    let project = locked(uses("a", "^1.0.0"), json!({ "a": old }));
    assert_eq!(
        project.values("", &["severity", "message"]),
        ["warning `a@1.0.0` is deprecated: \"use b\""]
    );
    let tool = locked(json!({ "devDependencies": { "a": "^1.0.0" } }), json!({ "a": old }));
    assert_eq!(tool.graded(""), ["info deprecated-version a"]);
    assert_eq!(locked(uses("outer", "^1.0.0"), chain(old)).findings(""), NOTHING);
}

/// Under pnpm, `plugin` has the peer `host` at `^2.0.0`.
fn with_host(version: &str, meta: &str) -> Project {
    let lockfile = format!(
        "lockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:\n      host: {{specifier: {version}, version: {version}}}\n      \
         plugin: {{specifier: 1.0.0, version: 1.0.0(host@{version})}}\npackages:\n  host@{version}:\n    resolution: {{integrity: {HASH}}}\n  \
         plugin@1.0.0:\n    resolution: {{integrity: {HASH}}}\n    peerDependencies: {{host: ^2.0.0}}\n    peerDependenciesMeta: {{{meta}}}\n\
         snapshots:\n  host@{version}: {{}}\n  plugin@1.0.0(host@{version}):\n    dependencies: {{host: {version}}}\n"
    );
    with_manager(PNPM, json!({ "host": version, "plugin": "1.0.0" }), "pnpm-lock.yaml", lockfile)
}

#[test]
fn only_a_required_peer_that_is_too_old_is_a_warning() {
    assert_eq!(with_host("1.0.0", "").graded(""), ["warning unmet-peer host"]);
    assert_eq!(with_host("1.0.0", "host: {optional: true}").graded(""), ["info unmet-peer host"]);
    assert_eq!(with_host("3.0.0", "").graded(""), ["info unmet-peer plugin"]);
    assert_eq!(with_host("2.1.0-rc.1", "").graded(""), NOTHING);
}

#[test]
fn a_peer_conflict_that_the_project_accepts_is_not_reported() {
    for (rules, is_accepted) in [
        ("allowAny: ['ho*']", true),
        ("allowedVersions: { host: '1' }", true),
        ("allowedVersions: { 'plugin@9>host': '1' }", true),
        ("allowedVersions: { 'other>host': '1' }", false),
        ("allowedVersions: { host: '3' }", false),
        ("ignoreMissing: [host]", false),
    ] {
        let project = with_host("1.0.0", "")
            .file("pnpm-workspace.yaml", format!("peerDependencyRules:\n  {rules}\n"));
        assert_eq!(project.findings("").is_empty(), is_accepted, "{rules}");
    }
    let packages = json!({ "host": "1.0.0", "plugin": { "version": "1.0.0", "peerDependencies": { "host": "^2.0.0" } } });
    let mut manifest = json!({ "dependencies": { "host": "^1.0.0", "plugin": "^1.0.0" } });
    let project = locked(manifest.clone(), packages.clone());
    assert_eq!(project.findings(""), ["stale-lockfile host"]);
    assert_eq!(project.file(".npmrc", "legacy-peer-deps=true").findings(""), ["unmet-peer host"]);
    manifest["overrides"] = json!({ "plugin": { "host": "$host" } });
    assert_eq!(locked(manifest, packages).findings(""), NOTHING);
}

#[test]
fn engines_are_compared_by_major() {
    for (own, needed, expected) in [
        (">=18", ">=20", Some("warning")),
        (">=18", "^18 || >=22", Some("warning")),
        (">=20", ">=20.10.0", Some("info")),
        (">=20", "20 || >=22", None),
        (">=22", "22.x || 24.x || 26.x", None),
        ("*", ">=20", None),
        (">=18", "not a range", None),
    ] {
        let mut manifest = json!({ "version": "1.0.0", "dependencies": { "a": "^1.0.0" }, "engines": { "node": own } });
        let packages = json!({ "a": { "version": "1.0.0", "engines": { "node": needed } } });
        let severities = locked(manifest.clone(), packages.clone()).values("", &["severity"]);
        assert_eq!(severities, Vec::from_iter(expected), "{own} and {needed}");
        manifest["private"] = true.into();
        assert_eq!(locked(manifest, packages).findings(""), NOTHING);
    }
}

#[test]
fn a_sibling_that_needs_a_later_node_is_found_without_a_lockfile() {
    let library = json!({ "private": false, "dependencies": { "core": "workspace:^" }, "engines": { "node": ">=18" } });
    let project = Project::workspace(PNPM)
        .member("core", json!({ "private": false, "engines": { "node": "^20.19.0 || >=22.12.0" } }))
        .member("library", library);
    assert!(project.help("").starts_with("write `^20.19.0 || >=22.12.0`"));
}

#[test]
fn a_pinned_node_must_be_within_engines() {
    let project = || Project::new(json!({ "private": true, "engines": { "node": ">=20.10" } }));
    for (pin, is_outside) in [
        ("v18.20.0\n", true),
        ("# old\nlts/hydrogen", true),
        ("20", false),
        ("lts/*", false),
        ("", false),
    ] {
        for file in [".nvmrc", ".node-version"] {
            assert_eq!(
                project().file(file, pin).findings("") == ["engine-mismatch node"],
                is_outside,
                "{pin}"
            );
        }
    }
    let volta =
        project().edit("package.json", |manifest| manifest["volta"] = json!({ "node": "20.9.0" }));
    assert_eq!(volta.findings(""), ["engine-mismatch node"]);
}

#[test]
fn a_transitive_ban_shows_the_path_and_can_be_shared() {
    let bans = json!({ "rules": { "banned-dependency": { "packages": { "inner@1.2.0": "was hijacked" }, "transitive": true } } });
    let banning = |project: Project| {
        project.json("bans.json", bans.clone()).config(json!({ "extends": ["./bans.json"] }))
    };
    let run = banning(locked(uses("outer", "^1.0.0"), chain(json!("1.2.0")))).run("");
    assert!(
        run.code == 1 && run.stdout.contains("outer@1.0.0 > middle@1.0.0 > inner@1.2.0"),
        "{}",
        run.stdout
    );
    assert_eq!(
        banning(locked(uses("outer", "^1.0.0"), chain(json!("1.2.1")))).findings(""),
        NOTHING
    );
    let direct = banning(locked(uses("inner", "^1.0.0"), json!({ "inner": "1.2.0" })));
    assert_eq!(direct.findings(""), ["banned-dependency inner"]);
    let unreached = banning(locked(json!({}), json!({ "inner": needs("1.2.0", json!({})) })));
    assert_eq!(
        unreached.values(LENIENT, &["rule", "file"]),
        ["banned-dependency package-lock.json"]
    );
}
